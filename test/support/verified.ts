import { expect } from 'vitest'
import { verify } from '../../src-solver/verify'

/** The slower examples. CI's `shared` project runs them, and the default suite runs the rest. */
export const LONG_EXAMPLES = [
  'soft-sphere',
  'weak-sphere',
  'gas-sphere',
  'rigid-spheroid',
  'soft-spheroid',
  'lossy-sphere',
  'sphere-over-ground',
  'piston-beam',
  'muffler',
  'fish',
  'calibration-sphere',
  'calibration-sphere-200',
  'calibration-sphere-stl',
  'steel-shell',
  'seabed',
]

/** Runs a verification, and expects every row to have a bound and to meet it. */
export async function verified(name, settings = {}) {
  const rows = await verify(name, { threads: 1, ...settings })
  expect(rows.length).toBeGreaterThan(0)
  for (const { degree, coupling, maxError, floor, bound, passed } of rows) {
    expect(passed, `${name}, degree ${degree}, ${coupling}: ${maxError} against ${floor ?? 0} to ${bound}`).toBe(true)
  }
  return rows
}
