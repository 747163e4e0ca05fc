import { expect, test } from 'vitest'
import { echoLevel } from '../support/open-boundary'
import { wedgeError } from '../support/wedge'

test.each([
  ['corner', -60],
  ['screen', -45],
] as const)("round a rigid %s, hybrid coupling follows Sommerfeld's solution closer than CG", async (shape, bound) => {
  const hybrid = await wedgeError(shape, { degree: 5 })
  expect(hybrid).toBeLessThan(bound)
  expect(hybrid).toBeLessThan((await wedgeError(shape, { degree: 5, coupling: 'cg' })) - 6)
})

test.each([
  [0.2, [0, 0]],
  [0.2, [0.042, 0.074]],
  [0.05, [0, 0]],
  [0.05, [0.002, 0.025]],
])('on cells of %f wavelengths, a source at %j is right to 1e-3', async (cell, source) => {
  const half = 8 * cell
  const mesh = { shape: 'box', min: [-half, -half], max: [half, half], cells: [16, 16] }
  const receivers = [
    [0.85, 0.1],
    [-0.6, -0.55],
    [0.15, -0.7],
  ].map((point) => point.map((share) => share * half))
  expect(await echoLevel({ mesh, source, receivers, end: 3 + half })).toBeLessThan(-60)
})
