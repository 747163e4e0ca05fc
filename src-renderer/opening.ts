// Opening cases, meshes, surfaces and results.
import type { Unsaved } from '../src-main/bridge'
import type { Case } from '../src-solver/case/schema'
import type { Opened, SurfaceFacts } from '../src-solver/hosts/protocol'
import { caseForSurface } from './case/import'
import { caseForMesh, newCase } from './case/starters'
import { fileName, fileStem, sentence } from './format'
import { errandHost, problemOf } from './links/host'
import { readAside } from './reading'
import { presentResults } from './run-actions'
import { mayLeave, remember } from './saving'
import { useDocument } from './stores/document'
import { defaultFolder } from './stores/folders'
import { useLayout } from './stores/layout'
import { useMessages } from './stores/messages'
import { useModel } from './stores/model'
import { useResults } from './stores/results'
import { useRun } from './stores/run'
import { useRuns } from './stores/runs'
import { useSurfaceImport, type Action } from './stores/surface-import'
import { useSweep } from './stores/sweep'
import { applyImport, furnish, readFacts } from './surface-files'

async function begin(
  draft: Case,
  from: { file?: string; name?: string; unsaved?: boolean },
  folder?: string,
): Promise<void> {
  const layout = useLayout()
  // It notes the case's folders from now on.
  useRuns()
  useDocument().load(draft, from)
  layout.goTo(['mesh'])
  layout.plot = 'signal'
  useRun().folder = folder ?? (await defaultFolder('results'))
}

async function beginResults(folder: string, draft: Case): Promise<void> {
  const results = useResults()
  await begin(draft, { name: fileName(folder) }, folder)
  await results.load(folder)
  presentResults()
  await results.showField()
}

async function beginOpened(opened: Opened): Promise<void> {
  const name = fileStem(opened.path)
  if (opened.kind === 'mesh') return begin(caseForMesh(opened.path), { name })
  if (opened.kind === 'results') return beginResults(opened.path, opened.case)
  if (opened.kind === 'sweep') {
    await begin(opened.case, { name: fileName(opened.path) })
    await useSweep().load(opened.path)
    useLayout().page = 'sweep'
    return
  }
  if (opened.kind === 'example') return begin(opened.case, { name })
  await begin(opened.case, { file: opened.path })
  await useMessages().attempt('Cannot read this case’s earlier results', useRuns().showLatest)
}

/** Fails if what was chosen cannot be shown, so that the open case is not closed for nothing. */
async function tryOut({ kind, path }: Opened): Promise<void> {
  if (kind === 'results') await errandHost.call('results', { folder: path, files: [] })
  if (kind === 'sweep') await errandHost.call('readSweep', { folder: path, files: [] })
  if (kind !== 'mesh' || !useDocument().draft) return
  try {
    await readAside(path, (host) => host.call('describe', { draft: caseForMesh(path) }))
  } catch (error) {
    const { key, reason } = problemOf(error)
    // The window offers to weld.
    if (key?.join() !== 'mesh,weld') throw new Error(sentence(reason), { cause: error })
  }
}

async function openSurface(file: string, facts: SurfaceFacts): Promise<void> {
  const document = useDocument()
  const model = useModel()
  const run = useRun()
  const fits = document.draft && 'surfaces' in document.draft.mesh && model.dimension === facts.dimension
  const actions: Action[] = fits && !run.active ? ['add', 'new', 'run'] : ['new', 'run']
  const answer = await useSurfaceImport().ask(file, facts, actions)
  if (answer?.action === 'add') return applyImport(answer)
  if (!answer || !(await mayLeave())) return
  await begin(caseForSurface(answer), { name: fileStem(file) })
  await remember(file)
  const { generation } = document
  if (answer.filling === 'inside') await furnish(answer)
  // A fault in the surface is shown in place of a run.
  await model.described()
  const canRun = document.generation === generation && !model.problems.length && !run.active
  if (answer.action === 'run' && canRun) void run.start()
}

/** Opens a case, a mesh, a surface or a results folder. */
export async function open(path: string | undefined): Promise<void> {
  if (!path) return
  await useMessages().attempt(`Cannot open ${fileName(path)}`, async () => {
    const opened = await errandHost.call('open', { path })
    const facts = opened.kind === 'mesh' && (await readFacts(path))
    if (facts) return openSurface(path, facts)
    await tryOut(opened)
    if (!(await mayLeave())) return
    await beginOpened(opened)
    if (opened.kind !== 'example') await remember(opened.path)
  })
}

export async function startNew(): Promise<void> {
  if (await mayLeave()) await begin(newCase(), {})
}

export async function offerRecovery({ file, draft }: Unsaved): Promise<void> {
  const answer = await useMessages().ask({
    title: 'Recover your unsaved case?',
    text: `Echoform closed unexpectedly while ${file ? fileName(file) : 'a new case'} had unsaved changes.`,
    answers: ['Discard', 'Recover'],
    forced: true,
  })
  if (answer === 'Recover') await begin(draft as Case, { file, name: 'Recovered', unsaved: true })
}
