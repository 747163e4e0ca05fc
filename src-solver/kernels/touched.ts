import { nodesOfSide } from '../scheme/cut/flux'
import type { Discretisation } from '../scheme/discretise'

/** Some cells, with the DG faces and the patches on which they evaluate a flux. */
export interface Touching {
  cells: ArrayLike<number>
  faces: number[]
  patches: number[]
  /** In place of those: nodes that other subdomains add to. */
  shared?: Int32Array
}

/** All the nodes that their tasks read or add to. */
export function touchedNodes(
  discretisation: Discretisation,
  { cells, faces, patches, shared }: Touching,
): Int32Array[] {
  if (shared) return [shared]
  const { cellNodes, outerNodes, mesh } = discretisation
  const sides = patches.flatMap((patch) => mesh.cut?.patches[patch].sides ?? [])
  return [
    ...Array.from(cells, (cell) => cellNodes(cell)),
    ...faces.map((face) => outerNodes(face)),
    ...sides.map((side) => nodesOfSide(discretisation, side)),
  ]
}
