import { sidePoints } from '../mesh/topology'

/** One corner of a polygon in a cube: the edge that it lies on, and the cube's side that leads to the next corner. */
interface Step {
  axis: number
  /** The cube's corner at the lower end of the edge. */
  corner: number
  side: number
}

/** [side] its corners, anticlockwise seen from outside. */
const RINGS = sidePoints(3, 2).map(([a, b, c, d], side) =>
  Boolean(side & 1) === (side >> 1 !== 1) ? [a, b, d, c] : [a, c, d, b],
)

/**
 * The polygons for one pattern of positive corners, facing the positive ones. Each side is decided by its own corners
 * alone, with diagonal positives kept apart, so neighbouring cubes always agree.
 */
function polygonsOf(pattern: number): Step[][] {
  const edgeOf = (a: number, b: number): number => 8 * Math.log2(a ^ b) + (a & b)
  const links = new Map<number, { next: number; side: number }>()
  RINGS.forEach((ring, side) => {
    const corner = (k: number): number => ring[k & 3]
    const positive = (k: number): boolean => Boolean((pattern >> corner(k)) & 1)
    for (let last = 0; last < 4; last++) {
      if (!positive(last) || positive(last + 1)) continue
      let first = last
      while (positive(first - 1)) first--
      links.set(edgeOf(corner(last), corner(last + 1)), { next: edgeOf(corner(first - 1), corner(first)), side })
    }
  })
  const polygons: Step[][] = []
  for (let edge of links.keys()) {
    const polygon: Step[] = []
    for (let link; (link = links.get(edge)); edge = link.next) {
      polygon.push({ axis: edge >> 3, corner: edge & 7, side: link.side })
      links.delete(edge)
    }
    polygons.push(polygon)
  }
  return polygons
}

const POLYGONS = Array.from({ length: 256 }, (_, pattern) => polygonsOf(pattern))

export interface MarchVisitor {
  /** The zero lies a `fraction` of the way from grid point `from` along `axis`. Returns the new point's index. */
  point(axis: number, from: number, fraction: number): number
  triangle(a: number, b: number, c: number): void
  /** A segment on a side of the whole grid. */
  rim?(side: number, a: number, b: number): void
}

/** Marching cubes for the zero of values on a cubic grid. Zero counts as positive. */
export class Marcher {
  readonly strides: number[]
  private readonly pointOnEdge: Int32Array
  private readonly cornerOffsets: number[]

  constructor(private readonly size: number) {
    this.strides = [1, size, size * size]
    this.pointOnEdge = new Int32Array(3 * size ** 3)
    this.cornerOffsets = Array.from({ length: 8 }, (_, c) => (c & 1) + size * ((c >> 1) & 1) + size * size * (c >> 2))
  }

  march(values: Float64Array, visitor: MarchVisitor): void {
    if (this.findPoints(values, visitor)) this.joinPoints(values, visitor)
  }

  /** Points come line by line and plane by plane, which lets `LineSampler` reuse its partial sums. */
  private findPoints(values: Float64Array, visitor: MarchVisitor): boolean {
    const { size, strides, pointOnEdge } = this
    let any = false
    for (let axis = 0; axis < 3; axis++) {
      const [along, across, beyond] = [strides[axis], strides[(axis + 1) % 3], strides[(axis + 2) % 3]]
      for (let k = 0; k < size; k++) {
        for (let j = 0; j < size; j++) {
          for (let i = 1, from = k * beyond + j * across; i < size; i++, from += along) {
            const start = values[from]
            const end = values[from + along]
            if (start >= 0 === end >= 0) continue
            pointOnEdge[3 * from + axis] = visitor.point(axis, from, start / (start - end))
            any = true
          }
        }
      }
    }
    return any
  }

  private joinPoints(values: Float64Array, visitor: MarchVisitor): void {
    const { size, cornerOffsets, pointOnEdge } = this
    const last = size - 2
    const sidesAt = (index: number): number => Number(index === 0) + 2 * Number(index === last)
    for (let k = 0; k <= last; k++) {
      for (let j = 0; j <= last; j++) {
        for (let i = 0, base = size * (j + size * k); i <= last; i++, base++) {
          let pattern = 0
          for (let c = 0; c < 8; c++) if (values[base + cornerOffsets[c]] >= 0) pattern |= 1 << c
          if (pattern === 0 || pattern === 255) continue
          const rimSides = sidesAt(i) | (sidesAt(j) << 2) | (sidesAt(k) << 4)
          for (const polygon of POLYGONS[pattern]) {
            const points = polygon.map(({ axis, corner }) => pointOnEdge[3 * (base + cornerOffsets[corner]) + axis])
            for (let n = 0; n < points.length; n++) {
              if (n >= 2) visitor.triangle(points[0], points[n - 1], points[n])
              const { side } = polygon[n]
              if ((rimSides >> side) & 1) visitor.rim?.(side, points[n], points[(n + 1) % points.length])
            }
          }
        }
      }
    }
  }
}
