import { POTENTIAL } from '../../equations/potential'
import { lineAt, type Basis } from '../derivative'
import type { KernelArguments, KernelSpec } from '../layout'
import { RecordLayout, recordWidth } from '../records'
import { load, Simd, store, VECTOR } from '../simd'
import { int, range, type Code, type Expression } from '../wat'

/** A batch's coefficients, a vector each. With h the half edges, and V = J times the mass scale: */
export const COEFFICIENT = {
  /** (h_0/h_1)² and (h_0/h_2)² */
  aspects: 0,
  /** κ/h_0² and −1/ρ */
  pressure: 2,
  potential: 3,
  /** V/h_0² and −V */
  stiffness: 4,
  mass: 5,
  /** V/κ and ρV/h_0² */
  compliance: 6,
  inertia: 7,
  /** The strength and then the rate of each, and then all their `storageRows`. */
  relaxations: 8,
} as const
export const coefficientCount = (relaxations: number): number =>
  COEFFICIENT.relaxations + relaxations * (3 + relaxations)

/** A tile holds one inner point of a batch's cells: a vector for p, φ and each relaxation, and then their registers. */
export const TILE = { pressure: 0, potential: 1, relaxations: 2 } as const
export const tileValues = (relaxations: number): number => TILE.relaxations + relaxations
export const tileBytes = (relaxations: number): number => 2 * tileValues(relaxations) * VECTOR

/** A point's scratch. */
const SCRATCH = { potential: 0, laplacian: VECTOR, end: 2 * VECTOR }

/** One point of a batch, as a kernel comes by it. */
export interface Point {
  putPotential(value: Expression): void
  potential(): Expression
  /** −h_0² ∇²φ, without the terms of the cell's faces. */
  laplacian(): Expression
  weight(): Expression
}

/** Its node has a record, since other cells and faces share it. */
export interface OuterPoint extends Point {
  /** p and φ */
  gather(): Expression[]
  scatter(rates: Expression[]): void
  keepPressure(value: Expression): void
  keptPressure(): Expression
}

export interface InnerPoint extends Point {
  /** By the index of a vector in its tile. */
  get(index: number): Expression
  put(index: number, value: Expression): void
}

/** Writes the loops over a batch of bricks, which has one cell a lane. */
export class Batch {
  readonly simd: Simd
  private readonly layout: RecordLayout
  private readonly size: number
  private readonly points: number

  /** `nodes` is [batch][outer point][lane], `data` the coefficients, and `extra` the tiles. */
  constructor(
    private readonly code: Code,
    private readonly parameters: KernelArguments,
    private readonly spec: KernelSpec,
    private readonly basis: Basis,
    private readonly relaxations: number,
  ) {
    this.simd = new Simd(spec.precision)
    this.layout = new RecordLayout(this.simd, recordWidth(POTENTIAL))
    this.size = spec.degree + 1
    this.points = this.size ** spec.dimension
  }

  coefficient(index: number): Expression {
    return load(this.parameters.data, index * VECTOR)
  }

  /** φ at the first point of each cell. */
  firstPotential(): Expression {
    return load(this.parameters.scratch, SCRATCH.potential)
  }

  /** Takes each batch's Laplacian, and then runs `body`. */
  each(body: () => void): void {
    const { code, parameters, simd } = this
    const inner = (this.size - 2) ** this.spec.dimension
    code.repeat(parameters.count, () => {
      this.gather()
      for (const axis of range(this.spec.dimension)) this.differentiate(axis)
      body()
      code.advance(parameters.nodes, (this.points - inner) * 4 * simd.lanes)
      code.advance(parameters.data, coefficientCount(this.relaxations) * VECTOR)
      code.advance(parameters.extra, inner * tileBytes(this.relaxations))
    })
  }

  private gather(): void {
    this.eachPoint(
      (point) => {
        const [pressure, potential] = point.gather()
        point.keepPressure(pressure)
        point.putPotential(potential)
      },
      (point) => point.putPotential(point.get(TILE.potential)),
    )
  }

  private differentiate(axis: number): void {
    const { code, simd, size, parameters } = this
    const stride = size ** axis * SCRATCH.end
    const along = (offset: number): number[] => range(size).map((n) => offset + n * stride)
    const sums = along(SCRATCH.laplacian)
    const line = code.integer(parameters.scratch)
    const aspect = axis && code.let(this.coefficient(COEFFICIENT.aspects + axis - 1))
    const plain = lineAt(code, line, along(SCRATCH.potential), sums)
    const adding = aspect && {
      read: plain.read,
      write: (n: number, value: Expression) => plain.write(n, simd.add(simd.mul(aspect, value), load(line, sums[n]))),
      spare: { address: parameters.scratch, offsets: range(size).map((n) => (3 * this.points + n) * VECTOR) },
    }
    code.repeat(size ** (this.spec.dimension - 1 - axis), () => {
      code.repeat(size ** axis, () => {
        this.basis.stiffness(code, adding || plain)
        code.advance(line, SCRATCH.end)
      })
      code.advance(line, (size - 1) * stride)
    })
  }

  /** Goes through the points in order. Each turn of a loop takes a whole line. */
  eachPoint(outer: (point: OuterPoint) => void, inner: (point: InnerPoint) => void): void {
    const { code, layout, size, parameters } = this
    const [list, tiles, scratch, kept, weights] = [
      parameters.nodes,
      parameters.extra,
      parameters.scratch,
      parameters.scratch,
      int(this.basis.weights),
    ].map((start) => code.integer(start))
    const [listBytes, bytes, keptAt] = [4 * this.simd.lanes, tileBytes(this.relaxations), this.points * SCRATCH.end]
    const point = (k: number): Point => ({
      putPotential: (value) => code.emit(store(scratch, k * SCRATCH.end + SCRATCH.potential, value)),
      potential: () => load(scratch, k * SCRATCH.end + SCRATCH.potential),
      laplacian: () => load(scratch, k * SCRATCH.end + SCRATCH.laplacian),
      weight: () => code.let(load(weights, k * VECTOR)),
    })
    const outerPoint = (k: number, rank: number): OuterPoint => ({
      ...point(k),
      gather: () => layout.gather(code, list, rank * listBytes, 2),
      scatter: (rates) => layout.scatter(code, list, rank * listBytes, rates),
      keepPressure: (value) => code.emit(store(kept, keptAt + rank * VECTOR, value)),
      keptPressure: () => load(kept, keptAt + rank * VECTOR),
    })
    const innerPoint = (k: number): InnerPoint => ({
      ...point(k),
      get: (index) => code.let(load(tiles, (k - 1) * bytes + index * VECTOR)),
      put: (index, value) => code.emit(store(tiles, (k - 1) * bytes + index * VECTOR, value)),
    })
    const line = (innerCount: number): void => {
      for (const k of range(size)) {
        if (k > 0 && k <= innerCount) inner(innerPoint(k))
        else outer(outerPoint(k, k && k - innerCount))
      }
      code.advance(list, (size - innerCount) * listBytes)
      code.advance(kept, (size - innerCount) * VECTOR)
      code.advance(tiles, innerCount * bytes)
      code.advance(scratch, size * SCRATCH.end)
      code.advance(weights, size * VECTOR)
    }
    // Unsigned, so that 0 wraps round and counts as well as the last.
    const isEdge = (counter: Expression): Expression => `(i32.lt_u ${int(size - 3)} (i32.sub ${counter} ${int(1)}))`
    const [row, plane] = [code.integer(int(0)), code.integer(int(this.spec.dimension === 2 ? 1 : 0))]
    code.repeat(size ** (this.spec.dimension - 2), () => {
      code.set(row, int(0))
      code.repeat(size, () => {
        if (size === 2) line(0)
        else
          code.if(
            `(i32.add ${isEdge(row)} ${isEdge(plane)})`,
            () => line(0),
            () => line(size - 2),
          )
        code.advance(row, 1)
      })
      code.advance(plane, 1)
    })
  }
}

/** Each point's two vectors, the outer points' pressures, and a spare line. */
export const potentialScratchBytes = ({ degree, dimension }: KernelSpec): number =>
  (3 * (degree + 1) ** dimension + degree + 1) * VECTOR
