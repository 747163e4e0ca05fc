import { shallowRef } from 'vue'
import type { Input } from '../src-solver/hosts/protocol'
import { fileName, formatCount } from './format'
import { errandHost, modelHost } from './links/host'
import { shell } from './links/shell'
import { useDocument } from './stores/document'
import { useMessages } from './stores/messages'
import { useResults } from './stores/results'

type Cells = Input<'exportField'>['cells']

interface Pictured {
  /** PNG bytes. */
  screenshot(): Promise<Uint8Array>
}

interface ExportablePlot extends Pictured {
  name: string
  table?: { columns: string[]; values: ArrayLike<number | string>[] }
}

/** The viewport and the plot that are on screen, which set these themselves. */
export const shownView = shallowRef<Pictured>()
export const shownPlot = shallowRef<ExportablePlot>()

async function exportFile(
  kind: 'vtu' | 'csv' | 'png',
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

export async function exportSeries(cells: Cells): Promise<void> {
  const messages = useMessages()
  const from = useResults().folder
  const to = await shell('chooseTarget', { kind: 'folder', name: 'Choose a folder for the snapshots' })
  if (!from || !to) return
  await messages.attempt('The export failed', async () => {
    const count = await errandHost.call('exportSeries', { from, to, cells })
    messages.tell('success', `Exported ${formatCount(count, 'snapshot')}`, `Open field.pvd in ${fileName(to)}.`)
  })
}

export function exportImage(pictured: Pictured, what: string): Promise<void> {
  return exportFile('png', what, async (file) =>
    shell('saveImage', { file, bytes: new Uint8Array(await pictured.screenshot()) }),
  )
}

export async function exportTable({ name, table }: ExportablePlot): Promise<void> {
  if (!table) return
  const values = table.values.map((column) => (column instanceof Float64Array ? column.slice() : Array.from(column)))
  await exportFile('csv', name, (file) => errandHost.call('exportTable', { file, columns: table.columns, values }))
}
