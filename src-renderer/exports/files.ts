import type { ShellInput } from '../../src-main/bridge'
import { tableOf } from '../../src-solver/figures/plot-table'
import type { Input } from '../../src-solver/hosts/protocol'
import { fileName, formatCount } from '../format'
import { errandHost, modelHost } from '../links/host'
import { shell } from '../links/shell'
import { useDocument } from '../stores/document'
import { useMessages } from '../stores/messages'
import { useResults } from '../stores/results'
import { pngOf } from '../viewport/screenshot'
import type { ShownChart, ShownView } from './shown'

type Cells = Input<'exportField'>['cells']

const REPORT_LOOK = { width: 1720, height: 900, white: true }

export async function exportFile(
  kind: ShellInput<'chooseTarget'>['kind'],
  what: string,
  write: (file: string) => Promise<unknown>,
): Promise<void> {
  const messages = useMessages()
  const file = await shell('chooseTarget', { kind, name: `${useDocument().name} ${what}`.toLowerCase() })
  if (!file) return
  await messages.attempt('The export failed', async () => {
    await write(file)
    messages.tell('success', `Exported ${fileName(file)}`)
  })
}

export function exportField(cells: Cells): Promise<void> {
  return exportFile('vtu', 'field', (file) => modelHost.call('exportField', { file, cells }))
}

export function exportSurface(): Promise<void> {
  return exportFile('vtu', 'surface', (file) => modelHost.call('exportField', { file, cells: 'linear', surface: true }))
}

export async function exportSeries(cells: Cells): Promise<void> {
  const messages = useMessages()
  const from = useResults().folder
  const to = await shell('chooseTarget', { kind: 'folder', name: 'Choose a folder for the snapshots' })
  if (!from || !to) return
  await messages.attempt('The export failed', async () => {
    const count = await errandHost.call('exportSeries', { from, to, cells })
    messages.tell('success', `Exported ${formatCount(count, 'snapshot')} to ${fileName(to)}`)
  })
}

export async function exportTable(chart: ShownChart): Promise<void> {
  const { plot } = chart.still()
  await exportFile('csv', plot.name, (file) => errandHost.call('exportTable', { file, ...tableOf(plot) }))
}

/** Of the sweep on its own page, and otherwise of the run in view. */
export function exportReport(folder: string, view?: ShownView): Promise<void> {
  return exportFile('html', 'report', async (file) => {
    const picture = await view?.posed(REPORT_LOOK, (take) => take().then(pngOf))
    await errandHost.call('report', { folder, file, view: picture && new Uint8Array(picture) })
  })
}
