import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { afterEach, expect, it, vi } from 'vitest'
import { writeAtomic } from '../../src-solver/output/atomic'
import { findCheckpoint, removeCheckpoints, writeCheckpoint } from '../../src-solver/output/checkpoint'
import { claimResults } from '../../src-solver/output/folder'
import { readSeries } from '../../src-solver/output/vtk/read'
import { FieldSeries } from '../../src-solver/output/vtk/series'
import { bentBox, sampledField } from '../support/sampled-field'
import { scratch } from '../support/scratch'

vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>()
  return { ...fs, renameSync: vi.fn(fs.renameSync), rmSync: vi.fn(fs.rmSync) }
})

const { folder, file } = scratch()
afterEach(() => {
  vi.resetAllMocks()
  vi.restoreAllMocks()
})

/** Every rename and removal is refused so many times before it goes through. */
function scanner(platform: string, code: string, refusals: number) {
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform)
  for (const [syscall, mock] of Object.entries({ rename: vi.mocked(renameSync), unlink: vi.mocked(rmSync) })) {
    const real = mock.getMockImplementation()
    let calls = 0
    mock.mockImplementation((...args) => {
      // Node itself repeats the removal of a folder.
      if (!args[1]?.recursive && ++calls % (refusals + 1)) throw Object.assign(new Error(code), { code, syscall })
      return real(...args)
    })
  }
}

it.each([
  ['win32', 'EPERM'],
  ['win32', 'EACCES'],
  ['win32', 'EBUSY'],
  ['linux', 'EBUSY'],
])('on %s, writing and clearing results outlasts %s', (platform, code) => {
  const out = folder()
  scanner(platform, code, 2)
  const claim = claimResults(out, {})
  const series = new FieldSeries(out, { cells: 'linear' })
  for (const step of [1, 2]) {
    series.add(sampledField(bentBox(2, 1), 1, { pressure: () => 1 }, step))
    writeCheckpoint(out, { fingerprint: 'case', meta: step, arrays: {} })
  }
  expect([readSeries(out).length, findCheckpoint(out, 'case')?.meta]).toEqual([2, 2])
  removeCheckpoints(out)
  claim.release()
  claimResults(out, { overwrite: true }).release()
  expect(readdirSync(out)).toEqual([])
})

it('a file that is held for over a minute keeps its contents, and the error says why', () => {
  const path = file('probes.csv', 'old')
  scanner('win32', 'EPERM', Infinity)
  vi.mocked(rmSync).mockReset()
  let now = 0
  vi.spyOn(Date, 'now').mockImplementation(() => (now += 25_000))
  expect(() => writeAtomic(path, 'new')).toThrow(`cannot write ${path}: another program holds it open`)
  expect(renameSync).toHaveBeenCalledTimes(3)
  expect([readdirSync(dirname(path)), readFileSync(path, 'utf8')]).toEqual([['probes.csv'], 'old'])
})

it.each([
  ['linux', 'plain', 'no permission'],
  ['win32', 'folder', 'a folder of that name'],
])('on %s, a refusal that will last is not waited for', (platform, name, cause) => {
  const out = folder()
  mkdirSync(join(out, 'folder'))
  scanner(platform, 'EPERM', Infinity)
  vi.mocked(rmSync).mockReset()
  expect(() => writeAtomic(join(out, name), 'new')).toThrow(cause)
  expect(renameSync).toHaveBeenCalledTimes(1)
})
