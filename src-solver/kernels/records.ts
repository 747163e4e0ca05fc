import { variableCount, type Equation } from '../equations/equation'
import { load, store, VECTOR, ZERO, type Simd } from './simd'
import { loadInt, range, type Code, type Expression } from './wat'

/** Values are padded to whole vectors of single precision, so that a state is laid out alike in both precisions. */
export const paddedWidth = (values: number): number => 4 * Math.ceil(values / 4)

export const recordWidth = (equation: Equation): number => paddedWidth(variableCount(equation))

/** Some records of one width. */
export interface RecordList {
  width: number
  addresses: ArrayLike<number>
  /** From one of a record's values to the next, if they do not lie side by side. */
  stride?: number
}

/**
 * The layout of a node, or of memory variables: the values, and then their Runge-Kutta register. The volume and face
 * kernels give each lane to another record; the update takes one at a time, as `parts` vectors.
 */
export class RecordLayout {
  readonly parts: number
  readonly registerOffset: number
  readonly bytes: number
  /** From one record's inverse volume to the next. It grows with the width, so that an address tells the place. */
  readonly volumePlaces: number

  constructor(
    readonly simd: Simd,
    readonly width: number,
  ) {
    this.parts = width / simd.lanes
    this.registerOffset = width * simd.bytes
    this.bytes = 2 * this.registerOffset
    this.volumePlaces = width / 4
  }

  loadParts(code: Code, address: Expression, offset: number, parts: number = this.parts): Expression[] {
    return range(parts).map((part) => code.let(load(address, offset + part * VECTOR)))
  }

  /** The first `count` values of the records whose addresses are listed at `list` + `offset`, one record a lane. */
  gather(code: Code, list: Expression, offset: number, count: number): Expression[] {
    const { simd } = this
    const parts = Math.ceil(count / simd.lanes)
    const records = range(simd.lanes).map((lane) =>
      this.loadParts(code, code.integer(loadInt(list, offset + 4 * lane)), 0, parts),
    )
    const across = (part: number): Expression[] => records.map((record) => record[part])
    const values = range(parts).flatMap((part) => simd.transpose(code, across(part)))
    return values.slice(0, count).map((value) => code.let(value))
  }

  /** Adds rates to those records' registers, lane after lane, since two lanes may name one record. */
  scatter(code: Code, list: Expression, offset: number, rates: Expression[]): void {
    const { simd } = this
    const padded = range(this.width).map((variable) => (variable < rates.length ? code.let(rates[variable]) : ZERO))
    const parts = range(Math.ceil(rates.length / simd.lanes)).map((part) =>
      simd.transpose(code, padded.slice(part * simd.lanes)),
    )
    for (const lane of range(simd.lanes)) {
      const record = code.integer(loadInt(list, offset + 4 * lane))
      parts.forEach((values, part) => {
        const at = this.registerOffset + part * VECTOR
        code.emit(store(record, at, simd.add(load(record, at), values[lane])))
      })
    }
  }
}
