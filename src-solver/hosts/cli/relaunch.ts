import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fstatSync } from 'node:fs'
import { constants } from 'node:os'
import { addressLimit, NO_GUARD_FLAG, reservesGuards } from '../../kernels/address-space'
import { launcherDescriptors } from '../../mpi/launcher'
import { stopSignals } from './signals'

/** Room for Node, its threads, and the guard regions of two solvers. */
const AMPLE_BYTES = 24 * 2 ** 30
const PARENT_POLL_MS = 100

export const needsRelaunch = (): boolean => addressLimit() < AMPLE_BYTES && reservesGuards()

function isOpen(descriptor: number): boolean {
  try {
    return Boolean(fstatSync(descriptor))
  } catch {
    return false
  }
}

/** Runs this command in a Node without guard regions, which only a flag at its start can ask for. */
export async function relaunch(): Promise<void> {
  const args = [NO_GUARD_FLAG, ...process.execArgv, ...process.argv.slice(1)]
  // glibc would reserve 64 MiB more for each thread.
  const env = { MALLOC_ARENA_MAX: '2', ...process.env, ECHOFORM_PARENT: String(process.pid) }
  const kept = [0, 1, 2, ...launcherDescriptors()].filter(isOpen)
  const stdio = Array.from({ length: Math.max(...kept) + 1 }, (_, at) => (kept.includes(at) ? at : 'ignore'))
  const child = spawn(process.execPath, args, { env, stdio })
  for (const name of stopSignals()) process.on(name, () => child.kill(name))
  const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals]
  process.exitCode = code ?? 128 + constants.signals[signal]
}

/** SIGKILL cannot be passed on, so a relaunched command watches for the end of the one that the user sees. */
export function dieWithParent(): void {
  const parent = Number(process.env.ECHOFORM_PARENT)
  if (!parent) return
  delete process.env.ECHOFORM_PARENT
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGKILL'), PARENT_POLL_MS).unref()
}
