import type { Constants } from './layout'
import { load, store, VECTOR, type Simd } from './simd'
import { int, range, type Code, type Expression } from './wat'

/** Writes output_i = Σ_n A[i][n] input_n, for one line of points whose values lie at these offsets from `line`. */
export type LineProduct = (code: Code, line: Expression, input: number[], output: number[]) => void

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
    const even: Expression[] = []
    const odd: Expression[] = []
    for (const n of range(half)) {
      const [near, far] = [code.let(load(line, input[n])), code.let(load(line, input[mirror(n)]))]
      even.push(code.let(simd.add(near, far)))
      odd.push(code.let(simd.sub(near, far)))
    }
    if (size % 2) even.push(code.let(load(line, input[half])))
    for (const i of range(half)) {
      const [fromEven, fromOdd] = [code.let(simd.dot(evenRows[i], even)), code.let(simd.dot(oddRows[i], odd))]
      code.emit(store(line, output[i], simd.add(fromOdd, fromEven)))
      code.emit(store(line, output[mirror(i)], simd.sub(fromOdd, fromEven)))
    }
    if (size % 2) code.emit(store(line, output[half], simd.dot(oddRows[half], odd)))
  }
}
