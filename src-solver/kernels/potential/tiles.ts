import { bisector } from 'd3-array'
import type { Material } from '../../equations/equation'
import { isPotential } from '../../equations/potential'
import type { Discretisation } from '../../scheme/discretise'
import { innerPoints } from '../../scheme/potential'
import type { Arena } from '../arena'
import type { RecordList } from '../records'
import { VECTOR } from '../simd'
import { tileBytes, tileValues } from './batch'

/** A brick, as its inner nodes need it. */
export interface Brick {
  cell: number
  material: Material
  jacobian: number
  /** The square of half its first edge. */
  square: number
}

/** The tiles of one group: [batch][inner point]. */
export interface TileBlock {
  group: number
  bricks: Brick[]
  relaxations: number
  first: number
  bytes: number
  header: number
}

const blockAfter = bisector(({ first }: TileBlock) => first).right

/** The inner nodes of cells with a potential. No other cell or face touches them, so they need no records or lists. */
export class Tiles {
  readonly blocks: TileBlock[] = []
  /** The points of a cell that lie in tiles, and those that have records. */
  readonly inner: Int32Array
  readonly outer: Int32Array
  /** Where the latest address lay: callers mostly go through a cell's nodes in order. */
  private readonly found = { block: undefined as TileBlock | undefined, brick: 0, point: 0 }

  constructor(
    private readonly discretisation: Discretisation,
    private readonly arena: Arena,
    private readonly addresses: Uint32Array,
  ) {
    const isInner = innerPoints(discretisation.mesh.dimension, discretisation.degree)
    const points = Int32Array.from(isInner.keys())
    this.inner = points.filter((point) => isInner[point])
    this.outer = points.filter((point) => !isInner[point])
  }

  /** Makes room for a group's bricks, and gives each inner node the address of its pressure. */
  add(group: number, bricks: Brick[], header: number): TileBlock {
    const { arena, inner, addresses } = this
    const { lanes, bytes: real } = arena.simd
    const relaxations = bricks[0].material.relaxations.length
    const step = tileBytes(relaxations)
    const bytes = Math.ceil(bricks.length / lanes) * inner.length * step
    const block = { group, bricks, relaxations, first: arena.allocate(bytes), bytes, header }
    bricks.forEach(({ cell }, k) => {
      const nodes = this.discretisation.cellNodes(cell)
      const start = block.first + Math.floor(k / lanes) * inner.length * step + (k % lanes) * real
      for (let rank = 0; rank < inner.length; rank++) addresses[nodes[inner[rank]]] = start + rank * step
    })
    this.blocks.push(block)
    return block
  }

  private locate(node: number): TileBlock {
    const { found, inner, arena } = this
    const address = this.addresses[node]
    let { block } = found
    if (!block || address < block.first || address >= block.first + block.bytes)
      block = found.block = this.blocks[blockAfter(this.blocks, address) - 1]
    const tile = Math.floor((address - block.first) / tileBytes(block.relaxations))
    found.brick = Math.floor(tile / inner.length) * arena.simd.lanes + (address % VECTOR) / arena.simd.bytes
    found.point = inner[tile % inner.length]
    return block
  }

  brickOf(node: number): Brick {
    return this.locate(node).bricks[this.found.brick]
  }

  /** w J */
  volume(node: number): number {
    return this.brickOf(node).jacobian * this.discretisation.weights[this.found.point]
  }

  /** The vector that holds a node's register of p, its lane there, and what turns a mass-weighted rate into that. */
  registerOf(node: number): { group: number; vector: number; lane: number; factor: number } {
    const { group, relaxations } = this.locate(node)
    const address = this.addresses[node]
    const vector = address - (address % VECTOR) + tileValues(relaxations) * VECTOR
    const factor = this.brickOf(node).square / this.volume(node)
    return { group, vector, lane: (address % VECTOR) / this.arena.simd.bytes, factor }
  }

  /** A cell's inner nodes, if it has a potential. */
  recordsOf(cell: number): RecordList {
    const { inner, addresses, discretisation } = this
    const material = discretisation.materials[cell]
    const nodes = discretisation.cellNodes(cell)
    const own = new Uint32Array(isPotential(material) ? inner.length : 0)
    for (let rank = 0; rank < own.length; rank++) own[rank] = addresses[nodes[inner[rank]]]
    return { width: tileValues(material.relaxations.length), addresses: own, stride: this.arena.simd.lanes }
  }
}
