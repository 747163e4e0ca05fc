import { existsSync, readdirSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import { beforeAll, expect, it } from 'vitest'
import { readResults } from '../../src-solver/output/results'
import { commandLine, discCase, expectSameResults, startProcess, until } from '../support/cli'
import { expectValidPart, hasCheckpoint } from '../support/results'
import { scratch } from '../support/scratch'

const { script, start, echoform, succeed } = commandLine()
const { folder, file } = scratch()
const END = 1.2e-3
const path = file('case.json', JSON.stringify(discCase(END)))
const reference = folder()
let steppingMs: number

beforeAll(async () => {
  steppingMs = 1000 * (await succeed('run', path, '--out', reference, '--threads', '1')).seconds.stepping
})

/** Starts or resumes the run, and returns once it has taken a step. */
async function stepping(out: string) {
  const run = start('run', path, '--out', out, '--resume', '--threads', '1')
  const stepped = new Promise((resolve) => run.child.stderr.on('data', (text) => /% +step/.test(text) && resolve(text)))
  await Promise.race([stepped, run.done])
  return run
}

it('survives kills at random moments, and ends identical to an unbroken run', async () => {
  const out = folder()
  for (const percent of fc.sample(fc.noBias(fc.nat(15)), { seed: 7, numRuns: 6 })) {
    const { child, done } = await stepping(out)
    await until(() => hasCheckpoint(out) || child.exitCode !== null)
    await sleep((percent / 100) * steppingMs)
    child.kill('SIGKILL')
    await done
    expectValidPart(out, reference)
  }
  expect((await succeed('run', path, '--out', out, '--resume', '--threads', '2')).resumedFromStep).toBeGreaterThan(0)
  expectSameResults(out, reference)
})

it('stops at a checkpoint on a signal, refuses rivals and changes, and falls back from a damaged checkpoint', async () => {
  const out = folder()
  for (const [signal, code] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const) {
    const { child, done } = await stepping(out)
    child.kill('SIGSTOP')
    const rival = await echoform('run', path, '--out', out, '--overwrite')
    child.kill(signal)
    child.kill('SIGCONT')
    expect(rival).toMatchObject({ code: 2, stderr: expect.stringContaining('in use by another run') })
    expect(await done).toMatchObject({ code, stderr: expect.stringContaining('--resume') })
    expect(readResults(out)).toMatchObject({ summary: { status: 'stopped' }, resumable: true })
  }
  const changed = file('case.json', JSON.stringify({ ...discCase(END), materials: { '*': 'water', body: 'acetone' } }))
  expect(await echoform('run', changed, '--out', out, '--resume')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('another case'),
  })

  truncateSync(join(out, 'checkpoint.bin'), 5000)
  const { resumedFromStep, warnings } = await succeed('run', path, '--out', out, '--resume')
  expect(resumedFromStep).toBeGreaterThan(0)
  expect(warnings.join()).toContain('damaged')
  expectSameResults(out, reference)
})

it('fails cleanly when a file cannot grow, and goes on once it can', async () => {
  const out = folder()
  const limited = ['-c', 'ulimit -f 64 && exec "$@"', 'sh', process.execPath, script, 'run', path, '--out', out]
  expect(await startProcess('sh', limited).done).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: cannot write .*larger than/m),
  })
  expect(readdirSync(out).filter((name) => name.startsWith('.'))).toEqual([])
  expect(readResults(out).summary.status).toBe('failed')
  expectValidPart(out, reference)
  await succeed('run', path, '--out', out, '--resume')
  expectSameResults(out, reference)
  expect(existsSync(join(out, 'checkpoint.bin'))).toBe(false)
})
