import { openSync } from 'node:fs'
import { InputError } from '../errors'
import { initialise } from './binding'
import { findLauncher, type Launcher } from './launcher'
import { LIBRARY_VARIABLE, openLibrary, type Library } from './library'
import { postSentinel } from './sentinel'
import { World } from './world'

export type { World }

const SECONDS_TO_END = 10

/** The messages that a failure cut short might keep the library from ending, and UCX lists them on stdout. */
function prepareUntidyEnd({ system }: Library): void {
  system.func('unsigned int alarm(unsigned int)')(SECONDS_TO_END)
  system.func('int dup2(int, int)')(openSync('/dev/null', 'w'), 1)
}

function mismatch({ name, count }: Launcher, { file, family }: Library, seen: number): InputError {
  const cure =
    name === 'srun'
      ? `Give srun --mpi=${family === 'MPICH' ? 'pmi2' : 'pmix'}`
      : 'Use the mpiexec that came with that library'
  const fault = `${name} started ${count} processes, but ${family}'s ${file} sees ${seen}`
  return new InputError(`${fault}. ${cure}, or name the launcher's own library in ${LIBRARY_VARIABLE}`)
}

/** Joins the processes that were started with this one. Call it once, and end with `leave` or `fail`. */
export async function joinRanks(): Promise<World> {
  const launcher = findLauncher()
  const library = await openLibrary(launcher?.families ?? ['MPICH', 'Open MPI'])
  // Before MPI starts, as some networks' drivers do not survive a fork.
  const dismiss = launcher?.name === 'srun' && launcher.count > 1 ? postSentinel(launcher.rank) : undefined
  const world = new World(initialise(library), {
    yieldCore: library.system.func('int sched_yield()'),
    onFailure: () => prepareUntidyEnd(library),
    onEnd: () => dismiss?.(),
  })
  if (!launcher || launcher.count === world.count) return world
  world.leave()
  throw mismatch(launcher, library, world.count)
}
