import { describe, expect, test } from 'vitest'
import { MAX_DEGREE } from '../../src-solver/case/schema'
import { Solver } from '../../src-solver/kernels/solver'
import { findStableStep } from '../../src-solver/kernels/stable-step'
import { VARIABLES } from '../../src-solver/scheme/forcing'
import { CELL_SHAPES, cellShapes } from '../../src-solver/scheme/geometry'
import { mixedMesh } from '../support/awkward-meshes'
import { KERNEL_KINDS, KERNEL_TOLERANCE, kernelErrors, mixedProblem, noise } from '../support/kernel-comparison'

async function expectAgreement(discretisation, form, precisions) {
  const errors = await kernelErrors(discretisation, form, precisions)
  for (const precision of precisions) expect(errors[precision], precision).toBeLessThan(KERNEL_TOLERANCE[precision])
}

describe.each([2, 3])('the fast kernels in %iD', (dimension) => {
  const cross = (count) => new Array(dimension - 1).fill(count)

  test('are tested on every shape of cell', () => {
    expect(cellShapes(mixedMesh(cross(1), 3))).toEqual(CELL_SHAPES)
  })

  const choices = ['adjoint', 'two-point'].flatMap((form) =>
    ['hybrid', 'cg', 'dg'].flatMap((coupling) =>
      ['physical', 'conservative'].map((condition) => [form, coupling, condition]),
    ),
  )
  test.each(choices)('match the reference operator: %s, %s, %s', async (form, coupling, condition) => {
    await expectAgreement(mixedProblem(cross(2), 3, coupling, condition), form, ['double', 'single'])
  })

  // Each degree takes one form and precision in turn. `npm run studies` tries them all.
  const degrees = Array.from({ length: MAX_DEGREE }, (_, i) => ({
    degree: i + 1,
    ...KERNEL_KINDS[(i + (i >> 2) + dimension) % 4],
  }))
  test.each(degrees)('match it at degree $degree: $form, $precision', async ({ degree, form, precision }) => {
    await expectAgreement(mixedProblem(cross(1), degree), form, [precision])
  })

  test.each(KERNEL_KINDS)('give the same bits on any number of threads: $form, $precision', async (kind) => {
    const discretisation = mixedProblem(dimension === 2 ? [400] : [9, 9], 3)
    const outcomes = []
    for (const threads of [1, 2, 3]) {
      const solver = await Solver.create(discretisation, { ...kind, threads })
      const { timeStep } = findStableStep(solver)
      solver.setState(noise(discretisation, VARIABLES))
      for (let step = 0; step < 10; step++) solver.step(0, timeStep)
      await solver.close()
      outcomes.push({
        timeStep,
        energy: solver.energy().all,
        state: Buffer.from(solver.getState().buffer).toString('base64'),
      })
    }
    expect(outcomes[0].energy).toBeGreaterThan(0)
    expect(new Set(outcomes.map((outcome) => JSON.stringify(outcome))).size).toBe(1)
  })
})
