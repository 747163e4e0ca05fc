import type { Method } from '../case/schema'
import { VARIABLES } from '../scheme/forcing'
import { loadInt, range, type Code, type Expression } from './wat'

/** Bytes in a SIMD vector. */
export const VECTOR = 16

export const load = (address: Expression, offset: number = 0): Expression => `(v128.load offset=${offset} ${address})`
export const store = (address: Expression, offset: number, value: Expression): string =>
  `(v128.store offset=${offset} ${address} ${value})`
export const ZERO = '(v128.const i64x2 0 0)'

/** Picks lanes of `bytes` bytes from a followed by b. */
function pick(bytes: number, lanes: number[], a: Expression, b: Expression): Expression {
  return `(i8x16.shuffle ${lanes.flatMap((lane) => range(bytes).map((byte) => lane * bytes + byte)).join(' ')} ${a} ${b})`
}

/**
 * Vector arithmetic in one precision. A node's record holds its state (p, u) and then its Runge-Kutta register.
 * The volume and face kernels give each lane to another cell or face; the update takes one node at a time, as `parts`
 * vectors.
 */
export class Simd {
  readonly bytes: number
  readonly lanes: number
  readonly parts: number
  readonly registerOffset: number
  readonly nodeBytes: number
  private readonly type: string

  constructor(precision: Method['precision']) {
    this.bytes = precision === 'double' ? 8 : 4
    this.lanes = VECTOR / this.bytes
    this.parts = VARIABLES / this.lanes
    this.registerOffset = VARIABLES * this.bytes
    this.nodeBytes = 2 * this.registerOffset
    this.type = precision === 'double' ? 'f64x2' : 'f32x4'
  }

  add = (a: Expression, b: Expression): Expression => `(${this.type}.add ${a} ${b})`
  sub = (a: Expression, b: Expression): Expression => `(${this.type}.sub ${a} ${b})`
  mul = (a: Expression, b: Expression): Expression => `(${this.type}.mul ${a} ${b})`
  sum = (terms: Expression[]): Expression => terms.reduce((total, term) => this.add(total, term))

  /** Σ a_k b_k, leaving out the terms whose a_k is known to be zero. */
  dot = (a: (Expression | undefined)[], b: Expression[]): Expression =>
    this.sum(a.flatMap((factor, k) => (factor ? [this.mul(factor, b[k])] : [])))

  splat = (address: Expression, offset: number): Expression =>
    `(v128.load${8 * this.bytes}_splat offset=${offset} ${address})`

  shuffle = (lanes: number[], a: Expression, b: Expression = a): Expression => pick(this.bytes, lanes, a, b)

  /** The parts of one node's four values. */
  loadParts(code: Code, address: Expression, offset: number): Expression[] {
    return range(this.parts).map((part) => code.let(load(address, offset + part * VECTOR)))
  }

  /** Transposes a square of lanes × lanes values. */
  private transpose(code: Code, rows: Expression[]): Expression[] {
    const halves = (a: Expression, b: Expression): Expression[] => [pick(8, [0, 2], a, b), pick(8, [1, 3], a, b)]
    if (this.lanes === 2) return halves(rows[0], rows[1])
    const interleave = (lanes: number[]): Expression[] =>
      halves(code.let(pick(4, lanes, rows[0], rows[1])), code.let(pick(4, lanes, rows[2], rows[3])))
    return [...interleave([0, 4, 1, 5]), ...interleave([2, 6, 3, 7])]
  }

  /** (p, u) of the nodes whose addresses are listed at `list` + `offset`, one node a lane. */
  gather(code: Code, list: Expression, offset: number, count: number): Expression[] {
    const nodes = range(this.lanes).map((lane) =>
      this.loadParts(code, code.integer(loadInt(list, offset + 4 * lane)), 0),
    )
    return range(this.parts)
      .flatMap((part) =>
        this.transpose(
          code,
          nodes.map((parts) => parts[part]),
        ),
      )
      .slice(0, count)
      .map((value) => code.let(value))
  }

  /** Adds rates to those nodes' registers, lane after lane, since two lanes may name one node. */
  scatter(code: Code, list: Expression, offset: number, rates: Expression[]): void {
    const padded = range(VARIABLES).map((variable) => (variable < rates.length ? code.let(rates[variable]) : ZERO))
    const parts = range(this.parts).map((part) => this.transpose(code, padded.slice(part * this.lanes)))
    for (const lane of range(this.lanes)) {
      const node = code.integer(loadInt(list, offset + 4 * lane))
      parts.forEach((values, part) => {
        const at = this.registerOffset + part * VECTOR
        code.emit(store(node, at, this.add(load(node, at), values[lane])))
      })
    }
  }
}
