import fc from 'fast-check'
import { max, range, sum } from 'd3-array'
import { expect, test } from 'vitest'
import { centresOf } from '../../src-solver/kernels/bisection'
import { cellCosts } from '../../src-solver/kernels/cell-costs'
import { decompose, decomposeInto, shareOut } from '../../src-solver/kernels/decompose'
import { Noise } from '../../src-solver/kernels/noise'
import { Solver } from '../../src-solver/kernels/solver'
import { findStableStep } from '../../src-solver/kernels/stable-step'
import { allCells } from '../../src-solver/mesh/mesh'
import { caseMesh } from '../../src-solver/model/case-mesh'
import { buildModel } from '../../src-solver/model/model'
import { problemOf } from '../../src-solver/model/problem'
import { quadratureOf } from '../../src-solver/scheme/discretise'
import { maxDifference } from '../../src-solver/verify/nodal'
import { randomNumbers, warpedMesh } from '../support/awkward-meshes'
import { cutProblem, furnishedRoom } from '../support/cut-problems'
import { DIVIDED_CASES } from '../support/divided-cases'
import { variedProblem } from '../support/kernel-comparison'
import { unitCase } from '../support/solve'
import { closedBox, even, gridOf, potentialBox } from '../support/uneven-problems'

const LOCAL_STEPS = { localSteps: { longest: Infinity } }
const graded = [...even(9), 0.2, ...even(4), 0.01, ...even(4)]

const PROBLEMS = {
  'every kind of cell and face': () => variedProblem(warpedMesh([4, 3, 2], 3), 2),
  'three levels': () => closedBox(gridOf([...even(30), ...graded, ...even(30)], even(3)), 4),
  'levels in DG': () => closedBox(gridOf(graded, even(2), even(2)), 4, { discontinuous: true }),
  'levels in a potential': () => potentialBox(gridOf(graded, even(4)), 4),
  'cut cells in 3D': () => cutProblem(furnishedRoom(4, 3), { cellSize: 0.8, degree: 1 }),
}

/** The step, and the state and energy after a few of them from noise. */
async function outcomeOf(decomposition) {
  const solver = await Solver.over(decomposition, decomposition.local.map(() => []))
  const { timeStep } = findStableStep(solver, 7)
  const random = randomNumbers(5)
  solver.setState(solver.getState().map(() => random() - 0.5))
  for (let step = 0; step < 3; step++) solver.step(undefined, timeStep)
  await solver.close()
  return { limits: solver.levels.map((level) => level.timeStep), state: solver.getState(), energy: solver.energy().all }
}

test.each(Object.keys(PROBLEMS))('with %s, cells dealt at random into subdomains step as one', async (name) => {
  const whole = decompose(PROBLEMS[name](), LOCAL_STEPS)
  if (name.includes('levels')) expect(max(whole.levels)).toBeGreaterThan(name.includes('three') ? 1 : 0)
  const expected = await outcomeOf(whole)
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 1e9 }), fc.integer({ min: 2, max: 5 }), async (seed, count) => {
    const random = randomNumbers(seed)
    const cells = allCells(whole.quadrature.mesh)
    const dealt = cells.map(() => Math.floor(count * random()))
    // The last subdomain gets no cell at all.
    const shares = [range(count + 1).map((subdomain) => cells.filter((cell) => dealt[cell] === subdomain))]
    const { limits, state, energy } = await outcomeOf(decomposeInto(whole, shares))
    expect(limits).toEqual(expected.limits)
    expect(maxDifference(state, expected.state) / max(expected.state, Math.abs)).toBeLessThan(1e-12)
    expect(energy / expected.energy).toBeCloseTo(1, 12)
  })
  await fc.assert(property, { seed: 1, numRuns: 2 })
})

test.each(['a solid on local steps', 'cut cells with a lined wall'])('ranks get equal costs on each level of %s', (name) => {
  const loaded = unitCase(DIVIDED_CASES[name])
  const quadrature = quadratureOf(problemOf(buildModel(loaded, caseMesh(loaded))).problem)
  const { levels = new Uint8Array(quadrature.mesh.cellCount) } = decompose(quadrature, LOCAL_STEPS)
  const costs = cellCosts(quadrature)
  expect(max(costs)).toBeGreaterThan(4)
  for (const count of [2, 3, 7]) {
    const shares = shareOut(quadrature, centresOf(quadrature.mesh), count, levels)
    expect(Int32Array.from(shares.flatMap((cells) => [...cells])).sort()).toEqual(allCells(quadrature.mesh))
    for (const level of new Set(levels)) {
      const loads = shares.map((cells) => sum(cells, (cell) => (levels[cell] === level ? costs[cell] : 0)))
      expect(max(loads) - sum(loads) / count).toBeLessThan(max(costs))
    }
  }
})

test('noise that skips some draws goes on as if it had made them', () => {
  const [drawn, skipped] = [new Noise(), new Noise()]
  for (const draws of [0, 1, 2, 77, 100_003]) {
    for (let draw = 0; draw < draws; draw++) drawn.next()
    skipped.skip(draws)
    expect(skipped.next()).toBe(drawn.next())
  }
})
