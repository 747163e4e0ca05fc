import { interpolationMatrix } from '../spectral/lagrange'
import { lobatto } from '../spectral/lobatto'
import { outerProduct, tensorMap, type TensorMap } from '../spectral/tensor'
import { SetIndex } from './indexes'
import { IntList } from './lists'
import { TENSOR_CORNERS, type Shape } from './shapes'

const range = (length: number): number[] => Array.from({ length }, (_, i) => i)

/**
 * Cuts a cell through the middle of its edges and faces into one quadrilateral or hexahedron per corner.
 * [piece][corner of the piece] → the cell's corners whose centre it is. Pieces keep the cell's handedness.
 */
export function piecesOf({ dimension, simplex, corners }: Shape): number[][][] {
  const all = range(corners.length)
  return all.map((piece) =>
    range(1 << dimension).map((corner) => {
      if (!simplex) {
        const halves = range(dimension).map((axis) => ((piece >> axis) & 1) + ((corner >> axis) & 1))
        return all.filter((k) => halves.every((half, axis) => half === 1 || half === 2 * corners[k][axis]))
      }
      const axes = range(dimension).filter((axis) => (corner >> axis) & 1)
      const ends = axes.map((axis) => (dimension === 2 ? (piece + axis + 1) % 3 : piece ^ (axis + 1)))
      return all.filter((k) => k === piece || ends.includes(k))
    }),
  )
}

/** The geometry of a quadrilateral or hexahedron, or of each of its pieces, from its tensor grid of `abscissae`. */
export function tensorPieceMaps(
  abscissae: Float64Array,
  order: number,
  dimension: number,
  split: boolean,
): TensorMap[] {
  const { nodes } = lobatto(order)
  const spans = split ? [-1, 1].map((end) => nodes.map((node) => (node + end) / 2)) : [nodes]
  const halves = spans.map((span) => interpolationMatrix(abscissae, span))
  return range(spans.length ** dimension).map((piece) => {
    const matrices = range(dimension).map((axis) => halves[(piece >> axis) & 1])
    return tensorMap(matrices, abscissae.length, dimension)
  })
}

interface Plan {
  /** The sets of corners whose centres are vertices. */
  centres: number[][]
  /** [piece][corner] → index into `centres`. */
  slots: number[]
}

function planOf(shape: Shape, split: boolean): Plan {
  const sets = split ? piecesOf(shape).flat() : range(shape.corners.length).map((corner) => [TENSOR_CORNERS[corner]])
  const keys = [...new Set(sets.map(String))]
  return { centres: keys.map((key) => key.split(',').map(Number)), slots: sets.map((set) => keys.indexOf(String(set))) }
}

/** Gives vertex ids from 0 to the corners of cells, or of their pieces, so that neighbours agree. */
export class VertexNumbering {
  private count: number = 0
  private readonly ofNode: Int32Array
  private readonly centres: SetIndex = new SetIndex()
  private readonly ofCentre: IntList = new IntList()
  private readonly plans: Map<Shape, Plan> = new Map()
  private readonly ids: Int32Array = new Int32Array(27)

  constructor(
    nodeCount: number,
    private readonly split: boolean,
  ) {
    this.ofNode = new Int32Array(nodeCount)
  }

  get size(): number {
    return this.count
  }

  /** Writes [piece][corner] for the cell whose corner nodes start at `nodes[offset]`. Returns where they end. */
  write(shape: Shape, nodes: Int32Array, offset: number, output: Int32Array, at: number): number {
    let plan = this.plans.get(shape)
    if (!plan) this.plans.set(shape, (plan = planOf(shape, this.split)))
    const { centres, slots } = plan
    for (let k = 0; k < centres.length; k++) this.ids[k] = this.vertex(nodes, offset, centres[k])
    for (let k = 0; k < slots.length; k++) output[at + k] = this.ids[slots[k]]
    return at + slots.length
  }

  /** `ofNode` holds id + 1, so that 0 means none yet. */
  private vertex(nodes: Int32Array, offset: number, picks: number[]): number {
    if (picks.length === 1) return (this.ofNode[nodes[offset + picks[0]]] ||= ++this.count) - 1
    if (picks.length === 8) return this.count++
    const centre = this.centres.add(nodes, offset, picks)
    if (centre === this.ofCentre.length) this.ofCentre.push(this.count++)
    return this.ofCentre.data[centre]
  }
}

/** [corner][point] the multilinear weight of each corner of a `Mesh` cell on the tensor grid of `nodes`. */
export function cornerBlends(nodes: Float64Array, dimension: number): Float64Array[] {
  const ramps = [-1, 1].map((end) => nodes.map((node) => (1 + end * node) / 2))
  return range(1 << dimension).map((corner) =>
    outerProduct(range(dimension).map((axis) => ramps[(corner >> axis) & 1])),
  )
}
