import { interpolationMatrix } from './lagrange'
import { lineMap, type LineMap } from './line-map'
import { lobatto } from './lobatto'

/** Applies a rows × columns matrix to the middle index of input[outer][columns][inner]. */
export function applyAlong(
  matrix: Float64Array,
  rows: number,
  columns: number,
  inner: number,
  outer: number,
  input: Float64Array,
  output: Float64Array,
): void {
  for (let o = 0; o < outer; o++) {
    for (let row = 0; row < rows; row++) {
      const target = (o * rows + row) * inner
      const first = row * columns
      let i = 0
      // Three sums at a time share each entry of the matrix.
      for (; i + 3 <= inner; i += 3) {
        let a = 0
        let b = 0
        let c = 0
        for (let n = 0, at = o * columns * inner + i; n < columns; n++, at += inner) {
          const entry = matrix[first + n]
          a += entry * input[at]
          b += entry * input[at + 1]
          c += entry * input[at + 2]
        }
        output[target + i] = a
        output[target + i + 1] = b
        output[target + i + 2] = c
      }
      for (; i < inner; i++) {
        let sum = 0
        for (let n = 0, at = o * columns * inner + i; n < columns; n++, at += inner)
          sum += matrix[first + n] * input[at]
        output[target + i] = sum
      }
    }
  }
}

/** Maps values[point][component] between tensor grids, first axis fastest. Not re-entrant. */
export type TensorMap = (input: Float64Array, output: Float64Array) => void

function alongEachAxis(maps: LineMap[], rows: number[], columns: number, components: number): TensorMap {
  const length = components * Math.max(columns, ...rows) ** maps.length
  const scratch = [new Float64Array(length), new Float64Array(length)]
  const last = maps.length - 1
  const lines = columns ** last
  return (input, output) => {
    for (let axis = 0, inner = components, outer = lines; axis <= last; inner *= rows[axis++], outer /= columns) {
      maps[axis](
        inner,
        outer | 0,
        axis === 0 ? input : scratch[(axis + 1) % 2],
        axis === last ? output : scratch[axis % 2],
      )
    }
  }
}

/** The tensor product of one matrix per axis, each with `columns` columns. */
export function tensorMap(matrices: Float64Array[], columns: number, components: number = 1): TensorMap {
  const rows = matrices.map((matrix) => matrix.length / columns)
  const maps = matrices.map((matrix, axis): LineMap => applyAlong.bind(undefined, matrix, rows[axis], columns))
  return alongEachAxis(maps, rows, columns, components)
}

/** Interpolates from the tensor grid of `from` to that of `to`. Both must be symmetric about 0. */
export function resampler(from: Float64Array, to: Float64Array, dimension: number, components: number = 1): TensorMap {
  if (from.length === to.length && from.every((node, i) => Math.abs(node - to[i]) < 1e-15)) {
    return (input, output) => output.set(input)
  }
  const map = lineMap(interpolationMatrix(from, to), from.length, 1)
  return alongEachAxis(
    new Array<LineMap>(dimension).fill(map),
    new Array<number>(dimension).fill(to.length),
    from.length,
    components,
  )
}

/** Gives the derivative along each reference axis of values[point][component] on the Lobatto nodes of a degree. */
export function derivatives(degree: number, dimension: number, components: number): TensorMap[] {
  const { size, derivative } = lobatto(degree)
  const map = lineMap(derivative, size, -1)
  return Array.from({ length: dimension }, (_, axis): TensorMap => {
    const [inner, outer] = [components * size ** axis, size ** (dimension - 1 - axis)]
    return (input, output) => map(inner | 0, outer | 0, input, output)
  })
}

/** product[i + size (j + size k)] = factors[0][i] factors[1][j] factors[2][k] */
export function outerProduct(factors: ArrayLike<number>[]): Float64Array {
  let product = Float64Array.of(1)
  for (const factor of factors) {
    const next = new Float64Array(product.length * factor.length)
    for (let i = 0; i < next.length; i++) next[i] = product[i % product.length] * factor[Math.floor(i / product.length)]
    product = next
  }
  return product
}
