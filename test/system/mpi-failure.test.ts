import { execFileSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { isLocked } from '../../src-solver/output/lock'
import { readSummary } from '../../src-solver/output/results'
import { commandLine, discCase } from '../support/cli'
import { expectSameRun } from '../support/divided-cases'
import { errorsIn, expectAllEnded, launch, LIBRARIES, LONG_CASE, underWay } from '../support/mpi'
import { scratch } from '../support/scratch'

const { script, succeed } = commandLine()
const { folder, file } = scratch()
const [short, long] = [file('case.json', JSON.stringify(discCase(5e-5))), file('case.json', LONG_CASE)]
const reference = folder()
beforeAll(() => succeed('run', long, '--out', reference, '--threads', '1'))
afterEach(() => vi.unstubAllEnvs())

const run = (path: string, out: string, ...flags: string[]) => [
  process.execPath,
  script,
  'run',
  path,
  '--out',
  out,
  ...flags,
]

async function expectOneError({ done }: ReturnType<typeof launch>, exitCode: number, message: RegExp) {
  const { code, stdout, stderr } = await done
  expect({ code, stdout, errors: errorsIn(stderr) }, stderr).toEqual({
    code: exitCode,
    stdout: '',
    errors: [expect.stringMatching(message)],
  })
}

describe.each(LIBRARIES)('with %s', (library) => {
  it('bad input gives one message, whether all ranks meet it or one', async () => {
    const bad = file('bad.json', JSON.stringify({ ...discCase(5e-5), materials: { medium: 'watr' } }))
    const out = folder()
    await expectOneError(launch(library, 3, ...run(bad, out, '--mpi')), 2, /bad\.json:1: materials/)
    const lastRank = [':', '-n', '1', ...run('absent.json', out, '--mpi')]
    await expectOneError(launch(library, 2, ...run(short, out, '--mpi'), ...lastRank), 2, /absent\.json: no such file/)
    expect(readdirSync(out)).toEqual([])
  })

  it('a full disk ends all', async () => {
    const out = folder()
    execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=200k', 'tmpfs', out])
    onTestFinished(() => void execFileSync('umount', [out]))
    await expectOneError(launch(library, 3, ...run(short, out, '--mpi')), 1, /cannot write .*the disk is full/)
    expect(isLocked(out)).toBe(false)
  })

  it('a run outlives a failing rank, killed ones and a stop, on other counts each time', async () => {
    const out = folder()
    const fault = `data:text/javascript,process.on('SIGUSR2',()=>{throw(Error('a_fault'))})`
    const [node, ...args] = run(long, out, '--mpi', '--resume', '--threads', '2')
    const failing = launch(library, 2, node, '--import', fault, ...args)
    process.kill((await underWay(out)).others[0], 'SIGUSR2')
    await expectOneError(failing, 1, /a_fault/)
    expect(readSummary(out)).toMatchObject({ status: 'failed', error: expect.stringContaining('a_fault') })
    expect(readdirSync(out).filter((name) => name.endsWith('.lock'))).toEqual([])

    const carryOn = async (count: number) => {
      const started = launch(library, count, ...run(long, out, '--mpi', '--resume'))
      await expect.poll(() => readSummary(out)?.ranks, { timeout: 60_000 }).toBe(count)
      expect(readSummary(out).resumedFromStep).toBeGreaterThan(0)
      return { ...started, ...(await underWay(out)) }
    }
    for (const [count, victim] of [
      [4, 'another'],
      [3, 'root'],
    ] as const) {
      const { done, root, others } = await carryOn(count)
      expect(others).toHaveLength(count - 1)
      process.kill(victim === 'root' ? root : others[1], 'SIGKILL')
      expect((await done).code).not.toBe(0)
      await expectAllEnded(out)
    }

    const { child, done } = await carryOn(2)
    // Open MPI's mpiexec answers TERM by killing its ranks within a second.
    child.kill(library === 'MPICH' ? 'SIGTERM' : 'SIGUSR1')
    const { code, stderr } = await done
    expect([code, stderr.match(/^Stopped at a checkpoint/gm)?.length]).toEqual([library === 'MPICH' ? 143 : 138, 1])
    const { steps } = readSummary(out)
    expect(await succeed('run', long, '--out', out, '--resume')).toMatchObject({ resumedFromStep: steps, ranks: 1 })
    expectSameRun(out, reference, 1e-9)
  })
})

it.each([
  [[], 1],
  [['--no-mpi'], 0],
])('without --mpi each process has a run of its own: %j', async (flags, warnings) => {
  const out = folder()
  const apart = ['sh', '-c', 'exec "$@" --out "$0/$PMI_RANK"', out, process.execPath, script, 'run', short, ...flags]
  const { code, stderr } = await launch('MPICH', 2, ...apart).done
  expect([code, stderr.split('started 2 processes: add --mpi').length - 1]).toEqual([0, warnings])
  expect(['0', '1'].map((name) => readSummary(join(out, name))?.status)).toEqual(['complete', 'complete'])
})

it.each([
  ['MPICH', '/absent/libmpi.so', /ECHOFORM_MPI_LIBRARY names no MPI library.*absent/],
  ['Open MPI', 'libm.so.6', /neither MPICH's interface nor Open MPI's/],
  ['Open MPI', 'libmpich.so.12', /mpiexec started 2 processes, but MPICH's libmpich.so.12 sees 1/],
  ['MPICH', 'libmpi.so.40', /mpiexec started 2 processes, but Open MPI's libmpi.so.40 sees 1/],
] as const)('under the mpiexec of %s, the library %s is refused', async (launcher, name, message) => {
  const out = folder()
  vi.stubEnv('ECHOFORM_MPI_LIBRARY', name)
  await expectOneError(launch(launcher, 2, ...run(short, out, '--mpi')), 2, message)
  expect(readdirSync(out)).toEqual([])
})

it('a missing library is named', async () => {
  // In a mount namespace of the ranks' own, an empty file covers it.
  const hide = 'mount --bind /dev/null "$(ldconfig -p | sed -n "s/.*libmpich.so.12 .*=> //p")" && exec "$@"'
  const hidden = ['unshare', '--mount', 'sh', '-c', hide, 'sh', ...run(short, folder(), '--mpi')]
  await expectOneError(launch('MPICH', 2, ...hidden), 2, /found no library of MPICH.*Load your cluster's MPI module/)
})
