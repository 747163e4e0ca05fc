import { isCutCell } from '../mesh/cut/cut-cells'
import type { Mesh } from '../mesh/mesh'
import { faceOf } from '../mesh/topology'
import type { CutScheme } from '../scheme/cut/cut-scheme'
import type { Quadrature } from '../scheme/discretise'
import { geometryAt, geometryStorage, type CellGeometry } from '../scheme/geometry'
import { halfEdges, hasPotential } from '../scheme/potential'
import { FaceType, type Problem } from '../scheme/problem'
import { reach, type Tableau } from '../scheme/tableau'

/** A rough measure of the fastest rate in a cell, in 1/s, from its metrics at one point. */
export function rateAt(problem: Problem, cell: number, { metrics, jacobian }: CellGeometry, point: number): number {
  const { mesh, faceType, materials, degree } = problem
  const { dimension } = mesh
  let rate = 0
  for (let i = 0; i < dimension; i++) {
    const face = faceOf(mesh, cell, 2 * i)
    const upwind = faceType[face] !== FaceType.continuous || faceType[face + 1] !== FaceType.continuous
    const at = (point * dimension + i) * dimension
    const slope = Math.hypot(metrics[at], metrics[at + 1], dimension === 3 ? metrics[at + 2] : 0) / jacobian[point]
    rate += (materials[cell].speed * slope * degree * (degree + 1)) / (upwind ? 4 : 8)
  }
  return rate
}

/** The same in a brick with a potential, which is about as fast as one with DG faces. */
export function potentialRate({ mesh, materials, degree }: Problem, cell: number): number {
  const slope = halfEdges(mesh, cell).reduce((sum, edge) => sum + 1 / Math.hypot(...edge), 0)
  return (materials[cell].speed * slope * degree * (degree + 1)) / 4
}

/** The same in a cut cell. */
export function cutRate({ materials, cut }: Quadrature, cell: number): number {
  return (materials[cell].speed * (cut as CutScheme).modes(cell).rate) / 2
}

/** What a cell's stage costs, in those of whole cells. */
export const cellWork = (mesh: Mesh, cell: number): number => (isCutCell(mesh, cell) ? 8 : 1)

/** The rate of cells whose stable step is about this. */
export const rateForStep = (tableau: Tableau, timeStep: number): number =>
  (1.3 * reach(tableau, Math.PI / 2, 1)) / timeStep

/** [cell] of some cells, the rate where the Jacobian is least. None is packed yet, so this looks at few points. */
export function estimateRates(problem: Quadrature, cells: Int32Array): Float64Array {
  const { mesh } = problem
  const degree = Math.min(2, problem.degree)
  const [geometryOf, storage] = [geometryAt(mesh, degree), geometryStorage(mesh, degree)]
  const rateOf = (cell: number): number => {
    if (isCutCell(mesh, cell)) return cutRate(problem, cell)
    if (hasPotential(problem, cell)) return potentialRate(problem, cell)
    const geometry = geometryOf(cell, storage)
    const { jacobian } = geometry
    let least = 0
    for (let point = 1; point < jacobian.length; point++) if (jacobian[point] < jacobian[least]) least = point
    return Math.abs(rateAt(problem, cell, geometry, least))
  }
  const rates = new Float64Array(mesh.cellCount)
  for (const cell of cells) rates[cell] = rateOf(cell)
  return rates
}
