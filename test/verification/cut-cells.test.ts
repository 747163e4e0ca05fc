import { max, range, sum } from 'd3-array'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Solver } from '../../src-solver/kernels/solver'
import { findStableStep } from '../../src-solver/kernels/stable-step'
import { isCutCell } from '../../src-solver/mesh/cut/cut-cells'
import { cellMeasures } from '../../src-solver/mesh/quality'
import { randomNumbers } from '../support/awkward-meshes'
import { cutProblem, furnishedRoom } from '../support/cut-problems'
import { plainCutOperator } from '../support/plain-cut'
import { box, ellipsoid, moved, randomPlacement, volumeOf } from '../support/shapes'

const WALLS = [Infinity, 0, 3]

function fillWithNoise(solver) {
  const random = randomNumbers(5)
  const { nodeCount, mesh } = solver.subdomains[0].discretisation
  return range(1 + mesh.dimension).map((v) =>
    Float64Array.from(range(nodeCount), (node) => {
      solver.field.set(node, v, (2 * random() - 1) / Math.sqrt(solver.field.mass(node, v)))
      return solver.field.at(node, v)
    }),
  )
}

describe.each([
  [2, 4, 40],
  [3, 2, 8],
])('random shapes in %dD, at degree %d,', (dimension, degree, numRuns) => {
  const cases = fc.record({ seed: fc.nat(1e6), cellSize: fc.constantFrom(0.55, 0.8, 1.3), turned: fc.boolean() })

  test('keep their volume and a constant state, and gain no energy', async () => {
    const holds = async ({ seed, cellSize, turned }) => {
      const bodies = furnishedRoom(seed, dimension, { turned })
      const discretisation = cutProblem(bodies, { cellSize, degree })
      const { mesh, cut, cellNodes } = discretisation
      const boxes = cellMeasures(mesh)
      const [room, drop] = bodies.map(({ facets }) => volumeOf(facets))
      for (const { name, cells } of mesh.regions.filter((region) => region.cells.length)) {
        const volume = sum(cells, (cell) => (isCutCell(mesh, cell) ? cut.modes(cell).volume : boxes[cell]))
        expect(Math.abs(volume - (name === 'room' ? room - drop : drop)) / room).toBeLessThan(1e-10)
      }

      const solver = await Solver.create(discretisation)
      const { timeStep } = findStableStep(solver)
      for (const cell of range(mesh.cellCount))
        for (const node of cellNodes(cell).subarray(0, isCutCell(mesh, cell) ? 1 : undefined))
          solver.field.set(node, 0, 1)
      const constant = solver.getState()
      for (let step = 0; step < 10; step++) solver.step(undefined, timeStep)
      expect(max(solver.getState(), (value, at) => Math.abs(value - constant[at]))).toBeLessThan(1e-9)

      fillWithNoise(solver)
      const energies = range(40).map(() => (solver.step(undefined, timeStep / 2), solver.energy().all))
      expect(max(energies.slice(1), (energy, k) => energy / energies[k])).toBeLessThanOrEqual(1)
      await solver.close()
    }
    await fc.assert(fc.asyncProperty(cases, holds), { seed: 13, numRuns, endOnFailure: true })
  })
})

const { place } = randomPlacement(3, 3)
const cubeInRoom = [
  { name: 'room', facets: box([3.9, 2.9, 2.9]) },
  {
    name: 'drop',
    facets: moved(ellipsoid([0.4, 0.4, 0.4], 1), (point) => place(point).map((x, n) => x + [1.1, 0.9, 0.9][n])),
    within: 1,
  },
]

test.each([
  [2, 5, furnishedRoom(4, 2), 0.7],
  [3, 2, cubeInRoom, 1],
])('the kernels agree with the plain operator in %dD', async (_, degree, bodies, cellSize) => {
  const discretisation = cutProblem(bodies, { cellSize, degree, walls: WALLS })
  expect(discretisation.mesh.cut.firstCell).toBeGreaterThan(0)
  const { step, mass } = plainCutOperator(discretisation)
  const size = (valueOf) => Math.sqrt(sum(mass, (own, v) => sum(own, (weight, node) => weight * valueOf(v, node) ** 2)))
  for (const [precision, tolerance] of Object.entries({ double: 1e-6, single: 2e-5 })) {
    const solver = await Solver.create(discretisation, { precision })
    const start = fillWithNoise(solver)
    const expected = step(start, 0.01)
    solver.step(undefined, 0.01)
    await solver.close()
    const error = size((v, node) => solver.field.at(node, v) - expected[v][node])
    expect(error / size((v, node) => start[v][node] - expected[v][node]), precision).toBeLessThan(tolerance)
  }
})

test('cut cells give the same bits on any number of threads', async () => {
  const discretisation = cutProblem(furnishedRoom(4, 2), { cellSize: 0.3, degree: 3, walls: WALLS })
  const states = []
  for (const threads of [1, 3]) {
    const solver = await Solver.create(discretisation, { threads })
    fillWithNoise(solver)
    for (let step = 0; step < 20; step++) solver.step(undefined, 1e-3)
    await solver.close()
    states.push(solver.getState())
  }
  expect(states[1]).toEqual(states[0])
})
