import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { checkCase, loadCase, readResults, Run, runCase, runSweep } from '../../src-solver'
import { settle } from '../../src-solver/model/automatic/settle'
import { automaticCase, judgeChoice } from '../support/automatic'
import { scratch } from '../support/scratch'
import { probesAt, PULSE, unitCase } from '../support/solve'

const { folder } = scratch()
const box = { shape: 'box', min: [0, 0], max: [3, 0.5] }
const duct = {
  version: 2,
  mesh: box,
  boundaries: { '*': { type: 'rigid' }, xmin: { type: 'velocity', signal: PULSE }, xmax: { type: 'absorbing' } },
  probes: probesAt([[2.5, 0.2]]),
  time: { end: 5 },
}
const disc = {
  version: 2,
  mesh: { shape: 'disc', radius: 0.3, interior: 'void' },
  boundaries: { body: { type: 'rigid' } },
  incident: { direction: [1, 0], signal: PULSE },
  farField: { frequencies: [1] },
}
const chosenFor = (spec) => settle(unitCase(spec)).chosen

describe('the schema', () => {
  test('leaves the method open in version 2, and has degree 5 in version 1', () => {
    expect(unitCase(disc).case.method).toEqual({ degree: 'auto', coupling: 'hybrid', interface: 'physical' })
    expect(unitCase({ ...disc, version: 1 }).case.method).toMatchObject({ degree: 5, precision: 'double' })
    expect(chosenFor({ ...disc, version: 1 })).toBeUndefined()
  })

  test('names what is wrong', () => {
    expect(() => unitCase({ ...duct, version: 1 })).toThrow(/mesh\.cells.*missing.*"auto"/)
    expect(() => unitCase({ ...duct, method: { degree: 'high' } })).toThrow(/method\.degree.*whole number or "auto"/)
    expect(() => unitCase({ ...duct, method: { degree: 17 } })).toThrow(/method\.degree.*at most 16/)
    expect(() => chosenFor({ ...duct, mesh: { ...box, max: [3, 0] } })).toThrow(/mesh\.max.*above min/)
  })
})

describe('the choice', () => {
  test('keeps what the case gives', () => {
    const method = { form: 'two-point', precision: 'double', integrator: 'rk7', tolerance: 0.02 }
    const given = { mesh: { ...box, cells: [9, 2] }, method, time: { longestStep: 0.003 } }
    expect(chosenFor({ ...duct, ...given })).toMatchObject({ ...method, cells: [9, 2], longestStep: 0.003 })
    expect(chosenFor({ ...duct, method: { degree: 3 } })).toMatchObject({ degree: 3, form: 'adjoint' })
  })

  test('is a lower degree on a finer mesh, and a higher one for a tighter tolerance', () => {
    const on = (count, tolerance) =>
      chosenFor({ ...duct, mesh: { ...box, cells: [6 * count, count] }, method: { tolerance } })
    expect(on(30, 0.01)).toMatchObject({ degree: 2, precision: 'single' })
    expect(on(1, 0.01).degree).toBeGreaterThan(4)
    expect(on(1, 1e-6).degree).toBeGreaterThan(on(1, 0.01).degree + 2)
    expect(on(1, 1e-6).precision).toBe('double')
  })

  test('sizes cells for the frequencies that are asked for, unless the pulse is', () => {
    const large = { ...disc, mesh: { ...disc.mesh, radius: 3 } }
    const [spectral, traced] = [{}, { probes: probesAt([[-3.5, 0]]) }].map((more) => chosenFor({ ...large, ...more }))
    expect(spectral.pointsPerWavelength).toBeLessThan(0.7 * traced.pointsPerWavelength)
  })

  test('is reported, and warned of where no degree will do', async () => {
    const { chosen, warnings } = await checkCase(unitCase({ ...duct, mesh: { ...box, cells: [1, 1] } }))
    expect(chosen.cells).toEqual([1, 1])
    expect(warnings.join()).toMatch(/under-resolved for a tolerance of 0.01/)
  })
})

test.each([2, 5, 7, 16, 22])('random case %i meets its tolerance, with no warning', async (index) => {
  const { spec, tolerance } = automaticCase(index)
  const { summary, worst } = await judgeChoice(spec, folder())
  expect(worst).toBeLessThan(tolerance)
  expect(summary.warnings).toEqual([])
})

describe('a run', () => {
  async function stopped(loaded) {
    const out = folder()
    const run = await Run.open(loaded, { out, threads: 1 })
    run.advance({ steps: 20 })
    await run.close()
    return out
  }

  test('resumes on what an earlier release chose', async () => {
    const chosen = {
      degree: 3,
      form: 'adjoint',
      precision: 'double',
      integrator: 'rk4',
      tolerance: 0.01,
      cells: [20, 1],
    }
    const earlier = settle(unitCase(duct), undefined, undefined, chosen).loaded
    const out = await stopped(earlier)
    const file = join(out, 'summary.json')
    writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), chosen }))
    expect(await runCase(unitCase(duct), { out, resume: true })).toMatchObject({ resumedFromStep: 20, chosen })
    const whole = folder()
    await runCase(earlier, { out: whole })
    expect(readResults(out).probes).toEqual(readResults(whole).probes)
  })

  test('resumes from its own case.json, which leaves nothing open, and estimates its error', async () => {
    const out = await stopped(unitCase(disc))
    const ran = loadCase(join(out, 'case.json'))
    const summary = await runCase(ran, { out, resume: true, estimateError: true })
    expect(summary).toMatchObject({ resumedFromStep: 20, chosen: { degree: ran.case.method.degree }, warnings: [] })
    expect(summary.estimatedError.farField).toBeLessThan(0.01)
  })

  test('is swept over the angle and the tolerance', async () => {
    const axes = [
      { key: 'method.tolerance', values: [0.03, 0.003] },
      { key: 'angle', values: [0, 30] },
    ]
    const out = folder()
    const { members } = await runSweep(unitCase(disc), { out, axes, threads: 1 })
    expect(members.map(({ name }) => readResults(join(out, name)).summary.chosen.degree)).toEqual([4, 4, 5, 5])
  })
})
