import fc from 'fast-check'
import { EigenvalueDecomposition } from 'ml-matrix'
import { expect, test } from 'vitest'
import { parseCase } from '../../src-solver/case/load'
import { variableCount } from '../../src-solver/equations/equation'
import { activeLevels } from '../../src-solver/kernels/substeps'
import { prepare } from '../../src-solver/run/simulation'
import { noiseEnergies } from '../support/noise-growth'
import { closedBox, even, gridOf, potentialBox, STEEL, withLevels, withThin } from '../support/uneven-problems'

const STRETCHES = [1000, ...even(9, 11_000)]

/** From noise, which holds every mode. Rounding in single precision moves the energy of those that never decay. */
function expectStable(solver, timeStep) {
  const substeps = activeLevels(solver.levels, timeStep).map((level) => level.substeps)
  const energies = noiseEnergies(solver, timeStep, STRETCHES)
  const rise = Math.max(...energies.slice(1).map((energy, k) => energy / energies[k] - 1))
  console.log(`substeps ${substeps}; energy ${energies.at(-1) / energies[0]} of the first; greatest rise ${rise}`)
  expect(substeps.length).toBeGreaterThan(1)
  expect(rise).toBeLessThan(solver.kernel.endsWith('single') ? 1e-4 : 1e-10)
}

const thin = gridOf(withThin(7, 8), even(1))
const steel = (material) =>
  closedBox(gridOf(even(16), even(2)), 4, { inner: (cell) => (cell === 5 ? material : undefined) })
test.each([
  ['a thin cell', closedBox(thin, 5), {}],
  ['a thin cell, with DG faces', closedBox(thin, 4, { discontinuous: true }), { precision: 'single' }],
  ['a thin cell, with rk7', closedBox(gridOf(withThin(0, 20), even(1)), 4), { integrator: 'rk7' }],
  ['thin cells at degree 2', closedBox(gridOf([...even(20), ...even(3, 0.03)], even(2)), 2), {}],
  ['a thin cell in 3D', closedBox(gridOf(withThin(0, 7), even(1), even(1)), 4), { precision: 'single' }],
  ['steel in water', steel(STEEL.solidInWater), {}],
  ['steel in air', steel(STEEL.solidInAir), {}],
])('a closed box gains no energy in 100,000 steps round %s', async (_, box, options) => {
  const { solver, timeStep } = await withLevels(box, options)
  expectStable(solver, timeStep)
})

test('nor does a room of cut cells, graded round a small body', async () => {
  const surfaces = [
    { shape: 'disc', radius: 0.1, name: 'room' },
    { shape: 'disc', radius: 0.001, name: 'post', interior: 'void', translate: [0.03, 0.02] },
  ]
  const spec = {
    version: 1,
    mesh: { domain: 'inside', surfaces },
    materials: { '*': 'water' },
    boundaries: { '*': { type: 'rigid' } },
    sources: [{ position: [-0.05, 0], signal: { type: 'ricker', frequency: 12_000 } }],
    method: { degree: 4 },
  }
  const { solver, stable } = await prepare(parseCase(spec, '.'), 1)
  expectStable(solver, stable.timeStep)
})

/** Of the matrix that takes pressures and velocities through one step. */
function spectralRadius(solver, timeStep) {
  const { field, discretisation } = solver
  const count = variableCount(discretisation.materials[0].equation)
  const entries = Array.from({ length: count * solver.nodeCount }, (_, k) => [Math.floor(k / count), k % count])
  const scaled = (node, v) => Math.sqrt(field.mass(node, v))
  const columns = entries.map(([node, v]) => {
    solver.setState([])
    field.set(node, v, 1 / scaled(node, v))
    solver.step(undefined, timeStep)
    return entries.map(([other, w]) => field.at(other, w) * scaled(other, w))
  })
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(columns)
  return Math.max(...realEigenvalues.map((re, k) => Math.hypot(re, imaginaryEigenvalues[k])))
}

const STRIPS = fc.sample(
  fc.noBias(
    fc.record({
      degree: fc.integer({ min: 2, max: 4 }),
      thinCells: fc.integer({ min: 2, max: 4 }),
      thinness: fc.integer({ min: 15, max: 60 }),
      width: fc.constantFrom(0.7, 1, 5),
    }),
  ),
  { seed: 14, numRuns: 6 },
)

test.each(STRIPS)('no eigenvalue of a step lies outside the unit circle: %o', async (strip) => {
  const { degree, thinCells, thinness, width } = strip
  const mesh = gridOf([...even(thinCells, 1 / thinness), ...even(Math.ceil(100 / degree ** 1.6))], [width])
  const { solver, timeStep } = await withLevels(closedBox(mesh, degree))
  expect(activeLevels(solver.levels, timeStep).length).toBeGreaterThan(1)
  expect(spectralRadius(solver, timeStep)).toBeLessThan(1 + 1e-10)
})

test.each([
  ...STRIPS.slice(0, 6).map((strip) => ({ ...strip, integrator: 'rk4' })),
  // Its levels are wider, and the other strips are too short for them.
  ...[STRIPS[3], STRIPS[5]].map((strip) => ({ ...strip, integrator: 'rk8' })),
])('nor in a potential: %o', async ({ degree, thinCells, thinness, width, integrator }) => {
  const mesh = gridOf([...even(thinCells, 1 / thinness), ...even(Math.ceil(80 / degree ** 1.3))], [width])
  const { solver, timeStep } = await withLevels(potentialBox(mesh, degree), { integrator })
  expect(activeLevels(solver.levels, timeStep).length).toBeGreaterThan(1)
  // A constant pressure makes the potential grow evenly, and rounding splits that double eigenvalue by its root.
  expect(spectralRadius(solver, timeStep)).toBeLessThan(1 + 1e-7)
})
