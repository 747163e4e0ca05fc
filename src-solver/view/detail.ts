import type { Mesh } from '../mesh/mesh'

/** Triangles that draw quickly even in software, and the most that we send to keep a wave from aliasing. */
const COMFORTABLE_TRIANGLES = 100_000
const MOST_TRIANGLES = 800_000
const MOST_DIVISIONS = 24

/** Divisions along each side of `patches` faces or cut cells. `degree` is that of the field, if one is drawn. */
export function divisionsFor({ order, dimension }: Mesh, patches: number, degree?: number): number {
  const within = (triangles: number): number => Math.max(1, Math.floor(Math.sqrt(triangles / 2 / Math.max(patches, 1))))
  // A straight-sided hexahedron's faces may still be twisted.
  const forGeometry = order === 1 ? dimension - 1 : 6 * order
  const comfortable = Math.min(Math.max(forGeometry, 3 * (degree ?? 0)), MOST_DIVISIONS, within(COMFORTABLE_TRIANGLES))
  const curved = Math.min(order, 2, within(2 * COMFORTABLE_TRIANGLES))
  return Math.max(comfortable, curved, Math.min(degree ?? 0, within(MOST_TRIANGLES)))
}
