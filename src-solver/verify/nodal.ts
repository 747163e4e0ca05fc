import type { Discretisation } from '../scheme/discretise'

/** [node][variable] from a function of place. `cell` tells the sides of an interface apart. */
export function sampleNodes(
  discretisation: Discretisation,
  variables: number,
  values: (position: number[], cell: number) => number[],
): Float64Array {
  const { mesh, nodeOf, nodeCount, pointsPerCell } = discretisation
  const state = new Float64Array(nodeCount * variables)
  nodeOf.forEach((node, at) => {
    const [cell, first] = [Math.floor(at / pointsPerCell), (at % pointsPerCell) * mesh.dimension]
    const position = discretisation.geometry(cell).coordinates.subarray(first, first + mesh.dimension)
    state.set(values([...position], cell), node * variables)
  })
  return state
}

/** NaN if any value is. */
export function maxDifference(first: Float64Array, second: Float64Array): number {
  return first.reduce((most, value, at) => Math.max(most, Math.abs(value - second[at])), 0)
}
