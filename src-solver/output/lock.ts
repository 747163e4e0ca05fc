import { spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { InputError } from '../errors'
import { writeJson } from './atomic'

interface Holder {
  host: string
  pid: number
  /** Tells the process from a later one with the same pid, where the system says. */
  birth?: string
  slurmJob?: string
  slurmRestarts?: string
}

const LOCK_FILE = /^\.echoform-[0-9a-f]{8}\.lock$/

function birthOf(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1')
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ')
    return fields[0] === 'Z' ? 'dead' : fields[19]
  } catch {
    return undefined
  }
}

function thisProcess(): Holder {
  const { SLURM_JOB_ID: slurmJob, SLURM_RESTART_COUNT: slurmRestarts } = process.env
  return { host: hostname(), pid: process.pid, birth: birthOf(process.pid), slurmJob, slurmRestarts }
}

function slurmJobRuns({ slurmJob, slurmRestarts }: Holder): boolean {
  const own = thisProcess()
  if (slurmJob === own.slurmJob) return slurmRestarts === own.slurmRestarts
  const query = ['--noheader', `--jobs=${slurmJob}`, '--states=RUNNING,COMPLETING,SUSPENDED']
  const { status, stdout, stderr } = spawnSync('squeue', query, { encoding: 'utf8', timeout: 30_000 })
  return status === 0 ? stdout.trim() !== '' : !/invalid job id/i.test(stderr ?? '')
}

function isAlive(holder: Holder): boolean {
  // A process on another machine cannot be seen, so it counts as alive unless Slurm says otherwise.
  if (holder.host !== hostname()) return !holder.slurmJob || slurmJobRuns(holder)
  try {
    process.kill(holder.pid, 0)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return false
  }
  return (birthOf(holder.pid) ?? holder.birth) === holder.birth
}

function lockFiles(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder) : []
  return names.filter((name) => LOCK_FILE.test(name)).map((name) => join(folder, name))
}

function liveHolder(file: string): Holder | undefined {
  try {
    const holder: Holder = JSON.parse(readFileSync(file, 'utf8'))
    return typeof holder.host === 'string' && isAlive(holder) ? holder : undefined
  } catch {
    return undefined
  }
}

export const isLocked = (folder: string): boolean => lockFiles(folder).some(liveHolder)

/**
 * Each claimant puts down a file of its own and then looks for others, so no two can both win, even when they
 * take over from a dead process. Claimants that meet withdraw, and try again after a random wait.
 */
export function lockFolder(folder: string): { release(): void } {
  const own = join(folder, `.echoform-${randomBytes(4).toString('hex')}.lock`)
  const release = (): void => rmSync(own, { force: true })
  for (let attempt = 1; ; attempt++) {
    writeJson(own, thisProcess())
    const others = lockFiles(folder).filter((file) => file !== own)
    const rival = others.map((file) => ({ file, holder: liveHolder(file) })).find(({ holder }) => holder)
    if (!rival?.holder) {
      for (const file of others) if (!liveHolder(file)) rmSync(file, { force: true })
      return { release }
    }
    release()
    if (attempt === 5) {
      const { pid, host } = rival.holder
      const cure = host === hostname() ? '' : `, or delete ${rival.file} if that run is dead`
      const reason = `this folder is in use by another run (process ${pid} on ${host}); choose another folder${cure}`
      throw new InputError(reason, { file: folder })
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100 * Math.random())
  }
}
