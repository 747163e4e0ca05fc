import type { World } from '../../mpi'
import { findLauncher } from '../../mpi/launcher'
import { pause } from '../../output/held-files'
import type { Ranks } from '../../ranks'
import { exitCodeFor, explained } from './failure'
import { wantsRanks } from './signals'
import { isSilent, setSilent, warn } from './terminal'

/** A launcher may kill all when the first one exits, so those that keep silent give the speaker this long. */
const SPEAKING_TIME_MS = 3000

let world: World | undefined

/** Until the ranks have joined, only the launcher knows which is the root. */
export function silenceAllButRoot(): void {
  if (wantsRanks()) setSilent(Boolean(findLauncher()?.rank))
}

/** A script may use a launcher to start unrelated runs. If they name one folder, its lock refuses all but one. */
function warnOfSeveral(): void {
  const { name, count = 1, rank } = findLauncher() ?? {}
  if (count === 1 || rank !== 0) return
  warn(
    `${name} started ${count} processes: add --mpi to share one run among them, or --no-mpi if each has a run of its own`,
  )
}

/** The ranks that `--mpi` asks for. */
export async function ranksFor(mpi: boolean | undefined): Promise<Ranks | undefined> {
  if (mpi === undefined) warnOfSeveral()
  if (!mpi) return undefined
  // A library may be missing on some machines only, so each has a speaker.
  setSilent(findLauncher()?.isFirstOnMachine === false)
  world = await (await import('../../mpi')).joinRanks()
  setSilent(world.rank > 0)
  return world
}

export function leaveRanks(): void {
  if (world) process.exitCode = world.leave(Number(process.exitCode ?? 0))
}

/** Ends this rank's part after an error, which the root has reported. Gives the exit code that all share. */
export function failRanks(error: unknown, exitCode: number): number {
  if (world) return exitCodeFor(world.fail(explained(error)))
  if (isSilent() && exitCode) pause(SPEAKING_TIME_MS)
  return exitCode
}
