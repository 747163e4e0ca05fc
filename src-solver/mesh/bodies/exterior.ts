/**
 * The medium is a Cartesian grid with a block of cells taken out. The frame of cells round the hole bends so that
 * the hole becomes the body. Against rays from the body to the box, this needs under half the cells and allows a
 * longer step, because no single line of cells has to span the box's diagonal.
 */
import { distance } from '../../spectral/vector'
import type { Cutoff } from '../cutoff'
import { type Block, gridIndex, limitSize } from './blocks'
import { greatestOnSurface, type Lattice, tangentsAt, vertexName } from './lattice'
import { gradedSteps, surfacePoint, valueAt } from './surface'

export interface Surroundings {
  semiAxes: number[]
  cellSize: number
  /** The longest edge in the frame, if that is less. */
  nearBody?: number
  margin?: number
  enclose: number[][]
  /** The boundary that the hole is, if nothing fills it. */
  hole?: string
  /** A plane clear of the body, at which the medium ends. */
  cutoff?: Cutoff
}

/** The frame along one axis. */
interface Frame {
  /** Where the lines that cross the body meet the box. */
  lines: number[]
  /** The half-width of the box. */
  reach: number
  layers: number
}

/** Two grid lines leave each edge of the lattice, this far to either side of the normal. */
const FAN_ANGLE = (35 * Math.PI) / 180

/** Where the outermost line that crosses `axis` should meet the box. */
function holeEdge({ corner }: Lattice, semiAxes: number[], reaches: number[], axis: number): number {
  const others = corner.map((_, other) => other).filter((other) => other !== axis)
  const edges = others.map((face) => {
    const start = surfacePoint(
      semiAxes,
      corner.map((tangent, a) => (a === axis || a === face ? tangent : 0)),
    )
    const normalAngle = Math.atan2(start[axis] / semiAxes[axis] ** 2, start[face] / semiAxes[face] ** 2)
    const edge = start[axis] + (reaches[face] - start[face]) * Math.tan(normalAngle - FAN_ANGLE)
    return Math.min(edge, (start[axis] + reaches[axis]) / 2)
  })
  return edges.reduce((sum, edge) => sum + edge) / edges.length
}

function planFrames(lattice: Lattice, surroundings: Surroundings, margin: number): Frame[] {
  const { semiAxes, nearBody = Infinity } = surroundings
  const cellSize = Math.min(surroundings.cellSize, nearBody)
  const reaches = semiAxes.map((length) => length + margin)
  const lines = lattice.divisions.map(({ arcs, cells, slack }, axis) => {
    const scale = Math.min(slack, holeEdge(lattice, semiAxes, reaches, axis) / arcs[cells])
    return arcs.map((arc) => arc * scale)
  })
  return reaches.map((reach, axis) => {
    const longest = greatestOnSurface(lattice, (index) => {
      if (index[axis] > 0) return 0
      const onBox = index.map((i, a) => (a === axis ? -reach : valueAt(lines[a], i)))
      return distance(surfacePoint(semiAxes, tangentsAt(lattice, index)), onBox)
    })
    const layers = Math.ceil(Math.max(longest, reach + lines[axis][0]) / cellSize)
    return { lines: lines[axis], reach, layers: Math.max(layers, lattice.leastLayers) }
  })
}

/** The least margin that leaves the frame's thinnest cells half as deep as its deepest, widened while that is free. */
function chooseFrames(lattice: Lattice, surroundings: Surroundings): Frame[] {
  const { semiAxes, cutoff } = surroundings
  const margin = cutoff ? cutoff.reach - semiAxes[cutoff.axis] : surroundings.margin
  const gaps = surfacePoint(semiAxes, lattice.corner).map((reach, axis) => semiAxes[axis] - reach)
  const least = Math.max(...gaps)
  const plan = (depth: number): Frame[] => planFrames(lattice, surroundings, depth)
  if (margin !== undefined) return plan(margin < 2 * least ? margin : least)
  const closest = plan(least)
  const wider = [1.75, 1.6, 1.45, 1.3, 1.15].map((factor) => plan(least * factor))
  return wider.find((frames) => frames.every(({ layers }, axis) => layers <= closest[axis].layers)) ?? closest
}

/** Coordinates of the straight grid lines along an axis, in five spans: extra, frame, hole, frame, extra. */
function spansOf({ lines, reach, layers }: Frame, axis: number, surroundings: Surroundings): number[][] {
  const { semiAxes, cellSize, margin = 0, enclose, cutoff } = surroundings
  const edge = -lines[0]
  const depth = (reach - edge) / layers
  const frame = Array.from({ length: layers + 1 }, (_, i) => valueAt([edge, reach], i / layers))
  const outwards = (sign: number): number[] => {
    const forMargin = semiAxes[axis] + margin - reach
    const forPoints = enclose.reduce((most, point) => Math.max(most, sign * point[axis] + depth / 8 - reach), 0)
    const noSliver = (length: number): number => (length > 1e-9 * reach ? Math.max(length, depth) : 0)
    // With a plane, the frame fits its gap and not the margin.
    const free = Math.max(cutoff ? noSliver(forMargin) : forMargin, forPoints > 0 ? Math.max(forPoints, depth) : 0)
    const length = cutoff?.axis === axis && cutoff.sign === sign ? cutoff.reach - reach : free
    if (length < 1e-9 * reach) return [reach]
    limitSize(length / cellSize, semiAxes.length, 1)
    return [0, ...gradedSteps(length, 2 * depth, cellSize)].map((end) => reach + end)
  }
  const mirrored = (values: number[]): number[] => values.map((value) => -value).reverse()
  return [mirrored(outwards(-1)), mirrored(frame), lines, frame, outwards(1)]
}

const HOLE_SPAN = 2

export function exteriorBlocks(lattice: Lattice, surroundings: Surroundings): Block[] {
  const frames = chooseFrames(lattice, surroundings)
  const spans = frames.map((frame, axis) => spansOf(frame, axis, surroundings))
  const cellsIn = (axis: number, from: number, to?: number): number =>
    spans[axis].slice(from, to).reduce((sum, lines) => sum + lines.length - 1, 0)

  const block = (span: number[]): Block => {
    const first = span.map((s, axis) => cellsIn(axis, 0, s) - cellsIn(axis, 0, HOLE_SPAN))
    const offHole = span.filter((s) => s !== HOLE_SPAN).length
    return {
      region: 'medium',
      cells: span.map((s, axis) => cellsIn(axis, s, s + 1)),
      position(index) {
        const point: number[] = []
        const nearest: number[] = []
        let pull = 1
        for (let axis = 0; axis < index.length; axis++) {
          const line = first[axis] + index[axis]
          point.push(valueAt(spans[axis][span[axis]], index[axis]))
          nearest.push(Math.min(Math.max(line, 0), frames[axis].lines.length - 1))
          pull *= Math.max(0, 1 - Math.abs(line - nearest[axis]) / frames[axis].layers)
        }
        if (pull === 0) return point
        const onBody = surfacePoint(surroundings.semiAxes, tangentsAt(lattice, nearest))
        for (let axis = 0; axis < index.length; axis++)
          point[axis] += pull * (onBody[axis] - valueAt(frames[axis].lines, nearest[axis]))
        return point
      },
      vertex: (index) =>
        vertexName(
          0,
          index.map((i, axis) => first[axis] + i),
        ),
      boundaries: span.flatMap((s, axis) => {
        const facing = (next: number): string | undefined =>
          offHole === 1 && next === HOLE_SPAN ? surroundings.hole : undefined
        return [cellsIn(axis, 0, s) ? facing(s - 1) : 'outer', cellsIn(axis, s + 1) ? facing(s + 1) : 'outer']
      }),
    }
  }
  const sizes = spans.map(({ length }) => length)
  return Array.from({ length: sizes[0] ** sizes.length }, (_, flat) => gridIndex(flat, sizes))
    .filter((span) => span.some((s) => s !== HOLE_SPAN))
    .map(block)
}
