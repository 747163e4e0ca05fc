import { execFile, execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { median } from 'd3-array'
import { readResults } from '../../../src-solver/output/results'

export const here = fileURLToPath(new URL('.', import.meta.url))
export const work = mkdtempSync(join(tmpdir(), 'echoform-bench-'))
process.once('exit', () => rmSync(work, { recursive: true, force: true }))

const native = join(work, 'native-stage')
execFileSync(process.env.CC ?? 'cc', [
  '-O3',
  '-march=native',
  '-ffast-math',
  join(here, '../native-stage.c'),
  '-o',
  native,
])
const baseline = () => Number(execFileSync(native, { encoding: 'utf8' })) * 1e-9

/** The command that runs child.cjs. */
export const runtime = { command: [process.execPath, join(here, 'child.cjs')] }

let count = 0

/** A case to solve in a process of its own: that process's environment, and what it leaves. */
function job(spec, threads, flags = []) {
  const [file, out, peakFile] = ['.json', '', '.peak'].map((ending) => join(work, `run-${count}${ending}`))
  count++
  writeFileSync(file, JSON.stringify(spec))
  const dist = new URL('../../../dist/', import.meta.url).href
  const env = { ...process.env, ECHOFORM_JOB: JSON.stringify({ dist, file, out, threads, flags, peakFile }) }
  const collect = () => {
    const { summary, probes, farField } = readResults(out)
    rmSync(out, { recursive: true })
    return {
      ...summary,
      trace: probes.rows,
      farField,
      peakBytes: Math.max(...readFileSync(peakFile, 'utf8').split('\n').map(Number)),
    }
  }
  return { env, collect }
}

/** Solves a case. `unit` is the baseline in seconds: its mean right before and after. */
export function measure(spec, threads = 1) {
  const { env, collect } = job(spec, threads)
  const before = baseline()
  const started = performance.now()
  execFileSync(runtime.command[0], runtime.command.slice(1), { env, stdio: 'pipe' })
  const wall = (performance.now() - started) / 1000
  const unit = (before + baseline()) / 2
  return { ...collect(), unit, wall }
}

/** Solves a case on ranks of one thread each, with the peak memory of the largest. */
export function measureOnRanks(spec, ranks) {
  const { env, collect } = job(spec, 1, ['--mpi'])
  const [launcher, ...flags] = (process.env.MPIEXEC ?? 'mpiexec.mpich -launcher fork -hosts 127.0.0.1').split(' ')
  execFileSync(launcher, [...flags, '-n', String(ranks), ...runtime.command], { env, stdio: 'pipe' })
  return collect()
}

/** Solves a case twice at the same time, on one thread each. */
export async function measureSideBySide(spec) {
  const jobs = [job(spec, 1), job(spec, 1)]
  await Promise.all(jobs.map(({ env }) => promisify(execFile)(runtime.command[0], runtime.command.slice(1), { env })))
  return jobs.map(({ collect }) => collect())
}

export const readCase = (file) => JSON.parse(readFileSync(join(here, file), 'utf8'))

export const rounds = (count, round) => Array.from({ length: count }, round)

export const figure = (value) =>
  value >= 1e5 || value < 1e-2 ? value.toExponential(2) : String(Number(value.toPrecision(3)))

/** Prints a figure against its target, such as `{ most: 1.25 }`. A miss fails the command. */
export function report(name, value, { most = Infinity, least = -Infinity } = {}, detail = '') {
  const target = most < Infinity ? `≤ ${most}` : least > -Infinity ? `≥ ${least}` : ''
  const met = value <= most && value >= least
  if (!met) process.exitCode = 1
  console.log(
    `${name.padEnd(58)} ${figure(value).padStart(9)}  ${target.padEnd(10)} ${target && (met ? 'met   ' : 'MISSED')} ${detail}`,
  )
}

/** Reports the median over some runs, and their range. */
export function reportMedian(name, runs, of, target = {}, detail = '') {
  const values = runs.map(of)
  const range = `${figure(Math.min(...values))} to ${figure(Math.max(...values))}`
  report(name, median(values), target, detail ? `${range}; ${detail}` : range)
}
