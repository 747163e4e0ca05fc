import { listExamples } from '../../case/examples'
import { loadCase, parseCase, type LoadedCase } from '../../case/load'
import { MATERIALS } from '../../case/materials'
import { freeMemory } from '../../model/free-memory'
import { collectGarbage } from '../../model/memory'
import { checkCase } from '../../run/check'
import { VERIFICATIONS, verify } from '../../verify'
import { exactModuli } from '../../verify/exact-far-field'
import type { Catalogue } from '../protocol'
import type { FileAccess } from './access'
import { surfaceFacts } from './bare-surfaces'
import { estimate } from './estimating'
import { exportSeries, exportTable } from './exports'
import { openPath } from './open'
import { RunDriver } from './running'
import { changedFiles, deleteRun, listRun, renameRun } from './runs'
import type { Handlers } from './serve'
import { Stage } from './stage'
import { storedSweep, sweep } from './sweeping'
import { folderState, signalCurves, storedResults } from './tables'

function catalogue(): Catalogue {
  const examples = listExamples().map(({ file }) => ({ file, case: loadCase(file).case }))
  return { examples, materials: MATERIALS, verifications: VERIFICATIONS }
}

/** `stop` ends whatever is running in good order. */
export function createHandlers(access: FileAccess): { handlers: Handlers; stop(): Promise<unknown> } {
  const stage = new Stage()
  const driver = new RunDriver((field) => stage.showLive(field))
  /** Stops a sweep or an estimate. */
  let stopping = new AbortController()
  let working: Promise<unknown> = Promise.resolve()

  /** Another of the window's processes may need the memory next, so a large solver is not kept even to be looked at. */
  function giveBackMemory(): void {
    if (2 * process.memoryUsage.rss() < freeMemory()) return
    stage.dropLive()
    // The solver is out of reach only once the calls that used it have returned.
    setImmediate(collectGarbage)
  }

  async function requireReadable(...paths: string[]): Promise<void> {
    for (const path of paths) await access.require(path, 'read')
  }

  const handlers: Handlers = {
    catalogue,
    open: ({ path }) => openPath(path, access),
    describe: async ({ draft }) => stage.describe(await access.admit(draft)),
    async surface({ file }) {
      await access.require(file, 'read')
      return surfaceFacts(file)
    },
    check: async ({ draft }) => checkCase(await access.admit(draft)).finally(giveBackMemory),
    async signal({ signal }) {
      if (signal.type === 'samples') await access.require(signal.file, 'read')
      return signalCurves(signal)
    },
    view: (request) => stage.view.handle(request),
    async show({ file, ownMesh, totalOnly }) {
      if (file) await access.require(file, 'read')
      stage.showStored(file, ownMesh, totalOnly)
    },
    profile: ({ from, to }) => stage.view.profile(from, to),
    freePoint: ({ taken }) => stage.freePoint(taken),
    async results({ folder, files }) {
      await requireReadable(folder, ...files)
      return storedResults(folder, files)
    },
    async changedFiles({ folder, files }) {
      await requireReadable(folder, ...files)
      return changedFiles(folder, files)
    },
    async folder({ folder }) {
      await access.require(folder, 'read')
      return folderState(folder)
    },
    async exactFarField({ draft, points }) {
      // Only surfaces are read, to see whether they are round.
      return exactModuli('surfaces' in draft.mesh ? await access.admit(draft) : parseCase(draft, '/'), points)
    },
    run(input, note) {
      const admitting = (): Promise<LoadedCase> =>
        access.require(input.out, 'write').then(() => access.admit(input.draft))
      return (working = driver.run(admitting, input, note).finally(giveBackMemory))
    },
    estimate(input, note) {
      stopping = new AbortController()
      return (working = estimate(input, access, stopping.signal, note).finally(giveBackMemory))
    },
    control({ action }) {
      driver.control(action)
      if (action === 'stop') stopping.abort()
    },
    verify: ({ name, degree, threads }, note) => verify(name, { degree, threads }, note),
    sweep(input, note) {
      stopping = new AbortController()
      return (working = sweep(input, access, stopping.signal, note).finally(giveBackMemory))
    },
    async readSweep({ folder, files }) {
      await requireReadable(folder, ...files)
      return storedSweep(folder, files)
    },
    async runs({ folders, files }) {
      await requireReadable(...folders, ...files)
      const runs = folders.flatMap((folder) => listRun(folder, files) ?? [])
      return runs.sort((a, b) => b.date - a.date)
    },
    async renameRun({ folder, name }) {
      await access.require(folder, 'write')
      renameRun(folder, name)
    },
    async deleteRun({ folder }) {
      await access.require(folder, 'write')
      deleteRun(folder)
    },
    async report({ folder, file, view }) {
      await access.require(folder, 'read')
      await access.require(file, 'write')
      // The charts' library is large, and few of these processes need it.
      await (await import('../../report/report')).writeReport(folder, file, view)
    },
    async exportField({ file, cells, surface }) {
      await access.require(file, 'write')
      stage.exportField(file, { cells, surface })
    },
    async exportSeries(input) {
      await access.require(input.from, 'read')
      await access.require(input.to, 'write')
      return exportSeries(input)
    },
    async exportTable(input) {
      await access.require(input.file, 'write')
      exportTable(input)
    },
  }

  function stop(): Promise<unknown> {
    driver.control('stop')
    stopping.abort()
    return working
  }
  return { handlers, stop }
}
