import { bisectRight } from 'd3-array'
import { isCutCell } from '../mesh/cut/cut-cells'
import { allCells } from '../mesh/mesh'
import { cellOfFace, faceOf, faceOrientations, sideOfFace, sidePoints, topologyOf } from '../mesh/topology'
import { lobatto } from '../spectral/lobatto'
import { outerProduct } from '../spectral/tensor'
import { CutScheme } from './cut/cut-scheme'
import { geometryAt, geometryStorage, type GeometryOf } from './geometry'
import { numberNodes, type Numbering } from './numbering'
import { FaceType, type Problem } from './problem'

/** A face's quadrature, seen from its own cell. */
export interface FacePoints {
  /** The cell's points on the face. */
  points: Int32Array
  /** [face point][axis], the outward unit normal. */
  normals: Float64Array
  /** Quadrature weight times surface Jacobian. */
  areas: Float64Array
}

/** A problem with the quadrature of any cell or face, which is made when asked for. It has no nodes yet. */
export interface Quadrature extends Problem {
  pointsPerCell: number
  /** [point] the product of the Lobatto weights. */
  weights: Float64Array
  geometry: GeometryOf
  facePoints(face: number): FacePoints
  /** Present if the mesh has cut cells. */
  cut?: CutScheme
}

/** The nodes of the whole mesh, or of one subdomain and the cells round it. Those of any other cell are -1. */
export interface Discretisation extends Quadrature, Numbering {
  /** The cells that are stepped here, rising. The nodes that are at home in them are its own. */
  ownCells: Int32Array
  owns(cell: number): boolean
  homeOf(node: number): number
  /** The first node that is at home in a cell, and the one after the last. */
  homeNodes(cell: number): [number, number]
  /** At its points; in a cut cell, its modes. */
  cellNodes(cell: number): Int32Array
  /** The nodes of a face, on its own side. */
  innerNodes(face: number): Int32Array
  /** The nodes across an interior face, in the same order. */
  outerNodes(face: number): Int32Array
}

export function quadratureOf(
  problem: Problem,
  geometry: GeometryOf = geometryAt(problem.mesh, problem.degree),
): Quadrature {
  const { mesh } = problem
  const { dimension } = mesh
  const { size, weights } = lobatto(problem.degree)
  const onSide = sidePoints(dimension, size)
  const faceWeights = outerProduct(new Array<Float64Array>(dimension - 1).fill(weights))
  const storage = geometryStorage(mesh, problem.degree)
  let stored: { cell: number; metrics: Float64Array } | undefined

  function facePoints(face: number): FacePoints {
    const side = sideOfFace(mesh, face)
    const points = onSide[side]
    const cell = cellOfFace(mesh, face)
    if (stored?.cell !== cell) stored = { cell, metrics: geometry(cell, storage).metrics }
    const { metrics } = stored
    const normals = new Float64Array(points.length * dimension)
    const areas = new Float64Array(points.length)
    for (let k = 0; k < points.length; k++) {
      const at = (points[k] * dimension + (side >> 1)) * dimension
      let square = 0
      for (let n = 0; n < dimension; n++) square += metrics[at + n] ** 2
      const length = Math.sqrt(square)
      for (let n = 0; n < dimension; n++) normals[k * dimension + n] = metrics[at + n] / (side & 1 ? length : -length)
      areas[k] = length * faceWeights[k]
    }
    return { points, normals, areas }
  }

  return {
    ...problem,
    pointsPerCell: size ** dimension,
    weights: outerProduct(new Array<Float64Array>(dimension).fill(weights)),
    geometry,
    facePoints,
    cut: mesh.cut && new CutScheme(problem),
  }
}

/** Numbers the nodes of some cells, which include `ownCells`. */
export function withNodes(quadrature: Quadrature, ownCells: Int32Array, cells: Int32Array): Discretisation {
  const { mesh, degree, pointsPerCell, cut } = quadrature
  const onSide = sidePoints(mesh.dimension, degree + 1)
  const orientations = faceOrientations(mesh.dimension, degree + 1)
  const { neighbour, orientation } = topologyOf(mesh)
  const numbering = numberNodes(quadrature, cells)
  const { nodeOf, slotOf, firstNodes } = numbering
  const isOwn = new Uint8Array(cells.length)
  for (const cell of ownCells) isOwn[slotOf(cell)] = 1
  const none = new Int32Array(pointsPerCell).fill(-1)

  function cellNodes(cell: number): Int32Array {
    const start = slotOf(cell) * pointsPerCell
    const count = cut && isCutCell(mesh, cell) ? cut.table.count : pointsPerCell
    return start < 0 ? none.subarray(0, count) : nodeOf.subarray(start, start + count)
  }

  function faceNodes(face: number, order: Int32Array): Int32Array {
    const start = slotOf(cellOfFace(mesh, face)) * pointsPerCell
    const points = onSide[sideOfFace(mesh, face)]
    return order.map((k) => (start < 0 ? -1 : nodeOf[start + points[k]]))
  }

  return {
    ...quadrature,
    ...numbering,
    ownCells,
    owns: (cell) => isOwn[slotOf(cell)] === 1,
    homeOf: (node) => cells[bisectRight(firstNodes, node) - 1],
    homeNodes: (cell) => [firstNodes[slotOf(cell)], firstNodes[slotOf(cell) + 1]],
    cellNodes,
    innerNodes: (face) => faceNodes(face, orientations[0]),
    outerNodes: (face) => faceNodes(neighbour[face], orientations[orientation[face]]),
  }
}

/** The whole mesh. */
export function discretise(problem: Problem, geometry?: GeometryOf): Discretisation {
  const cells = allCells(problem.mesh)
  return withNodes(quadratureOf(problem, geometry), cells, cells)
}

/** The faces of a cell on which it evaluates a numerical flux: its walls, and each DG face from one side. */
export function fluxFaces({ mesh, faceType }: Problem, cell: number): number[] {
  const { neighbour } = topologyOf(mesh)
  const faces: number[] = []
  for (let face = faceOf(mesh, cell, 0); face < faceOf(mesh, cell + 1, 0); face++) {
    const type = faceType[face]
    if (type === FaceType.wall || (type === FaceType.discontinuous && face < neighbour[face])) faces.push(face)
  }
  return faces
}
