// What can be done with a run or a sweep from the list of them.
import type { Case } from '../src-solver/case/schema'
import type { ListedRun } from '../src-solver/hosts/protocol'
import { isRunOf } from './case/compare'
import { errandHost } from './links/host'
import { useComparison } from './stores/comparison'
import { useDocument } from './stores/document'
import { isOfSetUp, useLayout, type PlotName } from './stores/layout'
import { useMessages } from './stores/messages'
import { useResults } from './stores/results'
import { useRun } from './stores/run'
import { useRuns } from './stores/runs'
import { useStage } from './stores/stage'
import { useSweep } from './stores/sweep'

function usualPlot(): PlotName {
  const { tables, solved } = useResults()
  if (tables.farField) return 'strength'
  if (tables.ports) return 'ports'
  return solved?.probes.length ? 'probes' : 'energy'
}

/** Goes to the model page, with the plot that says most about the results in view. */
export function presentResults(): void {
  const layout = useLayout()
  const results = useResults()
  if (isOfSetUp(layout.plot) || !results.tables.farField) layout.plot = usualPlot()
  layout.page = 'model'
  layout.attend('both')
}

export async function openRun({ folder, sweep }: ListedRun): Promise<void> {
  if (sweep) {
    await useSweep().load(folder)
    useLayout().page = 'sweep'
    return
  }
  await useResults().turnTo(folder)
  useRun().folder = folder
  presentResults()
}

/** Makes the case as it was for these results, as one undo step. Its notes stay. */
export function restoreSetUp(spec: Case, axes?: Case['sweep']): void {
  useDocument().change((draft) => {
    const { title, description, sweep } = draft
    const setUp = isRunOf(spec, draft) ? { ...draft } : structuredClone(spec)
    for (const key of Object.keys(draft)) Reflect.deleteProperty(draft, key)
    Object.assign(draft, setUp, { title, description, sweep: axes ?? sweep })
  })
}

export async function resumeRun(entry: ListedRun): Promise<void> {
  const spec = entry.case as Case
  if (!isRunOf(spec, useDocument().draft as Case)) {
    const text = `The case has changed since “${entry.name}”. To resume it, the case goes back to its set-up; Undo brings yours back.`
    if (!(await useMessages().ask({ title: 'Go back to its set-up?', text, answers: ['Go back and resume'] }))) return
  }
  restoreSetUp(spec, entry.sweep?.axes)
  await openRun(entry)
  void (entry.sweep ? useSweep().start() : useRun().start({ resume: true }))
}

export async function compareRun({ folder, name }: ListedRun): Promise<void> {
  await useComparison().compareWith(folder, name)
  presentResults()
  useLayout().attend('plots')
}

export async function renameRun({ folder }: ListedRun, name: string): Promise<void> {
  await errandHost.call('renameRun', { folder, name: name.slice(0, 200) })
  await useRuns().refresh()
}

export async function deleteRun({ folder, name }: ListedRun): Promise<void> {
  const results = useResults()
  const sweep = useSweep()
  const text = `Its results in ${folder} are deleted for good. Other files there are left alone.`
  if (!(await useMessages().ask({ title: `Delete “${name}”?`, text, answers: ['Delete'] }))) return
  await errandHost.call('deleteRun', { folder })
  if (results.folder === folder || (results.member && sweep.folder === folder)) {
    results.clear()
    await useStage().show('mesh')
  }
  if (sweep.folder === folder) await sweep.load(folder)
  await useRuns().refresh()
}
