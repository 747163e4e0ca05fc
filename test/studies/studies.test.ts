import { describe, expect, test } from 'vitest'
import { MAX_DEGREE } from '../../src-solver/case/schema'
import { bubbleHistory } from '../support/energy-history'
import { KERNEL_TOLERANCE, kernelErrors, mixedProblem } from '../support/kernel-comparison'
import { LONG_EXAMPLES, verified } from '../support/verified'

async function study(name, settings) {
  const rows = await verified(name, settings)
  console.table(
    rows.map(({ degree, coupling, maxError }) => ({ name, degree, coupling, maxError, log10: Math.log10(maxError) })),
  )
  return rows
}

describe('paper', () => {
  test.each(['planewave', 'interface', 'interface-physical'])(
    '%s gives the known errors at every degree',
    async (name) => {
      await study(name)
    },
  )

  test.each(['cg', 'dg', 'hybrid'])(
    'the curved case falls by five orders from degree 6 to 12: %s',
    async (coupling) => {
      const errors = new Map((await study('curved', { coupling })).map(({ degree, maxError }) => [degree, maxError]))
      expect(errors.get(6) / errors.get(12)).toBeGreaterThan(1e5)
    },
  )
})

describe('kernels', () => {
  const kinds = [2, 3].flatMap((dimension) => ['adjoint', 'two-point'].map((form) => [dimension, form]))
  test.each(kinds)(
    'match the reference operator at every degree, in both precisions: %iD, %s',
    async (dimension, form) => {
      const worst = { double: 0, single: 0 }
      for (let degree = 1; degree <= MAX_DEGREE; degree++) {
        const errors = await kernelErrors(
          mixedProblem(new Array(dimension - 1).fill(1), degree),
          form,
          Object.keys(worst),
        )
        for (const precision in worst) worst[precision] = Math.max(worst[precision], errors[precision])
      }
      console.log(worst)
      for (const precision in worst) expect(worst[precision]).toBeLessThan(KERNEL_TOLERANCE[precision])
    },
  )

  test('keep a sphere of air in water stable for 100,000 steps', async () => {
    const { gain, left } = await bubbleHistory('sphere', 3)
    expect(gain).toBeLessThan(1e-13)
    expect(left).toBeGreaterThan(1e-3)
  })
})

describe('examples', () => {
  test.each(LONG_EXAMPLES)('%s gives its target strength', async (name) => {
    await study(name, { threads: undefined })
  })
})
