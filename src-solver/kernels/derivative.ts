import type { Constants } from './layout'
import { load, store, VECTOR, type Simd } from './simd'
import { int, range, type Code, type Expression } from './wat'

/** Writes output_i = Σ_n A[i][n] input_n, for one line of points whose values lie at these offsets from `line`. */
export type LineProduct = (code: Code, line: Expression, input: number[], output: number[]) => void

/** A line and a row of its matrix must fit in the 15 vector registers of x64, or they spill. */
const LONGEST_IN_REGISTERS = 9

/**
 * The derivative matrix and its transpose change sign under reversal of both indices. Acting on the even and the
 * odd part of a line apart therefore halves the multiplications. The output may overwrite the input.
 */
export function lineProduct(
  simd: Simd,
  constants: Constants,
  size: number,
  entry: (i: number, n: number) => number,
): LineProduct {
  const half = Math.floor(size / 2)
  const mirror = (n: number): number => size - 1 - n
  const row = (values: number[]): Expression[] => {
    const address = constants.table(values)
    return values.map((_, n) => load(int(0), address + n * VECTOR))
  }
  const evenRows = range(half).map((i) =>
    row(range(size - half).map((n) => (n === half ? entry(i, n) : (entry(i, n) + entry(i, mirror(n))) / 2))),
  )
  const oddRows = range(size - half).map((i) => row(range(half).map((n) => (entry(i, n) - entry(i, mirror(n))) / 2)))

  return (code, line, input, output) => {
    const put = (n: number, value: Expression): void => code.emit(store(line, output[n], value))
    const take = (n: number): Expression => code.let(load(line, output[n]))
    const values = input.map((offset) => code.let(load(line, offset)))
    const even = range(size - half).map((n) =>
      n === half ? values[n] : code.let(simd.add(values[n], values[mirror(n)])),
    )
    let odd = range(half).map((n) => code.let(simd.sub(values[n], values[mirror(n)])))
    let fromEven = (i: number): Expression => code.let(simd.dot(evenRows[i], even))
    if (size > LONGEST_IN_REGISTERS) {
      // The output holds the odd part while the even part is worked on, and then that work's result.
      odd.forEach((value, n) => put(mirror(n), value))
      for (const i of range(half)) put(i, fromEven(i))
      odd = range(half).map((n) => take(mirror(n)))
      fromEven = take
    }
    for (const i of range(half)) {
      const [evenSum, oddSum] = [fromEven(i), code.let(simd.dot(oddRows[i], odd))]
      put(i, simd.add(oddSum, evenSum))
      put(mirror(i), simd.sub(oddSum, evenSum))
    }
    if (size % 2) put(half, simd.dot(oddRows[half], odd))
  }
}
