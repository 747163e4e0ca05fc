import { LIMITS } from '../limits'
import { gridPlaces, latticeOf, TENSOR_CORNERS, tensorShape, type ElementType } from '../shapes'
import { cornerBlends } from '../split'
import type { Cures, StoredMesh } from '../stored'
import { faceOrientations, sidePoints } from '../topology'
import { grouped } from '../wording'
import type { Scanner } from './scanner'

export const HOHQMESH_CURES: Cures = {
  noCells: 'Generate the mesh again.',
  surfaceOnly: 'A 2D mesh must be flat. For 3D, add a SIMPLE_EXTRUSION, SIMPLE_ROTATION or SWEEP_ALONG_CURVE block.',
  prisms: 'Generate the mesh again.',
  tangled: 'In HOHQMesh, lower the background grid size, or add a refinement region there.',
  touching: 'Generate all the materials as one HOHQMesh model, with interface boundaries.',
  hanging: 'Generate the mesh again, as one HOHQMesh model.',
}

/** [dimension] the sides of a `Mesh` cell, in the order of HOHQMesh's side numbers. */
// prettier-ignore
export const ISM_SIDES: Record<number, number[]> = { 2: [2, 1, 3, 0], 3: [2, 3, 4, 1, 5, 0] }

/** Sides may miss each other by this share of the cell's shortest edge. */
const SIDE_GAP = 1e-3
const UNNAMED = '---'

/** Reads HOHQMesh's curves and side names, and turns straight cells into curved ones by blending their sides. */
export class CurvedSides {
  private readonly type: ElementType
  private readonly size: number
  private readonly abscissae: Float64Array
  /** [node of `type`] → grid point */
  private readonly places: Int32Array
  /** [corner][grid point] the multilinear weights. */
  private readonly weights: Float64Array[]
  private readonly sides: Int32Array[]
  private readonly orientations: Int32Array[]
  private readonly sideCorners: number[][]
  /** Which of a side's points are its corners. */
  private readonly sideEnds: number[]

  constructor(
    private readonly scanner: Scanner,
    private readonly stored: StoredMesh,
    private readonly dimension: number,
    order: number,
    private readonly readPoint: () => number[],
  ) {
    if (order < 1 || order > LIMITS.curveDegree) {
      scanner.fail(`the curves have degree ${grouped(order)}; it must be from 1 to ${LIMITS.curveDegree}.`)
    }
    const size = (this.size = order + 1)
    const shape = tensorShape(dimension)
    const abscissae = Float64Array.from({ length: size }, (_, j) => Math.sin((Math.PI * (2 * j - order)) / (2 * order)))
    const nodeCount = size ** dimension
    this.abscissae = abscissae
    this.type = { shape, order, nodeCount, abscissae, lattice: latticeOf({ shape, order, nodeCount }) }
    this.places = gridPlaces(this.type)
    this.weights = cornerBlends(abscissae, dimension).map((_, corner, all) => all[TENSOR_CORNERS[corner]])
    this.sides = sidePoints(dimension, size)
    this.orientations = faceOrientations(dimension, size)
    this.sideEnds = dimension === 2 ? [0, order] : [0, order, size * order, size * size - 1]
    this.sideCorners = sidePoints(dimension, 2).map((side) =>
      Array.from(side, (_, k) => TENSOR_CORNERS[side[TENSOR_CORNERS[k]]]),
    )
    stored.statedOrder = order
  }

  /** Reads a flag per side, then the points of each flagged side. */
  readCurves(cell: number): void {
    const { scanner } = this
    const flagged = ISM_SIDES[this.dimension].filter(() => {
      const flag = scanner.integer('0 or 1 for a straight or curved side')
      if (flag !== 0 && flag !== 1) scanner.fail(`expected 0 or 1 for a straight or curved side, but found ${flag}.`)
      return flag === 1
    })
    if (flagged.length === 0) return
    const start = scanner.at
    const curves = new Map(flagged.map((side) => [side, Array.from(this.sides[side], this.readPoint)]))
    this.bend(cell, curves, (cause) =>
      scanner.fail(`in element ${this.stored.tags.data[cell]}, ${cause}. Generate the mesh again.`, start),
    )
  }

  /** Reads a name for each of these sides. */
  readNames(cell: number, sides: number[]): void {
    const { scanner, stored } = this
    for (const side of sides) {
      const name = scanner.word() || scanner.cutShort('the name of a side')
      if (name === UNNAMED) continue
      const named = stored.groups[this.dimension - 1]
      if (scanner.at === scanner.end && !named.has(name)) {
        if ([UNNAMED, ...named.keys()].some((other) => other.startsWith(name))) scanner.cutShort('the rest of a name')
      }
      stored.group(this.dimension - 1, name).push(stored.addSide(cell, this.sideCorners[side]))
    }
    if (scanner.moreOnLine()) scanner.unexpected(`the end of the line after ${sides.length} side names without spaces`)
  }

  private bend(cell: number, curves: Map<number, number[][]>, refuse: (cause: string) => never): void {
    const { stored, type, places } = this
    const nodes = type.shape.corners.map((_, k) => stored.node(cell, k))
    const corners = nodes.map((node) => Array.from(stored.positions.data.subarray(3 * node, 3 * node + 3)))
    const straight = (point: number, axis: number): number =>
      corners.reduce((sum, x, k) => sum + this.weights[k][point] * (x[axis] - corners[0][axis]), 0) + corners[0][axis]
    const shortest = Math.min(
      ...type.shape.edges.map(([a, b]) => Math.hypot(...corners[a].map((x, axis) => x - corners[b][axis]))),
    )
    const offsets = this.sideOffsets(curves, straight, SIDE_GAP * shortest, refuse)
    this.blend(offsets)
    stored.types[cell] = type
    stored.starts.data[cell] = stored.connectivity.length
    places.forEach((point, k) => {
      const at = (axis: number): number => straight(point, axis) + offsets[3 * point + axis]
      stored.connectivity.push(k < nodes.length ? nodes[k] : stored.addNode(at(0), at(1), at(2)))
    })
  }

  /** [grid point][axis] how far the sides lie from those of the straight cell. */
  private sideOffsets(
    curves: Map<number, number[][]>,
    straight: (point: number, axis: number) => number,
    tolerance: number,
    refuse: (cause: string) => never,
  ): Float64Array {
    const offsets = new Float64Array(3 * this.type.nodeCount)
    const setBy = new Uint8Array(this.type.nodeCount)
    ISM_SIDES[this.dimension].forEach((side, index) => {
      const points = this.sides[side]
      const curve = curves.get(side)
      const offset = (k: number, turn: Int32Array): number[] =>
        curve ? curve[turn[k]].map((x, axis) => x - straight(points[k], axis)) : [0, 0, 0]
      const turn =
        this.orientations.find((turn) => this.sideEnds.every((k) => Math.hypot(...offset(k, turn)) <= tolerance)) ??
        refuse(`curved side ${index + 1} does not end at the element's corners`)
      if (turn !== this.orientations[0]) this.stored.warn('Curved sides that were stored in reverse were turned round.')
      points.forEach((point, k) => {
        if (this.sideEnds.includes(k)) return
        const own = offset(k, turn)
        if (setBy[point] && Math.hypot(...own.map((x, axis) => x - offsets[3 * point + axis])) > tolerance) {
          refuse(`faces ${setBy[point]} and ${index + 1} disagree about the edge that they share`)
        }
        offsets.set(own, 3 * point)
        setBy[point] = index + 1
      })
    })
    return offsets
  }

  /** Gordon and Hall: u − Π (1 − P_axis) u, where P interpolates linearly between opposite sides. */
  private blend(values: Float64Array): void {
    const { size, abscissae } = this
    let rest = values
    for (let axis = 0, stride = 3; axis < this.dimension; axis++, stride *= size) {
      rest = rest.map((value, at, all) => {
        const j = Math.floor(at / stride) % size
        const [low, high] = [all[at - j * stride], all[at + (size - 1 - j) * stride]]
        return value - (low * (1 - abscissae[j]) + high * (1 + abscissae[j])) / 2
      })
    }
    rest.forEach((value, at) => (values[at] -= value))
  }
}
