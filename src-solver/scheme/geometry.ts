import { cellCoordinates, cornerPoint, type Mesh } from '../mesh/mesh'
import { lobatto } from '../spectral/lobatto'
import { regrid } from '../spectral/regrid'
import { applyAlong } from '../spectral/tensor'

/** One cell's isoparametric geometry at its Lobatto nodes. */
export interface CellGeometry {
  /** [point][axis] */
  coordinates: Float64Array
  /** [point][i][n] = Ja^i_n */
  metrics: Float64Array
  jacobian: Float64Array
}

/** From the cheapest to the most general. A rectangular cell is affine, with its axes along the physical ones. */
export const CELL_SHAPES = ['rectangular', 'affine', 'curved'] as const
export type CellShape = (typeof CELL_SHAPES)[number]

function shapeOf(mesh: Mesh, cell: number): CellShape {
  const { dimension } = mesh
  const { nodes, size } = lobatto(mesh.order)
  const x = cellCoordinates(mesh, cell)
  let tolerance = 0
  for (let at = 0; at < x.length; at++) tolerance = Math.max(tolerance, 4e-15 * Math.abs(x[at]))
  const edge = (axis: number, n: number): number =>
    axis < dimension ? x[cornerPoint(mesh.order, 1 << axis) * dimension + n] - x[n] : 0
  let shape: CellShape = 'rectangular'
  for (let n = 0; n < dimension; n++) {
    const edges = [edge(0, n), edge(1, n), edge(2, n)]
    if (edges.some((length, axis) => axis !== n && Math.abs(length) > tolerance)) shape = 'affine'
    for (let k = 0, at = n; at < x.length; k++) {
      for (let j = 0; j < size; j++) {
        const start = x[n] + (edges[2] * (nodes[k] + 1) + edges[1] * (nodes[j] + 1)) / 2
        for (let i = 0; i < size; i++, at += dimension) {
          if (Math.abs(x[at] - start - (edges[0] * (nodes[i] + 1)) / 2) > tolerance) return 'curved'
        }
      }
    }
  }
  return shape
}

const shapes = new WeakMap<Float64Array, CellShape[]>()

/** [cell] told apart at the level of rounding, so that the cheaper kernels change no answer. Cached. */
export function cellShapes(mesh: Mesh): CellShape[] {
  const known = shapes.get(mesh.coordinates) ?? Array.from({ length: mesh.cellCount }, (_, cell) => shapeOf(mesh, cell))
  shapes.set(mesh.coordinates, known)
  return known
}

/**
 * Gives each cell's geometry at a degree, in arrays that the next call reuses. Geometry of higher order is
 * interpolated down; a face's nodes depend on that face alone, so the mesh stays watertight.
 */
export function geometryAt(mesh: Mesh, degree: number): (cell: number) => CellGeometry {
  const { dimension } = mesh
  const { nodes, size, derivative } = lobatto(degree)
  const points = size ** dimension
  const vectors = (): Float64Array => new Float64Array(points * dimension)
  const resample = regrid(lobatto(mesh.order).nodes, nodes, dimension, dimension)
  const stored = new Float64Array((mesh.order + 1) ** dimension * dimension)
  const [local, coordinates, forward, backward] = [vectors(), vectors(), vectors(), vectors()]
  const tangents = Array.from({ length: dimension }, vectors)
  const potentials = Array.from({ length: dimension }, vectors)
  const metrics = new Float64Array(points * dimension * dimension)
  const jacobian = new Float64Array(points)

  const differentiate = (axis: number, input: Float64Array, output: Float64Array): void =>
    applyAlong(derivative, size, size, dimension * size ** axis, size ** (dimension - 1 - axis), input, output)

  /** An affine cell's tangent at every point. */
  function halfEdge(axis: number, tangent: Float64Array): void {
    const end = degree * size ** axis * dimension
    for (let n = 0; n < dimension; n++)
      for (let at = n; at < tangent.length; at += dimension) tangent[at] = local[end + n] / 2
  }

  function planeMetrics(): void {
    const [a, b] = tangents
    for (let q = 0; q < points; q++) {
      metrics[4 * q] = b[2 * q + 1]
      metrics[4 * q + 1] = -b[2 * q]
      metrics[4 * q + 2] = -a[2 * q + 1]
      metrics[4 * q + 3] = a[2 * q]
      jacobian[q] = a[2 * q] * b[2 * q + 1] - a[2 * q + 1] * b[2 * q]
    }
  }

  /** Ja^i_n = −x̂_i · ∇ × I(X_l ∇X_m), with (n, m, l) cyclic: its discrete divergence vanishes. */
  function curlMetrics(): void {
    for (let j = 0; j < 3; j++) {
      const [potential, tangent] = [potentials[j], tangents[j]]
      for (let at = 0; at < 3 * points; at += 3) {
        potential[at] = local[at + 2] * tangent[at + 1]
        potential[at + 1] = local[at] * tangent[at + 2]
        potential[at + 2] = local[at + 1] * tangent[at]
      }
    }
    for (let i = 0; i < 3; i++) {
      const [j, k] = [(i + 1) % 3, (i + 2) % 3]
      differentiate(j, potentials[k], forward)
      differentiate(k, potentials[j], backward)
      for (let q = 0; q < points; q++) {
        for (let n = 0; n < 3; n++) metrics[9 * q + 3 * i + n] = backward[3 * q + n] - forward[3 * q + n]
      }
    }
  }

  /** Ja^i = a_j × a_k, which the curl form equals once the degree is twice the geometry's order. */
  function crossMetrics(): void {
    for (let i = 0; i < 3; i++) {
      const a = tangents[(i + 1) % 3]
      const b = tangents[(i + 2) % 3]
      for (let at = 0, to = 3 * i; at < 3 * points; at += 3, to += 9) {
        metrics[to] = a[at + 1] * b[at + 2] - a[at + 2] * b[at + 1]
        metrics[to + 1] = a[at + 2] * b[at] - a[at] * b[at + 2]
        metrics[to + 2] = a[at] * b[at + 1] - a[at + 1] * b[at]
      }
    }
    const [a] = tangents
    for (let q = 0; q < points; q++) {
      jacobian[q] = a[3 * q] * metrics[9 * q] + a[3 * q + 1] * metrics[9 * q + 1] + a[3 * q + 2] * metrics[9 * q + 2]
    }
  }

  let current = -1
  const geometry = { coordinates, metrics, jacobian }
  return (cell) => {
    if (cell === current) return geometry
    current = cell
    // Differences are taken from the cell's own first corner, so that a far origin costs no digits.
    const x = cellCoordinates(mesh, cell)
    for (let n = 0; n < dimension; n++) for (let at = n; at < x.length; at += dimension) stored[at] = x[at] - x[n]
    resample(stored, local)
    for (let n = 0; n < dimension; n++) {
      for (let at = n; at < local.length; at += dimension) coordinates[at] = local[at] + x[n]
    }
    const curved = cellShapes(mesh)[cell] === 'curved'
    tangents.forEach((tangent, axis) => (curved ? differentiate(axis, local, tangent) : halfEdge(axis, tangent)))
    if (dimension === 2) planeMetrics()
    else crossMetrics()
    if (curved && dimension === 3 && degree < 2 * mesh.order) curlMetrics()
    return geometry
  }
}
