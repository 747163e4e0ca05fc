import { massOf } from '../equations/equation'
import type { Discretisation } from '../scheme/discretise'
import { hasPotential, velocityFrom } from '../scheme/potential'
import type { Reals } from './arena'
import type { NodeStore } from './node-store'
import { VECTOR } from './simd'

/**
 * A subdomain's field, as it stands. This is the only way to it: callers never see where a node is kept.
 * Variables count as in the node's equation, and a `target` receives [node][variable] for `count` of them from `first`.
 */
export class NodalField {
  private readonly addresses: Uint32Array
  /** Turns an address into an index of `values`. */
  private readonly shift: number
  private velocityIn?: ReturnType<typeof velocityFrom>

  constructor(
    private readonly discretisation: Discretisation,
    private readonly store: NodeStore,
    private readonly values: Reals,
  ) {
    this.addresses = store.addresses
    this.shift = Math.log2(values.BYTES_PER_ELEMENT)
  }

  private indexOf(node: number, variable: number): number {
    const stride = variable && this.store.isTiled(node) ? VECTOR >> this.shift : 1
    return (this.addresses[node] >>> this.shift) + variable * stride
  }

  at(node: number, variable: number): number {
    return this.values[this.indexOf(node, variable)]
  }

  set(node: number, variable: number, value: number): void {
    this.values[this.indexOf(node, variable)] = value
  }

  readNodes(nodes: ArrayLike<number>, first: number, count: number, target: Float64Array): void {
    for (let k = 0, to = 0; k < nodes.length; k++) {
      for (let v = first; v < first + count; v++) target[to++] = this.at(nodes[k], v)
    }
  }

  /** A cell with a potential gives p and u, as any other of its fluid. */
  readCell(cell: number, first: number, count: number, target: Float64Array): void {
    const nodes = this.discretisation.cellNodes(cell)
    if (first + count === 1 || !hasPotential(this.discretisation, cell))
      return this.readNodes(nodes, first, count, target)
    const { dimension } = this.discretisation.mesh
    const potential = new Float64Array(nodes.length).map((_, point) => this.at(nodes[point], 1))
    const velocity = new Float64Array(nodes.length * dimension)
    this.velocityIn ??= velocityFrom(this.discretisation)
    this.velocityIn(cell, potential, velocity)
    for (let point = 0, to = 0; point < nodes.length; point++) {
      for (let v = first; v < first + count; v++)
        target[to++] = v ? velocity[point * dimension + v - 1] : this.at(nodes[point], 0)
    }
  }

  /** Both sides come in the order of the inner one's points. */
  readFace(face: number, side: 'inner' | 'outer', first: number, count: number, target: Float64Array): void {
    const { innerNodes, outerNodes } = this.discretisation
    this.readNodes(side === 'inner' ? innerNodes(face) : outerNodes(face), first, count, target)
  }

  /** Σ weight × value over the nodes: with a cell's nodes and its basis at a point, the value there. */
  weightedSum(nodes: ArrayLike<number>, weights: ArrayLike<number>, variable: number): number {
    let sum = 0
    for (let k = 0; k < nodes.length; k++) sum += weights[k] * this.at(nodes[k], variable)
    return sum
  }

  /** Σ w J over the cells at a node. */
  volume(node: number): number {
    return this.store.volume(node)
  }

  /** The weight of a node's variable in the energy. */
  mass(node: number, variable: number): number {
    return this.volume(node) * massOf(this.store.materialOf(node), variable)
  }
}
