import { execFileSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, it, vi } from 'vitest'
import { readSummary } from '../../src-solver/output/results'
import { commandLine, discCase, until } from '../support/cli'
import { expectSameRun } from '../support/divided-cases'
import { errorsIn, expectAllEnded, launch, LONG_CASE, underWay } from '../support/mpi'
import { scratch } from '../support/scratch'

const { script, succeed } = commandLine()
const { folder, file } = scratch()
const slurm = (command: string, ...args: string[]) => execFileSync(command, args, { encoding: 'utf8' })
const drained = () => vi.waitUntil(() => !slurm('squeue', '--noheader'), { timeout: 120_000, interval: 250 })
const path = file('case.json', LONG_CASE)
const run = (out: string, spec = path) => [process.execPath, script, 'run', spec, '--out', out, '--mpi', '--resume']
const reference = folder()

beforeAll(async () => {
  expect(process.env.SLURM_CONF, 'Run these through .ci/with-slurm, not on a real cluster').toContain('echoform-slurm')
  await succeed('run', path, '--out', reference, '--threads', '1')
})

it('a job agrees with one process, by either of the ways that srun joins ranks', async () => {
  const [short, alone] = [file('case.json', JSON.stringify(discCase(1e-4))), folder()]
  await succeed('run', short, '--out', alone)
  for (const launcher of ['srun with pmi2', 'srun with pmix'] as const) {
    const out = folder()
    const { code, stderr } = await launch(launcher, 3, ...run(out, short)).done
    expect([code, errorsIn(stderr), readSummary(out)?.ranks], stderr).toEqual([0, [], 3])
    expectSameRun(out, alone, 1e-9)
  }
})

it('a job ends when a rank is killed, and another carries on', async () => {
  const out = folder()
  for (const [launcher, count] of [
    ['srun with pmi2', 3],
    ['srun with pmix', 2],
  ] as const) {
    const { done } = launch(launcher, count, ...run(out))
    await until(() => readSummary(out)?.ranks === count)
    const { root, others } = await underWay(out)
    process.kill(count === 3 ? others[0] : root, 'SIGKILL')
    const { code, stderr } = await done
    expect(code).not.toBe(0)
    // PMIx has Slurm end the step, in its own words.
    if (launcher === 'srun with pmi2')
      expect(errorsIn(stderr)).toEqual([expect.stringMatching(/rank \d .* was killed/)])
    await expectAllEnded(out)
  }
  expect((await succeed('run', path, '--out', out, '--resume')).resumedFromStep).toBeGreaterThan(0)
  expectSameRun(out, reference, 1e-9)
})

it('an srun that offers the library no way to the others is refused', async () => {
  const out = folder()
  const { code, stderr } = await launch('plain srun', 2, ...run(out)).done
  expect([code, errorsIn(stderr)]).toEqual([2, [expect.stringContaining('Give srun --mpi=pmi2')]])
  expect(readdirSync(out)).toEqual([])
})

it("a sweep's member runs on ranks, and stops at a checkpoint for its time limit and for a cancel", async () => {
  const out = folder()
  const member = join(out, 'angle_0')
  const submit = (...flags: string[]) =>
    succeed('sweep', path, '--angles', '0', '--out', out, '--slurm', '--ranks', '2', ...flags)
  const status = async () => (await succeed('sweep', 'status', out)).members[0]
  await submit()
  await drained()
  expect(await status()).toMatchObject({ state: 'failed', error: expect.stringContaining('srun --mpi=') })

  const { job } = await submit('--retry', '--srun=--mpi=pmi2')
  await underWay(member)
  slurm('scancel', '--batch', '--signal=USR1', job)
  await until(() => /PENDING/.test(slurm('squeue', '--noheader', '--format=%T')))
  expect(readSummary(member)).toMatchObject({ status: 'stopped', ranks: 2 })
  await succeed('sweep', 'cancel', out)
  await drained()

  await submit('--srun=--mpi=pmix')
  await underWay(member)
  await succeed('sweep', 'cancel', out)
  await drained()
  // A run that was killed has no such words.
  expect(JSON.parse(slurm('cat', join(member, 'summary.json')))).toMatchObject({ status: 'stopped', ranks: 2 })

  await submit('--srun=--mpi=pmix')
  await drained()
  expect(await status()).toMatchObject({ state: 'complete' })
  expect(readSummary(member)).toMatchObject({ ranks: 2, resumedFromStep: expect.any(Number) })
  expectSameRun(member, reference, 1e-9)
})
