import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFailed, onTestFinished } from 'vitest'
import { readSummary } from '../../src-solver/output/results'
import { discCase, startProcess, until } from './cli'
import { hasCheckpoint } from './results'

// Shared memory and loopback only, as root, and on more ranks than there are cores.
Object.assign(process.env, {
  UCX_TLS: 'self,sm',
  OMPI_MCA_btl: 'self,vader',
  OMPI_MCA_oob_tcp_if_include: 'lo',
  OMPI_MCA_rmaps_base_oversubscribe: '1',
  OMPI_MCA_hwloc_base_binding_policy: 'none',
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
})

/** mpiexec listens on every address, so it gets a network that has only loopback. */
const ON_LOOPBACK = ['unshare', '--net', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh']
/** srun listens on the address of its host's name. */
const AS_LOCALHOST = ['unshare', '--uts', 'sh', '-c', 'hostname localhost && exec "$@"', 'sh']

export const LAUNCHERS = {
  MPICH: [...ON_LOOPBACK, 'mpiexec.mpich', '-launcher', 'fork', '-hosts', '127.0.0.1', '-iface', 'lo'],
  'Open MPI': [...ON_LOOPBACK, 'mpiexec.openmpi'],
  'srun with pmi2': [...AS_LOCALHOST, 'srun', '--overcommit', '--mpi=pmi2'],
  'srun with pmix': [...AS_LOCALHOST, 'srun', '--overcommit', '--mpi=pmix'],
  'plain srun': [...AS_LOCALHOST, 'srun', '--overcommit'],
}
export type Launcher = keyof typeof LAUNCHERS
export const LIBRARIES = ['MPICH', 'Open MPI'] as const

export function launch(launcher: Launcher, count: number, ...command: string[]) {
  const [program, ...args] = LAUNCHERS[launcher]
  const started = startProcess(program, [...args, '-n', String(count), ...command])
  let said = ''
  started.child.stderr.on('data', (text) => (said += text))
  onTestFailed(() => console.error(`${launcher} said:\n${said}`))
  onTestFinished(() => void started.child.kill())
  return started
}

/** Ours, among the launcher's. */
export const errorsIn = (stderr: string) => stderr.split('\n').filter((line) => line.startsWith('error: '))

/** It lasts for some seconds, so that a test can interrupt it. A tone keeps every snapshot far above rounding. */
export const LONG_CASE = JSON.stringify({
  ...discCase(4e-3, { checkpointSeconds: 0.1 }),
  incident: { direction: [1, 0], signal: { type: 'ramped-sine', frequency: 4e4 } },
  farField: { frequencies: [4e4] },
})

/** The process ids of the ranks that write into a folder. */
export function ranksOf(out: string) {
  const { stdout } = spawnSync('pgrep', ['-f', `^${process.execPath} .*${out}`], { encoding: 'utf8' })
  return stdout.split('\n').filter(Boolean).map(Number)
}

/** Waits for a checkpoint after the one that the run began from. */
export async function underWay(out: string) {
  await until(() => {
    const summary = readSummary(out)
    return hasCheckpoint(out) && summary?.status === 'running' && summary.steps > (summary.resumedFromStep ?? 0)
  })
  const lock = readdirSync(out).find((name) => name.endsWith('.lock'))
  const root: number = JSON.parse(readFileSync(join(out, lock ?? ''), 'utf8')).pid
  return { root, others: ranksOf(out).filter((pid) => pid !== root) }
}

export async function expectAllEnded(out: string) {
  await expect.poll(() => ranksOf(out), { timeout: 30_000 }).toEqual([])
}
