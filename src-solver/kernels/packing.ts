import type { Discretisation } from '../scheme/discretise'
import type { Arena } from './arena'
import type { Basis } from './derivative'
import type { KernelSpec } from './layout'
import type { NodeStore } from './node-store'

/** What is needed to lay out the data of tasks. */
export interface Packing {
  discretisation: Discretisation
  spec: KernelSpec
  basis: Basis
  arena: Arena
  store: NodeStore
  geometryStorage: Float64Array
  /** [cell] a rough measure of the fastest rate in the cell, in 1/s. */
  cellRates: Float64Array
}

/** The addresses and coefficients that one cell or face takes. */
export interface LaneSize {
  words: number
  reals: number
}

/** Calls `pack` for every lane of every batch. Spare lanes repeat the last item, and must keep zero coefficients. */
export function eachLane(
  items: ArrayLike<number>,
  lanes: number,
  pack: (item: number, batch: number, lane: number, spare: boolean) => void,
): void {
  for (let k = 0; k < items.length || k % lanes; k++) {
    pack(items[Math.min(k, items.length - 1)], Math.floor(k / lanes), k % lanes, k >= items.length)
  }
}

/**
 * The cells in an order that gives each lane a run of them. A lane then reads its nodes as one stream, far from the
 * other lanes': memory serves that nearly twice as fast as streams that lie side by side.
 */
export function dealtInRuns(cells: Int32Array, lanes: number): Int32Array {
  const [shortest, longer] = [Math.floor(cells.length / lanes), cells.length % lanes]
  return cells.map((_, k) => {
    const lane = k % lanes
    return cells[lane * shortest + Math.min(lane, longer) + Math.floor(k / lanes)]
  })
}

/** Writes the addresses of some nodes into every `stride`th word from `at` on. */
export function putAddresses(
  addresses: Uint32Array,
  nodes: ArrayLike<number>,
  words: Uint32Array,
  at: number,
  stride: number,
): void {
  for (let k = 0; k < nodes.length; k++, at += stride) words[at] = addresses[nodes[k]]
}
