import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { parseCase } from '../../src-solver/case/load'
import { writeJson } from '../../src-solver/output/atomic'
import { isLocked } from '../../src-solver/output/lock'
import { sweepStatus } from '../../src-solver/sweep/folder'
import { openSweep } from '../../src-solver/sweep/manifest'
import { cancelSweep, submitSweep } from '../../src-solver/sweep/slurm'
import { parseJob } from '../../src-solver/slurm/commands'
import { discCase } from '../support/cli'
import { scratch } from '../support/scratch'

const { folder } = scratch()
afterEach(() => vi.unstubAllEnvs())

it.each([
  ['42\n', { id: '42' }],
  ['42;far-2\n', { id: '42', cluster: 'far-2' }],
  ['1200 hours are left on your account\n42;far\n', { id: '42', cluster: 'far' }],
  ['refused\n', undefined],
])("sbatch's reply %j is read", (reply, job) => expect(parseJob(reply)).toEqual(job))

describe('with stand-ins for Slurm', () => {
  /** Shell scripts by command. Returns the calls so far, each with the variables of Slurm's that it saw. */
  function standIns(commands: Record<string, string>) {
    const bin = folder()
    for (const [name, body] of Object.entries(commands)) {
      const log = `echo ${name} "$@" $(env | grep -E '^(SQUEUE|SCANCEL|SBATCH|SLURM_CLUSTERS)') >>"\${0%/*}/calls"`
      writeFileSync(join(bin, name), `#!/bin/sh\n${log}\n${body}\n`, { mode: 0o755 })
    }
    vi.stubEnv('PATH', bin + delimiter + process.env.PATH)
    return () => readFileSync(join(bin, 'calls'), 'utf8').trim().split('\n')
  }
  const submit = (out: string) =>
    submitSweep(parseCase(discCase(1e-4), '.'), {
      out,
      axes: [{ key: 'angle', values: [0, 90] }],
      memberCommand: ['member'],
      sbatch: [],
    })
  const states = (out: string) => sweepStatus(openSweep(out)).map(({ state }) => state)
  const onCluster = (name: string, listing: string) =>
    `case "$*" in *--clusters=${name}*) printf 'CLUSTER: ${name}\\n${listing}';; *) echo Invalid job id >&2; exit 1;; esac`

  it('a job is followed and cancelled on the cluster that took it', () => {
    const out = folder()
    const squeue = onCluster('far', '0 RUNNING\\n1 PENDING\\n')
    const calls = standIns({ sbatch: 'echo "42;far"', squeue, scancel: '' })
    expect(submit(out)).toEqual({ job: '42', cluster: 'far', submitted: 2 })
    expect(states(out)).toEqual(['running', 'queued'])
    expect(() => submit(out)).toThrow('job 42 is still running')
    expect(cancelSweep(out)).toBe(2)
    expect(calls().at(-1)).toBe('scancel --clusters=far 42')

    const later = standIns({ sbatch: 'echo 42', squeue: onCluster('far', '') })
    submit(out)
    expect(states(out)).toEqual(['pending', 'pending'])
    expect(later().at(-1)).not.toContain('--clusters')
  })

  it("the user's defaults reach sbatch, and neither squeue nor scancel", () => {
    const out = folder()
    const calls = standIns({ sbatch: 'echo 42', squeue: 'echo 0 RUNNING', scancel: '' })
    for (const name of ['SBATCH_ACCOUNT', 'SQUEUE_STATES', 'SCANCEL_PARTITION', 'SLURM_CLUSTERS']) vi.stubEnv(name, 'x')
    submit(out)
    cancelSweep(out)
    const [sbatch, ...others] = calls()
    expect(sbatch).toContain('SBATCH_ACCOUNT=x')
    expect(sbatch).toContain('SLURM_CLUSTERS=x')
    expect(others.map((call) => /SQUEUE|SCANCEL|CLUSTERS/.test(call))).toEqual([false, false])
  })

  it.each([
    ['far', onCluster('far', '42\\n'), true],
    ['far', onCluster('far', ''), false],
    ['far', 'echo no database >&2; exit 1', true],
    ['near', onCluster('near', '42\\n'), false],
    [undefined, '[ -n "$SQUEUE_USERS" ] || echo 42', true],
  ])('the lock of a job on cluster %s is judged by that cluster (%#)', (slurmCluster, squeue, locked) => {
    const out = join(folder(), 'member')
    mkdirSync(out)
    standIns({ squeue, scontrol: 'echo "ClusterName   = near"' })
    vi.stubEnv('SQUEUE_USERS', 'someone')
    vi.stubEnv('SLURM_CLUSTER_NAME', undefined)
    writeJson(join(out, '.echoform-0123abcd.lock'), { host: 'another-node', pid: 1, slurmJob: '42', slurmCluster })
    expect(isLocked(out)).toBe(locked)
  })

  it("the lock of another node's step of this job lasts as long as that step", () => {
    const out = folder()
    standIns({ squeue: 'echo 42.batch; echo 42.1; echo 42.10' })
    vi.stubEnv('SLURM_JOB_ID', '42')
    const locked = ['0', '1'].map((slurmStep) => {
      writeJson(join(out, '.echoform-0123abcd.lock'), { host: 'another-node', pid: 1, slurmJob: '42', slurmStep })
      return isLocked(out)
    })
    expect(locked).toEqual([false, true])
  })
})
