import type { Method } from '../case/schema'
import { range, type Code, type Expression } from './wat'

/** Bytes in a SIMD vector. */
export const VECTOR = 16
export const CACHE_LINE = 64

export const load = (address: Expression, offset: number = 0): Expression => `(v128.load offset=${offset} ${address})`
export const store = (address: Expression, offset: number, value: Expression): string =>
  `(v128.store offset=${offset} ${address} ${value})`
export const ZERO = '(v128.const i64x2 0 0)'

/** Picks lanes of `bytes` bytes from a followed by b. */
function pick(bytes: number, lanes: number[], a: Expression, b: Expression): Expression {
  return `(i8x16.shuffle ${lanes.flatMap((lane) => range(bytes).map((byte) => lane * bytes + byte)).join(' ')} ${a} ${b})`
}

/** A coefficient that is known as the kernel is written, and what it multiplies. */
export type ScaledTerm = [coefficient: number, value: Expression]

/** Vector arithmetic in one precision. */
export class Simd {
  readonly bytes: number
  readonly lanes: number
  private readonly type: string

  constructor(precision: Method['precision']) {
    this.bytes = precision === 'double' ? 8 : 4
    this.lanes = VECTOR / this.bytes
    this.type = precision === 'double' ? 'f64x2' : 'f32x4'
  }

  add = (a: Expression, b: Expression): Expression => `(${this.type}.add ${a} ${b})`
  sub = (a: Expression, b: Expression): Expression => `(${this.type}.sub ${a} ${b})`
  mul = (a: Expression, b: Expression): Expression => `(${this.type}.mul ${a} ${b})`
  sum = (terms: Expression[]): Expression => terms.reduce((total, term) => this.add(total, term))

  /** Σ a_k b_k, leaving out the terms whose a_k is known to be zero. */
  dot = (a: (Expression | undefined)[], b: Expression[]): Expression =>
    this.sum(a.flatMap((factor, k) => (factor ? [this.mul(factor, b[k])] : [])))

  /** Σ coefficient × value, in order. Coefficients of ±1 cost no multiplication. */
  combine(terms: ScaledTerm[]): Expression {
    const scaled = (coefficient: number, value: Expression): Expression =>
      coefficient === 1 ? value : this.mul(this.constant(coefficient), value)
    const [first, ...rest] = terms
    return rest.reduce(
      (sum, [coefficient, value]) => (coefficient < 0 ? this.sub : this.add)(sum, scaled(Math.abs(coefficient), value)),
      scaled(...first),
    )
  }

  constant(value: number): Expression {
    const lanes = new (this.bytes === 8 ? Float64Array : Float32Array)(this.lanes).fill(value)
    return `(v128.const i64x2 ${new BigInt64Array(lanes.buffer).join(' ')})`
  }

  splat = (address: Expression, offset: number): Expression =>
    `(v128.load${8 * this.bytes}_splat offset=${offset} ${address})`

  shuffle = (lanes: number[], a: Expression, b: Expression = a): Expression => pick(this.bytes, lanes, a, b)

  /** Transposes a square of lanes × lanes values. */
  transpose(code: Code, rows: Expression[]): Expression[] {
    const halves = (a: Expression, b: Expression): Expression[] => [pick(8, [0, 2], a, b), pick(8, [1, 3], a, b)]
    if (this.lanes === 2) return halves(rows[0], rows[1])
    const interleave = (lanes: number[]): Expression[] =>
      halves(code.let(pick(4, lanes, rows[0], rows[1])), code.let(pick(4, lanes, rows[2], rows[3])))
    return [...interleave([0, 4, 1, 5]), ...interleave([2, 6, 3, 7])]
  }
}
