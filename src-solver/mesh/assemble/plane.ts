import { InputError } from '../../errors'
import { addScaled, AXES, cross, dot, unit } from '../../spectral/vector'
import type { StoredMesh } from '../stored'
import { point } from '../wording'

/** A mesh is flat if it leaves its plane by less than this share of its size. Text files round their digits. */
const FLATNESS = 1e-6

/** Moves a 2D mesh's nodes into the x-y plane, where they stand, or refuses a surface in space. */
export function flatten(stored: StoredMesh, nodes: Int32Array): void {
  const { data } = stored.positions
  const position = (node: number): number[] => [data[3 * node], data[3 * node + 1], data[3 * node + 2]]
  const origin = position(nodes[0])
  const along = (node: number, [x, y, z]: number[]): number =>
    (data[3 * node] - origin[0]) * x + (data[3 * node + 1] - origin[1]) * y + (data[3 * node + 2] - origin[2]) * z
  /** The offset of the node that reaches furthest along a direction, either way. */
  const furthest = (direction: number[]): number[] => {
    let [best, most] = [nodes[0], 0]
    for (let k = 0; k < nodes.length; k++) {
      const distance = Math.abs(along(nodes[k], direction))
      if (distance > most) [best, most] = [nodes[k], distance]
    }
    return addScaled(position(best), -1, origin)
  }
  const reach = (direction: number[]): number => Math.abs(dot(furthest(direction), direction))
  const refuse = (evidence: string): never => {
    throw new InputError(
      `only a surface was saved: ${evidence}, but there are no 3D cells. ${stored.cures.surfaceOnly}`,
    )
  }
  const project = (u: number[], v: number[]): void => {
    const [u0, v0] = [dot(origin, u), dot(origin, v)]
    for (const node of nodes) [data[3 * node], data[3 * node + 1]] = [u0 + along(node, u), v0 + along(node, v)]
  }

  if (stored.hasVolumes) refuse('the model has volumes')
  const extents = AXES.map(reach)
  const tolerance = FLATNESS * Math.max(...extents)
  const thinnest = extents.lastIndexOf(Math.min(...extents))
  if (extents[thinnest] <= tolerance) {
    const [u, v] = [0, 1, 2].filter((axis) => axis !== thinnest)
    if (thinnest < 2)
      for (const node of nodes) [data[3 * node], data[3 * node + 1]] = [data[3 * node + u], data[3 * node + v]]
    if (thinnest === 2 && Math.abs(origin[2]) <= tolerance) return
    const plane = `${'xyz'[thinnest]} = ${Number(origin[thinnest].toPrecision(9))}`
    return stored.warn(
      `The mesh lies in the plane ${plane}. Its 2D coordinates are (${'xyz'[u]}, ${'xyz'[v]}) of the file.`,
    )
  }

  const first = furthest(AXES[extents.indexOf(Math.max(...extents))])
  const normals = AXES.map((axis) => cross(first, furthest(cross(first, axis))))
  const normal = unit(normals.reduce((best, other) => (dot(other, other) > dot(best, best) ? other : best)))
  if (!(reach(normal) <= tolerance)) refuse('the cells are triangles or quadrilaterals that do not lie in one plane')
  // The file's axes that lie closest to the plane, in their order, made orthonormal within it.
  const steepest = normal.map(Math.abs).lastIndexOf(Math.max(...normal.map(Math.abs)))
  const [a, b] = AXES.filter((_, axis) => axis !== steepest)
  const u = unit(cross(cross(normal, a), normal))
  const v = cross(normal, u).map((x, _, all) => x * Math.sign(dot(all, b)))
  project(u, v)
  stored.warn(`The mesh lies in a tilted plane. Its 2D coordinates are those along ${point(u, 1)} and ${point(v, 1)}.`)
}
