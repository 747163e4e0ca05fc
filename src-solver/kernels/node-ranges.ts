import type { Material } from '../equations/equation'
import { isPotential } from '../equations/potential'
import type { Discretisation } from '../scheme/discretise'
import { innerPoints } from '../scheme/potential'
import type { Stretches } from '../scheme/stretch'
import type { Grouping } from './groups'

/** Nodes that one call of an update kernel takes, and that therefore lie side by side in memory. */
export interface NodeRange {
  /** The group of elements that updates them, or the grouping's `borrowed`. */
  group: number
  material: Material
  /** Undefined outside the PML. */
  stretches?: number
  size: number
}

/** Sorts the nodes into ranges, which are listed in the order that they are met. */
export class NodeRanges {
  readonly list: NodeRange[] = []
  private readonly byGroup: number[][] = []

  constructor(
    private readonly discretisation: Discretisation,
    private readonly stretches: Stretches,
    private readonly grouping: Grouping,
  ) {
    this.eachNode((_, range) => this.list[range].size++)
  }

  /** Visits the nodes that have records in order, with the index of each one's range. */
  eachNode(visit: (node: number, range: number) => void): void {
    const { list } = this
    const { owner, borrowed, absent } = this.grouping
    const { mesh, cells, nodeOf, pointsPerCell, materials, degree } = this.discretisation
    const { firstNode, counts } = this.stretches
    // Nodes are numbered as the cells first meet them.
    let node = 0
    const isInner = innerPoints(mesh.dimension, degree)
    const visitNew = (cell: number, slot: number): void => {
      const hasTiles = isPotential(materials[cell])
      for (let point = 0, range = -1; point < pointsPerCell; point++) {
        if (nodeOf[slot * pointsPerCell + point] !== node) continue
        if (owner[node] === absent || (hasTiles && isInner[point])) {
          node++
          continue
        }
        const stretches = node < firstNode || owner[node] === borrowed ? undefined : counts[node - firstNode]
        if (range < 0 || list[range].group !== owner[node] || list[range].stretches !== stretches)
          range = this.find(owner[node], materials[cell], stretches)
        visit(node++, range)
      }
    }
    cells.forEach(visitNew)
  }

  private find(group: number, material: Material, stretches?: number): number {
    const { list } = this
    const known = (this.byGroup[group] ??= [])
    for (const range of known)
      if (list[range].material === material && list[range].stretches === stretches) return range
    const needsPml = stretches !== undefined && !this.discretisation.pml?.isSponge
    if (needsPml && !material.equation.allowsPml) throw new Error(`${material.equation.name} has no PML`)
    known.push(list.length)
    return list.push({ group, material, stretches, size: 0 }) - 1
  }
}
