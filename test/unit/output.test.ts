import { spawnSync } from 'node:child_process'
import { appendFileSync, existsSync, lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { hostname } from 'node:os'
import { dirname, join } from 'node:path'
import fc from 'fast-check'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { createSignal } from '../../src-solver/case/signal'
import { InputError } from '../../src-solver/errors'
import { writeAtomic, writeJson } from '../../src-solver/output/atomic'
import { findCheckpoint, readCheckpoint, removeCheckpoints, writeCheckpoint } from '../../src-solver/output/checkpoint'
import { claimResults } from '../../src-solver/output/folder'
import { isLocked } from '../../src-solver/output/lock'
import { readProbeTraces, writeProbeExports } from '../../src-solver/output/probe-exports'
import { readTable, TableWriter, writeTable } from '../../src-solver/output/table'
import { wholeOf } from '../../src-solver/run/observers/observer'
import { scratch } from '../support/scratch'

const { folder, file } = scratch()
afterEach(() => {
  vi.unstubAllEnvs()
  vi.restoreAllMocks()
})

describe('tables', () => {
  it('keep any names, and every bit of a number', () => {
    const path = join(folder(), 'table.csv')
    const name = fc.string({ unit: fc.constantFrom(...'a=+-@\'",; \t\r\né'), minLength: 1 })
    const number = fc.double().filter((value) => !Object.is(value, -0))
    const property = fc.property(name, name, number, number, (a, b, x, y) => {
      writeTable(path, [a, b], [[x, y]])
      expect(readTable(path)).toEqual({ columns: [a, b], rows: [[x, y]] })
    })
    fc.assert(property, { seed: 1, numRuns: 150 })
  })

  it('quote names and disarm formulas, and leave ordinary names alone', () => {
    const path = join(folder(), 'table.csv')
    writeTable(path, ['time', 'bow 1:scattered', 'a,"b"', '=1+1', '@x'], [[-1, 0, 0, 0, 0]])
    expect(readFileSync(path, 'utf8')).toBe(`time,bow 1:scattered,"a,""b""",'=1+1,'@x\n-1,0,0,0,0\n`)
  })

  it('ignore a torn last row, and resume from a flushed length', () => {
    const path = join(folder(), 'table.csv')
    const writer = new TableWriter(path, ['t', 'p'])
    writer.add([0, 1])
    const bytes = writer.flush()
    writer.add([1, 2])
    writer.close()
    appendFileSync(path, '2,0.1')
    expect(readTable(path).rows).toHaveLength(2)
    const resumed = new TableWriter(path, ['t', 'p'], bytes)
    resumed.add([1, 5])
    resumed.close()
    expect(readFileSync(path, 'utf8')).toBe('t,p\n0,1\n1,5\n')
    expect(() => new TableWriter(path, ['t', 'p'], 1000)).toThrow('cannot be resumed')
  })
})

it('an atomic write goes through a symbolic link', () => {
  const [target, link] = [file('case.json', 'old'), join(folder(), 'link.json')]
  symlinkSync(target, link)
  writeAtomic(link, 'new')
  expect([readFileSync(target, 'utf8'), lstatSync(link).isSymbolicLink()]).toEqual(['new', true])
})

describe('a results folder', () => {
  const withLock = (holder: object) => {
    const out = folder()
    writeJson(join(out, '.echoform-0123abcd.lock'), holder)
    return out
  }

  it('has one run at a time', () => {
    const out = join(folder(), 'new', 'folder')
    const claim = claimResults(out, {})
    expect(() => claimResults(out, { overwrite: true })).toThrow('in use by another run')
    claim.release()
    claimResults(out, {}).release()
    expect(readdirSync(out)).toEqual([])
  })

  it('is taken over from a dead process, a reused pid and a requeued job, but not from another machine', () => {
    vi.stubEnv('SLURM_JOB_ID', '7')
    vi.stubEnv('SLURM_RESTART_COUNT', '1')
    const stale = [
      { host: hostname(), pid: spawnSync(process.execPath, ['--version']).pid },
      { host: hostname(), pid: process.pid, birth: '1', keptOpen: true },
      { host: 'another-node', pid: 1, slurmJob: '7' },
    ]
    for (const out of stale.map(withLock)) {
      claimResults(out, { resume: true }).release()
      expect(readdirSync(out)).toEqual([])
    }
    expect(() => claimResults(withLock({ host: 'another-node', pid: 1 }), {})).toThrow('.lock if that run is dead')
  })

  it('asks ps about a reused pid where there is no /proc, in any time zone', () => {
    vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin')
    const out = folder()
    const claim = claimResults(out, {})
    const holder = JSON.parse(readFileSync(join(out, readdirSync(out)[0]), 'utf8'))
    expect(Date.parse(`${holder.birth} UTC`)).toBeLessThanOrEqual(Date.now() + 1000)
    vi.stubEnv('TZ', 'XYZ-9')
    expect(() => claimResults(out, {})).toThrow(/in use by another run.*folder$/)
    claim.release()
    expect(isLocked(withLock({ ...holder, birth: 'Thu Jan 1 00:00:00 2015' }))).toBe(false)
    // Version 0.1 recorded no birth there.
    expect(() => claimResults(withLock({ ...holder, birth: undefined }), {})).toThrow('.lock if that run is dead')
  })

  it('gives up earlier results only when asked, and never other files', () => {
    const out = folder()
    const others = ['mesh.vtu', 'notes.txt', 'probe-recording.wav']
    for (const name of others) writeFileSync(join(out, name), 'mine')
    claimResults(out, {}).release()
    for (const name of ['summary.json', 'field_0003.vtu', 'checkpoint.bin', 'probe-bow.wav'])
      writeFileSync(join(out, name), '')
    writeTable(join(out, 'probes.csv'), ['time', 'bow'], [])
    expect(() => claimResults(out, {})).toThrow('holds earlier results')
    claimResults(out, { resume: true }).release()
    expect(readdirSync(out)).toHaveLength(8)
    claimResults(out, { overwrite: true }).release()
    expect(readdirSync(out).sort()).toEqual(others)
  })

  it("keeps the user's own case.json, even on a resume", () => {
    expect(() => claimResults(dirname(file('case.json', '{}')), { resume: true })).toThrow('holds case.json')
  })

  it('is bad input where it cannot be written', () => {
    const plain = file('plain', '')
    for (const out of [plain, join(plain, 'below')]) {
      expect(() => claimResults(out, {})).toThrow(InputError)
      expect(() => claimResults(out, {})).toThrow(`cannot write ${out}`)
    }
  })

  it('is bad input under /proc', () => {
    expect(() => claimResults('/proc/no/such/folder', {})).toThrow(InputError)
    expect(() => claimResults('/proc/no/such/folder', {})).toThrow('cannot write /proc/no/such/folder')
  })
})

describe('checkpoints', () => {
  const twoCheckpoints = () => {
    const out = folder()
    for (const step of [1, 2]) {
      const state = new Float64Array(new SharedArrayBuffer(24), 8).fill(step)
      writeCheckpoint(out, { fingerprint: 'case', meta: { step }, arrays: { state, none: new Float64Array() } })
    }
    return out
  }

  it('come back as written, for the same case only', () => {
    const out = twoCheckpoints()
    const found = findCheckpoint(out, 'case')
    expect(found).toMatchObject({ meta: { step: 2 }, warnings: [] })
    const arrays = []
    readCheckpoint(found, ({ state, none }) => arrays.push(wholeOf(state), wholeOf(none)))
    expect(arrays).toEqual([Float64Array.of(2, 2), new Float64Array()])
    expect(() => findCheckpoint(out, 'other')).toThrow('has changed')
    removeCheckpoints(out)
    expect(findCheckpoint(out, 'case')).toBeUndefined()
  })

  it('fall back to the one before, whichever byte is changed or cut off', () => {
    const out = twoCheckpoints()
    const newest = join(out, 'checkpoint.bin')
    const intact = readFileSync(newest)
    for (let at = 0; at < intact.length; at++) {
      for (const damaged of [intact.map((byte, i) => (i === at ? byte ^ 1 : byte)), intact.subarray(0, at)]) {
        writeFileSync(newest, damaged)
        expect(findCheckpoint(out, 'case')).toMatchObject({
          meta: { step: 1 },
          warnings: [expect.stringContaining('damaged')],
        })
      }
    }
    expect(existsSync(newest)).toBe(false)
    writeFileSync(join(out, 'checkpoint.previous.bin'), 'rubbish')
    expect(() => findCheckpoint(out, 'case')).toThrow('every checkpoint here is damaged')
  })
})

it('probe exports hold the exact spectrum of a Ricker pulse, and the pulse as sound', () => {
  const out = folder()
  const { value } = createSignal({ type: 'ricker', frequency: 1000 }, '.')
  const rows = Array.from({ length: 400 }, (_, step) => step * 1.3e-5).map((t) => [t, 8 * value(t), 4 * value(t)])
  writeTable(join(out, 'probes.csv'), ['time', '../a', '..\\A'], rows)
  writeProbeExports(out, readProbeTraces(out), { wav: true, maxFrequency: 3000 })

  const spectra = readTable(join(out, 'spectra.csv'))
  expect(spectra.rows.at(-1)?.[0]).toBeGreaterThanOrEqual(3000)
  for (const [frequency, amplitude] of spectra.rows) {
    const x = (frequency / 1000) ** 2
    expect(amplitude).toBeCloseTo((16 * x * Math.exp(-x)) / (Math.sqrt(Math.PI) * 1000), 10)
  }
  for (const [name, level] of [
    ['probe-_a.wav', 0.9],
    ['probe-_A-2.wav', 0.45],
  ] as const) {
    const sound = createSignal({ type: 'samples', file: name }, out)
    for (const [time] of rows) expect(sound.value(time)).toBeCloseTo(level * value(time), 2)
  }
})
