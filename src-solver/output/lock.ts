import { randomBytes } from 'node:crypto'
import { closeSync, existsSync, openSync, readdirSync, readFileSync } from 'node:fs'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { InputError } from '../errors'
import { jobRuns, stepRuns } from '../slurm/commands'
import { writeJson } from './atomic'
import { discardFile, pause, whenReleased } from './held-files'
import { birthOf } from './process-birth'

interface Holder {
  host: string
  pid: number
  birth?: string
  /** On Windows the holder keeps its lock file open, and the system closes it when the process dies. */
  keptOpen?: true
  slurmJob?: string
  slurmCluster?: string
  slurmRestarts?: string
  slurmStep?: string
}

const LOCK_FILE = /^\.echoform-[0-9a-f]{8}\.lock$/
const ATTEMPTS = 5
/** libuv's UV_FS_O_EXLOCK: on Windows the open fails if anyone else has the file open. */
const OPEN_UNSHARED = 0x10000000

function thisProcess(): Holder {
  const { env, pid, platform } = process
  return {
    host: hostname(),
    pid,
    birth: birthOf(pid),
    keptOpen: platform === 'win32' || undefined,
    slurmJob: env.SLURM_JOB_ID,
    slurmCluster: env.SLURM_CLUSTER_NAME,
    slurmRestarts: env.SLURM_RESTART_COUNT,
    slurmStep: env.SLURM_STEP_ID,
  }
}

function runsElsewhere({ slurmJob: id, slurmCluster: cluster, slurmRestarts, slurmStep }: Holder): boolean {
  // A process on another machine cannot be seen, so it counts as alive unless Slurm says otherwise.
  if (!id) return true
  const own = thisProcess()
  const isOwnJob = id === own.slurmJob && (!cluster || cluster === own.slurmCluster)
  if (!isOwnJob) return jobRuns({ id, cluster })
  return slurmRestarts === own.slurmRestarts && (!slurmStep || stepRuns(id, slurmStep))
}

function isOpen(file: string): boolean {
  try {
    closeSync(openSync(file, OPEN_UNSHARED))
    return false
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ENOENT'
  }
}

function isAlive(holder: Holder, file: string): boolean {
  if (holder.host !== hostname()) return runsElsewhere(holder)
  try {
    process.kill(holder.pid, 0)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return false
  }
  // The id may have gone to another process since.
  if (holder.keptOpen && process.platform === 'win32') return isOpen(file)
  // Version 0.1 recorded births on Linux only.
  if (!holder.birth && process.platform !== 'linux') return true
  return (birthOf(holder.pid) ?? holder.birth) === holder.birth
}

function lockFiles(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder) : []
  return names.filter((name) => LOCK_FILE.test(name)).map((name) => join(folder, name))
}

function liveHolder(file: string): Holder | undefined {
  try {
    const holder: Holder = JSON.parse(whenReleased(file, () => readFileSync(file, 'utf8')))
    return typeof holder.host === 'string' && isAlive(holder, file) ? holder : undefined
  } catch {
    return undefined
  }
}

export const isLocked = (folder: string): boolean => lockFiles(folder).some(liveHolder)

/** Returns what takes the lock file away again. */
function putDown(file: string): () => void {
  const holder = thisProcess()
  writeJson(file, holder)
  let descriptor: number | undefined
  try {
    if (holder.keptOpen) descriptor = whenReleased(file, () => openSync(file, 'r'))
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error
    // A rival took it for stale before it was open.
    return putDown(file)
  }
  return () => {
    if (descriptor !== undefined) closeSync(descriptor)
    descriptor = undefined
    discardFile(file)
  }
}

function inUse(folder: string, file: string, { pid, host, birth, keptOpen }: Holder): InputError {
  const isCertain = host === hostname() && (keptOpen || (birth && birthOf(pid)))
  const cure = isCertain ? '' : `, or delete ${file} if that run is dead`
  const reason = `this folder is in use by another run (process ${pid} on ${host}); choose another folder${cure}`
  return new InputError(reason, { file: folder })
}

/**
 * Each claimant puts down a file of its own and then looks for others, so no two can both win, even when they
 * take over from a dead process. Claimants that meet withdraw, and try again after a random wait.
 */
export function lockFolder(folder: string): { release(): void } {
  for (let attempt = 1; ; attempt++) {
    const own = join(folder, `.echoform-${randomBytes(4).toString('hex')}.lock`)
    const release = putDown(own)
    const others = lockFiles(folder).filter((file) => file !== own)
    const rival = others.map((file) => ({ file, holder: liveHolder(file) })).find(({ holder }) => holder)
    if (!rival?.holder) {
      for (const file of others) if (!liveHolder(file)) discardFile(file)
      return { release }
    }
    release()
    if (attempt === ATTEMPTS) throw inUse(folder, rival.file, rival.holder)
    pause(100 * Math.random())
  }
}
