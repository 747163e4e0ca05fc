import type { Method } from '../case/schema'
import { isElastic } from '../equations/elasticity'
import type { Material } from '../equations/equation'
import { isPotential } from '../equations/potential'
import { memoised } from '../memoised'
import { isCutCell } from '../mesh/cut/cut-cells'
import { faceOf } from '../mesh/topology'
import { cellShapes } from '../scheme/geometry'
import { FaceType, type Problem } from '../scheme/problem'
import { estimateSolver } from './memory'

/** The parts of a cell's stage, as measured at degrees 3 and 5, over the stage of a rectangular cell of fluid. */
const COST = { rectangular: 1, affine: 1.55, curved: 1.9, potential: 0.65, pml: 0.55, relaxation: 0.55, fluxSide: 0.22 }
/** With its patches, by dimension. */
const CUT_COST = { 2: 6, 3: 25 }
const SOLID_FACTOR = 3.8

function fluxSidesOf({ mesh, faceType }: Problem, cell: number): number {
  let sides = 0
  for (let face = faceOf(mesh, cell, 0); face < faceOf(mesh, cell + 1, 0); face++)
    if (faceType[face] === FaceType.wall || faceType[face] === FaceType.discontinuous) sides++
  return sides
}

const isInPml = ({ pml }: Problem, cell: number): boolean => pml !== undefined && cell >= pml.firstCell

/** [cell] the time of its stage. */
export function cellCosts(problem: Problem): Float32Array {
  const { mesh, materials } = problem
  const shapes = cellShapes(mesh)
  return new Float32Array(mesh.cellCount).map((_, cell) => {
    const material = materials[cell]
    const volume = isCutCell(mesh, cell)
      ? CUT_COST[mesh.dimension]
      : COST[isPotential(material) ? 'potential' : shapes[cell]]
    const memory = COST.relaxation * material.relaxations.length + (isInPml(problem, cell) ? COST.pml : 0)
    const cost = volume + memory + COST.fluxSide * fluxSidesOf(problem, cell)
    return isElastic(material.equation) ? SOLID_FACTOR * cost : cost
  })
}

/** [cell] its bytes in an arena. */
export function cellBytes(problem: Problem, precision: Method['precision']): Float32Array {
  const { mesh, materials, degree } = problem
  const shapes = cellShapes(mesh)
  const sizeOf = memoised((material: Material) =>
    memoised((kind: number) => {
      const counts = {
        dimension: mesh.dimension,
        cells: 1,
        curvedCells: kind & 1,
        pmlCells: (kind >> 1) & 1,
        cutCells: (kind >> 2) & 1,
        fluxSides: kind >> 3,
        relaxations: material.relaxations.length,
        potentialCells: Number(isPotential(material)),
      }
      return estimateSolver(material.equation, counts, { degree, precision }).arena
    }),
  )
  return new Float32Array(mesh.cellCount).map((_, cell) => {
    const flags =
      Number(shapes[cell] === 'curved') + 2 * Number(isInPml(problem, cell)) + 4 * Number(isCutCell(mesh, cell))
    return sizeOf(materials[cell])(flags + 8 * fluxSidesOf(problem, cell))
  })
}
