import type { Method } from '../../case/schema'
import { isElastic } from '../../equations/elasticity'
import { naturalImpedance } from '../../equations/equation'
import { lossless, wallStar, type StarMatrix } from '../../equations/upwind'
import type { CutCells, PatchSide } from '../../mesh/cut/cut-cells'
import type { Discretisation, Quadrature } from '../discretise'
import { interfaceStars } from '../flux'
import type { Problem } from '../problem'
import { flowShare, surfaceMatrix } from '../surface-matrix'
import { directionOf, isWetted, wettedMatrix } from './coupling'
import type { CutScheme } from './cut-scheme'

/** No polynomial follows the flow round an edge. A penalty on its jumps would act as a resistance, at any cell size. */
const withoutFlowPenalty = (star: StarMatrix): StarMatrix =>
  star.map((row, i) => row.map((entry, j) => (i % 2 === 0 && j % 2 === 1 ? 0 : entry)))

/** [wave] the solution on a patch. A natural wall takes no penalty, and so needs no term. */
export function patchStars(problem: Problem, patch: number): StarMatrix[] {
  const { patches, hasEdges } = problem.mesh.cut as CutCells
  const { sides } = patches[patch]
  const [inner, outer] = sides.map(({ cell }) => problem.materials[cell])
  const wall = problem.patchWalls?.get(patch)
  if (hasEdges && inner === outer && !isElastic(inner.equation))
    return interfaceStars(problem, inner, outer).map(withoutFlowPenalty)
  if (!wall) return interfaceStars(problem, inner, outer)
  return wall.impedances.map((impedance, wave) => {
    const star = wallStar(inner.impedances[wave], impedance, wave ? undefined : wall.memory)
    return impedance === naturalImpedance(inner.equation) && !wall.memory ? lossless(star) : star
  })
}

/**
 * [trace][trace] takes the `patchTraces` of all sides to the rates that they lift, per unit area. The effort on a patch
 * drives the flows, and the flow drives the efforts.
 */
export function patchMatrix(discretisation: Quadrature, patch: number, form: Method['form']): number[][] {
  const cut = discretisation.cut as CutScheme
  const { sides } = cut.cells.patches[patch]
  const materials = sides.map(({ cell }) => discretisation.materials[cell])
  const equations = materials.map(({ equation }) => equation)
  if (isWetted(equations)) return wettedMatrix(materials, cut.meanNormal(patch))
  const shares = sides.map(({ face }, k) => flowShare(face === undefined ? 'adjoint' : form, equations[k]))
  const [along, across = along] = patchStars(discretisation, patch).map((star) => surfaceMatrix(star, shares))
  // A fluid's wall with memory: its variables follow the traces, and each lifts its own rate.
  if (along.length > 2 * sides.length) return along.map((_, row) => along[row < 2 ? row ^ 1 : row])
  const normal = isElastic(equations[0]) ? directionOf(cut.meanNormal(patch)) : [1]
  const traces = sides.flatMap((_, side) => normal.flatMap((_, axis) => [0, 1].map((part) => [2 * side + part, axis])))
  return traces.map(([row, i]) =>
    traces.map(([column, j]) => {
      const share = normal[i] * normal[j]
      return share * along[row ^ 1][column] + (Number(i === j) - share) * across[row ^ 1][column]
    }),
  )
}

/** A cut cell's modes, or the nodes on a whole cell's face. */
export function nodesOfSide({ cellNodes, innerNodes }: Discretisation, { cell, face }: PatchSide): Int32Array {
  return face === undefined ? cellNodes(cell) : innerNodes(face)
}

/** The patches on which a cell evaluates a flux: each falls to its first cut cell. */
export function fluxPatches({ mesh, cut }: Discretisation, cell: number): number[] {
  if (!cut) return []
  const isOwn = (patch: number): boolean =>
    cut.cells.patches[patch].sides.find(({ face }) => face === undefined)?.cell === cell && cut.carriesFlux(patch)
  return (mesh.cut?.patchesOf.get(cell) ?? []).filter(isOwn)
}

/** The sides of those patches, whose nodes the cell reads and adds to. */
export function sidesTouched(discretisation: Discretisation, cell: number): PatchSide[] {
  return fluxPatches(discretisation, cell).flatMap((patch) => discretisation.cut?.cells.patches[patch].sides ?? [])
}
