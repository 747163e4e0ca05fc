import { fork, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { realpathSync } from 'node:fs'
import { join } from 'node:path'
import { InputError } from '../../errors'
import { findLauncher } from '../../mpi/launcher'
import type { Ranks } from '../../ranks'
import { forgetFailure, memberStatus, recordFailure } from '../../sweep/folder'
import { openSweep, type Sweep } from '../../sweep/manifest'
import { localRunner, type MemberLauncher, type MemberOptions } from '../../sweep/run'
import { statusOf } from '../../sweep/status'
import { stopRequest } from './progress'
import { ranksFor } from './ranks'
import { note, warn } from './terminal'

/** What a member's process tells the sweep that forked it. Once it is idle, it may be sent another index. */
type Report = { fraction: number } | { warning: string } | { idle: true }

const cliScript = (): string => realpathSync(process.argv[1])

export const memberCommand = (): string[] => [process.execPath, ...process.execArgv, cliScript(), 'sweep', 'member']

/** The next member's index, or nothing on a request to stop. */
async function nextIndex(signal: AbortSignal): Promise<number | undefined> {
  const [index] = await once(process, 'message', { signal }).catch(() => [])
  return index
}

/** Ranks that cannot join are the member's failure too, or it would show as pending for ever. */
async function ranksOfMember(folder: string): Promise<Ranks | undefined> {
  try {
    return await ranksFor(true)
  } catch (error) {
    if (!findLauncher()?.rank) recordFailure(folder, (error as Error).message)
    throw error
  }
}

/** `sweep member`: one member in processes of its own under Slurm, or one after another under `--jobs`. */
export async function member(
  out: string,
  index: number,
  { threads, mpi }: { threads?: number; mpi?: boolean },
): Promise<void> {
  const forked = process.connected
  const signal = stopRequest(forked)
  // The parent disconnects to ask for a stop, which works on every system, or by dying.
  process.on('disconnect', () => process.emit('SIGTERM'))
  const tell = (report: Report): unknown => process.connected && process.send?.(report, undefined, undefined, () => {})
  const sweep = openSweep(out)
  if (index >= sweep.members.length) throw new InputError(`this sweep has no member ${index}`, { file: out })
  const ranks = mpi ? await ranksOfMember(join(sweep.out, sweep.members[index].name)) : undefined
  const run = localRunner()
  for (let next: number | undefined = index; next !== undefined; next = await nextIndex(signal)) {
    index = next
    await run(sweep, index, {
      threads,
      ranks,
      signal,
      onWarning: (warning) => (forked ? tell({ warning }) : warn(warning)),
      onFraction: (fraction) => tell({ fraction }),
    })
    if (!forked || signal.aborted) break
    tell({ idle: true })
  }
  if (ranks?.rank) return
  const { name, state, error } = statusOf(sweep, index)
  if (!forked) note(`${name}: ${state}${error ? `: ${error}` : ''}`)
  process.exitCode = state === 'complete' ? 0 : state === 'failed' ? 1 : (signal.reason ?? 1)
  process.channel?.unref()
}

const dismiss = (child: ChildProcess): unknown => child.connected && child.disconnect()

/** Follows a process until it is idle, or has ended. Gives how it ended, if it did. */
async function follow(child: ChildProcess, options: MemberOptions): Promise<string | undefined> {
  const stop = (): unknown => dismiss(child)
  options.signal?.addEventListener('abort', stop)
  try {
    return await new Promise((resolve, reject) => {
      child.on('error', reject)
      child.on('exit', (code, killer) => resolve(killer ?? `exit code ${code}`))
      child.on('message', (report: Report) => {
        if ('idle' in report) resolve(undefined)
        else if ('warning' in report) options.onWarning?.(report.warning)
        else options.onFraction?.(report.fraction)
      })
    })
  } finally {
    options.signal?.removeEventListener('abort', stop)
    for (const event of ['error', 'exit', 'message']) child.removeAllListeners(event)
  }
}

async function forkMember(idle: ChildProcess[], sweep: Sweep, index: number, options: MemberOptions): Promise<void> {
  const folder = join(sweep.out, sweep.members[index].name)
  forgetFailure(folder)
  const args = ['sweep', 'member', sweep.out, String(index), '--threads', String(options.threads)]
  let child = idle.pop()
  if (child?.connected) child.send(index, () => {})
  else child = fork(cliScript(), args, { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] })
  const ending = await follow(child, options)
  if (!ending) return void idle.push(child)
  const { state } = memberStatus(sweep.out, sweep.members[index])
  if (state !== 'complete' && state !== 'failed' && !options.signal?.aborted) {
    recordFailure(folder, `its process ended early (${ending}); if memory ran out, use fewer --jobs`)
  }
}

/** Each process goes on to further members, so that they can share its set-up. Close it to end the processes. */
export function forkLauncher(jobs: number): MemberLauncher & { close(): void } {
  const idle: ChildProcess[] = []
  return { jobs, run: (...member) => forkMember(idle, ...member), close: () => idle.forEach(dismiss) }
}
