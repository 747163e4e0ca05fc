import { expect, test } from 'vitest'
import { PULSE, solve } from '../support/solve'

test('a wall that stands on the ground scatters as one twice as high does in free space', async () => {
  const wall = { shape: 'rectangle', name: 'wall', interior: 'void' }
  const farField = { frequencies: [0.5, 1.2], directions: [-1, 1].map((x) => [x, 0.7]) }
  const common = { incident: { direction: [1, 0], signal: PULSE }, boundaries: { wall: { type: 'rigid' } }, farField }
  const [standing, free] = await Promise.all(
    [
      { surfaces: [{ ...wall, size: [0.2, 0.5], translate: [0, 0.25] }], plane: { side: 'ymin', at: 0 } },
      { surfaces: [{ ...wall, size: [0.2, 1] }], refine: 2 },
    ].map((mesh) => solve({ ...common, mesh })),
  )
  standing.farField.rows.forEach(([, , , , re, im], k) => {
    const [, , , , wholeRe, wholeIm] = free.farField.rows[k]
    expect(Math.hypot(re - wholeRe, im - wholeIm)).toBeLessThan(0.01 * Math.hypot(wholeRe, wholeIm))
  })
})
