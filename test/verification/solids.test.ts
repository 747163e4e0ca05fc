import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import Complex from 'complex.js'
import { expect, test } from 'vitest'
import { parseCase } from '../../src-solver/case/load'
import { createSignal } from '../../src-solver/case/signal'
import { caseMesh } from '../../src-solver/model/case-mesh'
import { buildModel } from '../../src-solver/model/model'
import { problemOf } from '../../src-solver/model/problem'
import { readResults } from '../../src-solver/output/results'
import { readSnapshot } from '../../src-solver/output/vtk/read'
import { runCase } from '../../src-solver/run-case'
import { discretise } from '../../src-solver/scheme/discretise'
import { roundBodyOf } from '../../src-solver/verify/exact-far-field'
import { elasticModes, PART } from '../../src-solver/verify/exact/elastic-modes'
import { nearField } from '../../src-solver/verify/exact/series'
import { transform } from '../../src-solver/verify/exact/traces'
import { column, farFieldError, traceError } from '../../src-solver/verify/examples/errors'
import { solve as solveCase } from '../../src-solver/verify/examples/solve'
import { runInto } from '../support/cut-cases'
import { expectAgreement } from '../support/kernel-comparison'
import { scratch } from '../support/scratch'
import { errorLevel, PULSE, solve, unitCase } from '../support/solve'
import { largestGain, STEEL_IN_AIR, steelInAir } from '../support/steel-in-air'

const { folder } = scratch()
const WATER = { density: 1, soundSpeed: 1 }
const ROCK = { density: 2.5, soundSpeed: 2, shearSpeed: 1.1 }
const RESIN = { density: 1.2, soundSpeed: 1.7, shearSpeed: 0.9, lossFactor: 0.15 }

const SHELLED = { shape: 'disc', radius: 0.4, shells: [0.15] }
const SURFACES = [
  { shape: 'disc', radius: 0.4, name: 'shell1' },
  { shape: 'disc', radius: 0.25, name: 'body' },
]
const coated = (mesh) => ({
  mesh,
  materials: { medium: WATER, shell1: RESIN, body: ROCK },
  incident: { direction: [1, 0], signal: { type: 'ricker', frequency: 0.6, delay: 3 } },
  probes: [{ name: 'coat', position: [0.18, 0.24] }],
  time: { end: 9 },
})

test.each([
  ['curved', SHELLED],
  ['cut', { surfaces: SURFACES }],
])('the velocity and stress in a lossy coat on a solid core are those of the series, on %s cells', async (_, mesh) => {
  const { solidProbes, probes, case: spec } = await solve(coated(mesh))
  const [frequency, radius, cosine, sine] = [0.8, 0.3, 0.6, 0.8]
  const times = column(probes, 'time')
  const signal = createSignal(spec.incident.signal, '.')
  const spectrumOf = (values) =>
    transform(times, values, frequency).div(transform(times, times.map(signal.value), frequency))
  const sumOf = (weights) =>
    Object.entries(weights).reduce(
      (sum, [name, weight]) => sum.add(spectrumOf(column(solidProbes, `coat:${name}`)).mul(weight)),
      Complex.ZERO,
    )
  const computed = {
    pressure: spectrumOf(column(probes, 'coat')),
    radialVelocity: sumOf({ velocity_x: cosine, velocity_y: sine }),
    radialStress: sumOf({ stress_xx: cosine ** 2, stress_yy: sine ** 2, stress_xy: 2 * cosine * sine }),
  }
  const { partAt } = elasticModes(roundBodyOf(unitCase(coated(SHELLED)).case), frequency, 16)
  // The loss is fitted to 1% of itself, and its dispersion to 2%.
  for (const [name, value] of Object.entries(computed))
    expect(
      value
        .div(nearField(2, partAt(PART[name], radius), cosine))
        .sub(1)
        .abs(),
      name,
    ).toBeLessThan(5e-3)
})

const BAR = {
  whole: { shape: 'box', min: [-1, -0.2], max: [1, 0.2], cells: [8, 1] },
  cut: { surfaces: [{ shape: 'rectangle', size: [2, 0.4] }], domain: 'inside' },
  solid: { shape: 'box', min: [-1, -0.2, -0.1], max: [1, 0.2, 0.1], cells: [8, 1, 1] },
}
const WALLS = { yielding: { type: 'impedance', reflection: -0.4 } }
const bar = (mesh, end) => ({
  mesh,
  materials: { '*': ROCK },
  boundaries: {
    '*': { type: 'rigid', sliding: true },
    xmin: { type: 'velocity', signal: PULSE },
    xmax: WALLS[end] ?? { type: end },
  },
  probes: [{ name: 'a', position: [0.3, 0.05, 0].slice(0, mesh.cells?.length ?? 2) }],
  time: { end: 2.6 },
})

test.each([
  ['whole', 'soft', -1],
  ['solid', 'rigid', 1],
  ['cut', 'soft', -1],
  ['cut', 'rigid', 1],
  ['cut', 'absorbing', 0],
  ['whole', 'yielding', -0.4],
  ['cut', 'yielding', -0.4],
])('a piston sends a plane wave between sliding walls, on %s cells to a %s end', async (kind, end, reflection) => {
  const { solidProbes } = await solve(bar(BAR[kind], end))
  const pulse = createSignal(PULSE, '.').value
  const waves = (sign) => (time) =>
    [0, 1].reduce(
      (sum, trips) =>
        sum +
        reflection ** trips * (pulse(time - 2 * trips - 0.65) + sign * reflection * pulse(time - 2 * trips - 1.35)),
      0,
    )
  const along = (time) => -ROCK.density * ROCK.soundSpeed * waves(1)(time)
  const across = (time) => (1 - 2 * (ROCK.shearSpeed / ROCK.soundSpeed) ** 2) * along(time)
  const exact = { velocity_x: waves(-1), stress_xx: along, stress_yy: across, stress_zz: across }
  for (const [name, trace] of Object.entries(exact))
    expect(errorLevel(solidProbes, solidProbes.columns.indexOf(`a:${name}`), trace), name).toBeLessThan(-50)
})

test('the estimated errors of the velocity and the stress are near the true ones', async () => {
  const out = folder()
  const loaded = unitCase({ ...bar(BAR.whole, 'absorbing'), method: { degree: 3 } })
  const { estimatedError } = await runCase(loaded, { out, threads: 1, estimateError: true })
  const { solidProbes } = readResults(out)
  const pulse = createSignal(PULSE, '.').value
  for (const [quantity, name, scale] of [
    ['velocity', 'velocity_x', 1],
    ['stress', 'stress_xx', -ROCK.density * ROCK.soundSpeed],
  ]) {
    const exact = (time) => scale * pulse(time - 0.65)
    const { maxError } = traceError({ results: { probes: solidProbes } }, `a:${name}`, exact)
    expect(estimatedError.probes[`a:${quantity}`] / maxError, quantity).toBeCloseTo(1, 0)
  }
})

test("the far field of an acrylic rod is right beside its Scholte waves' resonances", async () => {
  const spec = {
    version: 2,
    mesh: { shape: 'disc', radius: 0.01, plane: { side: 'ymin', at: 0 } },
    materials: { medium: 'water', body: 'acrylic' },
    incident: { direction: [1, 0], signal: { type: 'ricker', frequency: 62_760 } },
    farField: { frequencies: [118e3, 132e3, 147e3], directions: [[-1, 0]] },
  }
  expect(farFieldError(await solveCase(parseCase(spec, '.'), 1)).maxError).toBeLessThan(0.01)
})

test('snapshots hold the stress, and a resume on other threads changes nothing', async () => {
  const loaded = unitCase({ ...bar(BAR.whole, 'absorbing'), time: { end: 2.1 }, output: { snapshots: 1 } })
  const [whole, resumed] = [folder(), folder()]
  await runInto(whole, loaded)
  await runInto(resumed, loaded, { steps: 50 })
  await runInto(resumed, loaded, { resume: true, threads: 2 })
  const [first, second] = [whole, resumed].map((out) => readFileSync(join(out, 'solid-probes.csv'), 'utf8'))
  expect(second).toBe(first)

  // The pulse's crest lies at x = 0, which is the first node of the fifth cell.
  const field = readSnapshot(join(whole, 'field_0000.vtu'))
  const atCrest = (quantity) => {
    const values = new Float64Array((field.degree + 1) ** 2 * field.quantities[quantity])
    field.read(quantity, 4, values)
    return values[0]
  }
  expect(atCrest('velocity')).toBeCloseTo(1, 2)
  expect(atCrest('stress_xx') / -5).toBeCloseTo(1, 2)
  expect(atCrest('von_mises') / (10 * 0.55 ** 2)).toBeCloseTo(1, 2)
})

test("a sponge's kernels match the reference operator", async () => {
  const loaded = unitCase({
    mesh: { shape: 'box', min: [0, 0], max: [1, 1], cells: [1, 1] },
    materials: { '*': ROCK },
    boundaries: { '*': { type: 'soft' }, xmax: { type: 'open' }, ymax: { type: 'open' } },
    sources: [{ position: [0.4, 0.4], signal: PULSE }],
    method: { degree: 2 },
  })
  const { problem, warnings } = problemOf(buildModel(loaded, caseMesh(loaded)))
  expect(warnings).toEqual([expect.stringContaining('gets a sponge')])
  const { kernels } = await expectAgreement(discretise(problem), 'adjoint', ['double'], { steps: 2, timeStep: 0.01 })
  expect(kernels).toContain('update8+sponge')
})

test.each(Object.keys(STEEL_IN_AIR))('the energy of steel in air falls in every step, on %s', async (name) => {
  expect(largestGain(await steelInAir(STEEL_IN_AIR[name], new Array(300).fill(1)))).toBeLessThan(0)
})
