import { expect, test } from 'vitest'
import { steppedDrive } from '../../src-solver/scheme/stepped-drive'
import { TABLEAUS } from '../../src-solver/scheme/tableau'
import { dot } from '../../src-solver/spectral/vector'

const { a, b, c } = TABLEAUS.rk4

/** u′ = λ(u − sin t) + cos t is solved by sin t. As at a wall, λ grows as the step shrinks. */
function errorAtOne({ times, weights }, steps) {
  const rate = -2 * steps
  let [u, register] = [0, 0]
  for (let step = 0; step < steps; step++) {
    const samples = Array.from(times, (share) => (step + share) / steps).map((t) => Math.cos(t) - rate * Math.sin(t))
    a.forEach((keep, stage) => {
      register = keep * register + rate * u + (weights ? dot(weights[stage], samples) : samples[stage])
      u += (b[stage] * register) / steps
    })
  }
  return Math.abs(u - Math.sin(1))
}

const orderWith = (sampling) => Math.log2(errorAtOne(sampling, 20) / errorAtOne(sampling, 40))

test('a stepped drive keeps the order that its exact values lose', () => {
  expect(orderWith({ times: c })).toBeCloseTo(2, 0)
  expect(orderWith(steppedDrive(TABLEAUS.rk4))).toBeGreaterThan(4)
})
