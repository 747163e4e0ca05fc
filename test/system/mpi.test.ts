import { expect, it, describe } from 'vitest'
import { readSummary } from '../../src-solver/output/results'
import { commandLine, discCase } from '../support/cli'
import { DIVIDED_CASES, expectSameRun } from '../support/divided-cases'
import { launch, LIBRARIES, type Launcher } from '../support/mpi'
import { scratch } from '../support/scratch'

const { script, succeed } = commandLine()
const { folder, file } = scratch()
const ROUNDING = 1e-9

async function alone(spec, ...flags: string[]) {
  const [path, reference] = [file('case.json', JSON.stringify({ version: 1, ...spec })), folder()]
  return { path, reference, summary: await succeed('run', path, '--out', reference, '--threads', '1', ...flags) }
}

async function onRanks(launcher: Launcher, count: number, path: string, ...flags: string[]) {
  const out = folder()
  const command = [process.execPath, script, 'run', path, '--out', out, '--mpi', '--json', ...flags]
  const { code, stdout, stderr } = await launch(launcher, count, ...command).done
  expect(code, stderr).toBe(0)
  // One rank speaks.
  expect(stderr.match(/^Complete: /gm)).toHaveLength(1)
  expect(JSON.parse(stdout)).toEqual({ ...readSummary(out), ranks: count })
  return out
}

const ON_EVERY_COUNT = ['a curved body in a PML', 'cut cells with a lined wall']

describe('ranks agree with one process', () => {
  it.each(ON_EVERY_COUNT)('on %s, from 1 to 4 with both libraries', async (name) => {
    const { path, reference } = await alone(DIVIDED_CASES[name])
    for (const library of LIBRARIES)
      for (const count of [1, 2, 3, 4]) expectSameRun(await onRanks(library, count, path), reference, ROUNDING)
  })

  const others = Object.keys(DIVIDED_CASES).filter((name) => !ON_EVERY_COUNT.includes(name))
  it.each(others.map((name, k) => [name, 3 + (k % 2), LIBRARIES[k % 2]] as const))(
    'on %s, %i with %s',
    async (name, count, library) => {
      const { path, reference, summary } = await alone(DIVIDED_CASES[name])
      if (name.includes('local steps')) expect(summary.localSteps.length).toBeGreaterThan(1)
      expectSameRun(await onRanks(library, count, path), reference, ROUNDING)
    },
  )

  it('in single precision, on two threads each', async () => {
    const spec = DIVIDED_CASES['a curved body in a PML']
    // It ends while the wave is there, since what is left afterwards is little more than rounding.
    const single = { ...spec, method: { ...spec.method, precision: 'single' }, time: { end: 4 } }
    const { path, reference } = await alone(single)
    expectSameRun(await onRanks('MPICH', 2, path, '--threads', '2'), reference, 1e-4)
  })

  it('where there are more of them than cells', async () => {
    const spec = { ...DIVIDED_CASES['a lined duct between ports'] }
    const { path, reference } = await alone({ ...spec, mesh: { ...spec.mesh, cells: [1, 2] } })
    expectSameRun(await onRanks('MPICH', 4, path), reference, ROUNDING)
  })

  it('on the estimate of the error', async () => {
    const { path, summary } = await alone(discCase(2e-4), '--estimate-error')
    const { estimatedError } = readSummary(await onRanks('Open MPI', 3, path, '--estimate-error'))
    expect(estimatedError.farField / summary.estimatedError.farField).toBeCloseTo(1, 5)
    expect(estimatedError.probes.front / summary.estimatedError.probes.front).toBeCloseTo(1, 5)
    expect(estimatedError.secondSolve.steps).toBe(summary.estimatedError.secondSolve.steps)
  })
})

it('without a launcher there is one rank', async () => {
  const { summary } = await alone(discCase(5e-5), '--mpi')
  expect(summary).toMatchObject({ status: 'complete', ranks: 1 })
})

it('a rank that restarts itself under a limit on addresses keeps its line to the launcher', async () => {
  const [path, out] = [file('case.json', JSON.stringify(discCase(5e-5))), folder()]
  const limited = ['sh', '-c', 'ulimit -v 16777216 && exec "$@"', 'sh', process.execPath, script]
  const { code, stderr } = await launch('MPICH', 2, ...limited, 'run', path, '--out', out, '--mpi').done
  expect(code, stderr).toBe(0)
  expect(readSummary(out)).toMatchObject({ status: 'complete', ranks: 2 })
})
