import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'csv-parse/sync'
import { afterEach, beforeAll, expect, it, vi } from 'vitest'
import { parseCase } from '../../src-solver/case/load'
import * as system from '../../src-solver/model/free-memory'
import { readResults, readSummary, SECOND_SOLVE_FOLDER } from '../../src-solver/output/results'
import { runCase } from '../../src-solver/run-case'
import { readSweep } from '../../src-solver/sweep/collect'
import { runSweep } from '../../src-solver/sweep/run'
import { commandLine, discCase, expectSameResults, until } from '../support/cli'
import { hasCheckpoint } from '../support/results'
import { scratch } from '../support/scratch'

const { start, echoform, succeed } = commandLine()
const { folder, file } = scratch()
const small = discCase(2e-4, { snapshots: 0, checkpointSeconds: 0.02 })
const spec = { ...small, mesh: { ...small.mesh, cellSize: 0.02 }, method: { degree: 4 } }
const path = file('case.json', JSON.stringify(spec))
const run = (out: string, ...flags: string[]) => ['run', path, '--out', out, '--threads', '1', ...flags]
const reference = folder()
let printed: string

const figuresIn = (out: string) => ({ ...readSummary(out)?.estimatedError, secondSolve: undefined })

beforeAll(async () => {
  printed = (await echoform(...run(reference, '--estimate-error'))).stderr
})
afterEach(() => vi.restoreAllMocks())

it('prints the figures, and stores the error of every value', () => {
  expect(printed).toMatch(/degree 6.*\n +Far field +[\d.]+%.*\n +Probe front +[\d.]+%\n +Probe front:scattered/)
  const results = readResults(reference)
  expect(Object.keys(results.summary.estimatedError.maps)).toEqual(['peak_pressure', 'amplitude_40000Hz'])
  for (const [values, errors] of [
    [results.probes, results.probeErrors],
    [results.spectra, results.spectrumErrors],
    [results.farField, results.farFieldErrors],
  ]) {
    expect(errors.rows.map(([first]) => first)).toEqual(values.rows.map(([first]) => first))
  }
  const norm = ({ rows }, column) => Math.hypot(...rows.map((row) => row[column]))
  const { front } = results.summary.estimatedError.probes
  expect(norm(results.probeErrors, 1) / norm(results.probes, 1) / front).toBeCloseTo(1, 1)
  // Parseval's theorem, less the part of the error that lies above the band.
  expect(norm(results.spectrumErrors, 1) / norm(results.spectra, 1) / front).toBeGreaterThan(0.3)
  expect(norm(results.spectrumErrors, 1) / norm(results.spectra, 1) / front).toBeLessThan(1.1)
})

it('adds the estimate to a complete run, through Ctrl-C and a kill, and loses nothing', async () => {
  const out = folder()
  const second = join(out, SECOND_SOLVE_FOLDER)
  const plain = await succeed(...run(out))
  const resume = run(out, '--resume', '--estimate-error')

  const interrupted = start(...resume)
  interrupted.child.stderr.on('data', (text) => /Solving again/.test(text) && interrupted.child.kill('SIGINT'))
  expect(await interrupted.done).toMatchObject({ code: 130, stderr: expect.stringContaining('are complete') })
  expect([readSummary(out), hasCheckpoint(second)]).toEqual([plain, true])

  const killed = start(...resume)
  await until(() => existsSync(join(second, 'checkpoint.previous.bin')) || killed.child.exitCode !== null)
  killed.child.kill('SIGKILL')
  await killed.done

  const summary = await succeed(...resume)
  expect(figuresIn(out)).toEqual(figuresIn(reference))
  expectSameResults(out, reference)
  expect(await succeed(...resume)).toEqual(summary)
})

it('starts a damaged second solve again, and clears its files on overwriting', async () => {
  const out = folder()
  const loaded = parseCase(spec, '.')
  const stopped = async () => {
    const stop = new AbortController()
    await runCase(loaded, {
      out,
      overwrite: true,
      estimateError: true,
      signal: stop.signal,
      onSecondSolve: () => stop.abort(),
    })
    return join(out, SECOND_SOLVE_FOLDER, 'checkpoint.bin')
  }
  writeFileSync(await stopped(), 'damaged')
  await runCase(loaded, { out, resume: true, estimateError: true })
  expect(figuresIn(out)).toEqual(figuresIn(reference))

  expect(existsSync(await stopped())).toBe(true)
  await runCase(loaded, { out, overwrite: true })
  expect(readdirSync(out).filter((name) => /error|second/.test(name))).toEqual([])
})

it('goes down in degree where a higher one would not fit, and keeps the results where none would', async () => {
  const room = (degree: number) =>
    parseCase(
      {
        version: 1,
        mesh: { shape: 'box', min: [0, 0, 0], max: [1, 1, 1], cells: [8, 8, 8] },
        materials: { '*': 'air' },
        boundaries: { '*': { type: 'rigid' }, xmin: { type: 'velocity', signal: { type: 'ricker', frequency: 400 } } },
        probes: [{ name: 'near', position: [0.1, 0.5, 0.5] }],
        method: { degree },
        time: { end: 3e-3 },
        output: { snapshots: 0 },
      },
      '.',
    )
  vi.spyOn(process.memoryUsage, 'rss').mockReturnValue(0)
  const limitTo = ({ memoryBytes }) => void vi.spyOn(system, 'freeMemory').mockReturnValue(memoryBytes + 1)
  const { estimatedError } = await runCase(room(3), { out: folder(), estimateError: true, onStart: limitTo })
  expect(estimatedError).toMatchObject({ secondSolve: { degree: 2 }, notes: [expect.stringContaining('memory')] })

  const out = folder()
  const failing = runCase(room(1), { out, estimateError: true, onStart: limitTo })
  await expect(failing).rejects.toThrow('the results are complete, but their error could not be estimated')
  expect(readSummary(out)?.status).toBe('complete')
})

it('refuses a case with nothing to compare before it solves it', async () => {
  const out = folder()
  const bare = parseCase({ ...spec, probes: [], farField: undefined, output: {} }, '.')
  await expect(runCase(bare, { out, estimateError: true })).rejects.toThrow('add a probe')
  expect(readdirSync(out)).toEqual([])
})

it('estimates the members of a sweep, those that are complete already included', async () => {
  const out = folder()
  const axes = [{ key: 'angle', values: [0] }]
  await runSweep(parseCase(spec, '.'), { out, axes })
  await runSweep(parseCase(spec, '.'), { out, axes, estimateError: true, signal: AbortSignal.abort() })
  expect(readSweep(out)).toMatchObject({ members: [{ state: 'stopped' }], table: { rows: { length: 2 } } })

  await succeed('sweep', path, '--out', out, '--angles', '0,90', '--jobs', '2', '--estimate-error')
  const rows = parse(readFileSync(join(out, 'sweep.csv')), { columns: true, cast: true })
  const { farFieldByFrequency, probes } = figuresIn(reference)
  expect(rows[1]).toMatchObject({ far_field_error: farFieldByFrequency[1].error, 'front:error': probes.front })
  expect(rows[3].far_field_error).toBeGreaterThan(0)
})
