import fc from 'fast-check'
import { expect, test } from 'vitest'
import { equispaced, lobatto } from '../../src-solver/spectral/lobatto'
import { derivatives, outerProduct, resampler } from '../../src-solver/spectral/tensor'

const degrees = fc.integer({ min: 1, max: 16 })
const power = (nodes, exponent) => nodes.map((x) => ((x + 0.3) / 1.3) ** exponent)
const worst = (a, b) => Math.max(...a.map((value, k) => Math.abs(value - b[k])))

test('resampling is exact on polynomials, and gives the same bits from either end', () => {
  const property = fc.property(degrees, degrees, (degree, pieces) => {
    const [from, to] = [lobatto(degree).nodes, equispaced(pieces)]
    const on = (nodes) => outerProduct([power(nodes, degree), power(nodes, degree - 1)])
    const [forward, backward] = [on(from), on(from).reverse()].map((values) => {
      const result = new Float64Array(to.length ** 2)
      resampler(from, to, 2)(values, result)
      return result
    })
    expect(worst(forward, on(to))).toBeLessThan(1e-13)
    expect(worst(forward, backward.reverse())).toBe(0)
    expect(forward.at(-1)).toBe(on(from).at(-1))
  })
  fc.assert(property, { seed: 1, numRuns: 60 })
})

test('the derivatives are exact on polynomials', () => {
  const property = fc.property(degrees, fc.nat(2), (degree, axis) => {
    const { nodes } = lobatto(degree)
    const slope = power(nodes, degree - 1).map((value) => (degree * value) / 1.3)
    const factors = [0, 1, 2].map(() => power(nodes, degree))
    const result = new Float64Array(nodes.length ** 3)
    derivatives(degree, 3, 1)[axis](outerProduct(factors), result)
    expect(worst(result, outerProduct(factors.with(axis, slope)))).toBeLessThan(1e-12)
  })
  fc.assert(property, { seed: 1, numRuns: 30 })
})
