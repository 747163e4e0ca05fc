import type { Location } from '../mesh/locate'
import { cellOfFace, faceOf, faceOrientations, sideOfFace, sidePoints, topologyOf } from '../mesh/topology'
import { lagrangeValues } from '../spectral/lagrange'
import { legendre, lobatto } from '../spectral/lobatto'
import { outerProduct } from '../spectral/tensor'
import { dot } from '../spectral/vector'
import type { Discretisation } from './discretise'
import { basisIn } from './point'
import { hasPotential } from './potential'
import { FaceType, type Problem } from './problem'

/** A weighted sum of nodal values. */
export type Weights = Map<number, number>

const addTo = (weights: Weights, node: number, weight: number): Weights =>
  weights.set(node, (weights.get(node) ?? 0) + weight)

/** The polynomial's own value at a point. */
export function valueWeights(discretisation: Discretisation, location: Location): Weights {
  const nodes = discretisation.cellNodes(location.cell)
  const weights: Weights = new Map()
  basisIn(discretisation, location).forEach((weight, point) => addTo(weights, nodes[point], weight))
  return weights
}

/** At some points of a face: the outward normal derivative, and that of a top mode whose value there is 1. */
function slopesOn(discretisation: Discretisation, face: number, points: Int32Array): { slope: Weights; top: number }[] {
  const { mesh, degree } = discretisation
  const { dimension } = mesh
  const { size, derivative } = lobatto(degree)
  const [cell, side] = [cellOfFace(mesh, face), sideOfFace(mesh, face)]
  const nodes = discretisation.cellNodes(cell)
  const { metrics, jacobian } = discretisation.geometry(cell)
  return Array.from(points, (point) => {
    const metric = (axis: number): Float64Array =>
      metrics.subarray((point * dimension + axis) * dimension, (point * dimension + axis + 1) * dimension)
    const across = metric(side >> 1)
    const length = Math.hypot(...across)
    const slope: Weights = new Map()
    for (let axis = 0, stride = 1; axis < dimension; axis++, stride *= size) {
      const factor = ((side & 1 ? 1 : -1) * dot(across, metric(axis))) / (length * jacobian[point])
      const index = Math.floor(point / stride) % size
      for (let n = 0; n < size; n++)
        addTo(slope, nodes[point + (n - index) * stride], factor * derivative[index * size + n])
    }
    return { slope, top: (degree * (degree + 1) * length) / (2 * jacobian[point]) }
  })
}

/**
 * The parasitic wave at a point. Most of CG's error is the top Legendre mode, joined from cell to cell, which has a
 * kink on every face. The true field has none, so the jump in the normal derivative measures it.
 */
function parasiteWeights(discretisation: Discretisation, { cell, reference }: Location): Weights {
  const { mesh, degree, faceType } = discretisation
  const { dimension } = mesh
  const { nodes, size } = lobatto(degree)
  const { neighbour, orientation } = topologyOf(mesh)
  const onSide = sidePoints(dimension, size)
  const weights: Weights = new Map()
  onSide.forEach((points, side) => {
    const face = 2 * dimension * cell + side
    if (faceType[face] !== FaceType.continuous) return
    const towards = side & 1 ? reference[side >> 1] : -reference[side >> 1]
    const shape = ((1 + towards) / 2) * legendre(degree, towards)
    const onFace = outerProduct(reference.filter((_, n) => n !== side >> 1).map((s) => lagrangeValues(nodes, s)))
    const opposite = faceOrientations(dimension, size)[orientation[face]].map(
      (k) => onSide[neighbour[face] % onSide.length][k],
    )
    const sides = [slopesOn(discretisation, face, points), slopesOn(discretisation, neighbour[face], opposite)]
    onFace.forEach((share, k) => {
      const factor = (shape * share) / (sides[0][k].top + sides[1][k].top)
      for (const own of sides) for (const [node, weight] of own[k].slope) addTo(weights, node, factor * weight)
    })
  })
  return weights
}

/** The other cells that `probeWeights` reaches into. */
export function probedWith(problem: Problem, cell: number): number[] {
  const { mesh, faceType } = problem
  if (hasPotential(problem, cell)) return []
  const faces = Array.from({ length: 2 * mesh.dimension }, (_, side) => faceOf(mesh, cell, side))
  const joined = faces.filter((face) => faceType[face] === FaceType.continuous)
  return joined.map((face) => cellOfFace(mesh, topologyOf(mesh).neighbour[face]))
}

/** The value at a point, less the parasitic wave. */
export function probeWeights(discretisation: Discretisation, location: Location): Weights {
  const weights = valueWeights(discretisation, location)
  if (hasPotential(discretisation, location.cell)) return weights
  for (const [node, weight] of parasiteWeights(discretisation, location)) addTo(weights, node, -weight)
  return weights
}
