import { interpolationMatrix } from './lagrange'
import type { TensorMap } from './tensor'

/** The even and odd parts of the interpolation matrix, interleaved: [row][column up to the middle][2]. */
function foldedMatrix(from: Float64Array, to: Float64Array): Float64Array {
  const matrix = interpolationMatrix(from, to)
  const last = from.length - 1
  const folded: number[] = []
  for (let row = 1; 2 * row < to.length; row++) {
    for (let n = 0; 2 * n <= last; n++) {
      const [near, far] = [matrix[row * from.length + n], matrix[row * from.length + last - n]]
      folded.push((near + far) / (2 * n === last ? 4 : 2), (near - far) / 2)
    }
  }
  return Float64Array.from(folded)
}

function regridAlong(
  folded: Float64Array,
  rows: number,
  columns: number,
  inner: number,
  outer: number,
  input: Float64Array,
  output: Float64Array,
): void {
  const [inputSpan, outputSpan] = [(columns - 1) * inner, (rows - 1) * inner]
  for (let o = 0; o < outer; o++) {
    for (let i = 0; i < inner; i++) {
      const source = o * columns * inner + i
      let low = o * rows * inner + i
      let high = low + outputSpan
      output[low] = input[source]
      output[high] = input[source + inputSpan]
      for (let entry = 0; entry < folded.length;) {
        let even = 0
        let odd = 0
        for (let near = source, far = source + inputSpan; near <= far; near += inner, far -= inner) {
          even += folded[entry++] * (input[near] + input[far])
          odd += folded[entry++] * (input[near] - input[far])
        }
        output[(low += inner)] = even + odd
        output[(high -= inner)] = even - odd
      }
    }
  }
}

/** `resampler` for grids that are symmetric and include both ends, which saves most of its work. */
export function regrid(from: Float64Array, to: Float64Array, dimension: number, components: number = 1): TensorMap {
  if (from.length === to.length && from.every((node, i) => Math.abs(node - to[i]) < 1e-15)) {
    return (input, output) => output.set(input)
  }
  const folded = foldedMatrix(from, to)
  const [columns, rows] = [from.length, to.length]
  const scratch = [0, 1].map(() => new Float64Array(components * Math.max(columns, rows) ** dimension))
  const last = dimension - 1
  const lines = columns ** last
  return (input, output) => {
    for (let axis = 0, inner = components, outer = lines; axis <= last; axis++, inner *= rows, outer /= columns) {
      const source = axis === 0 ? input : scratch[(axis + 1) % 2]
      regridAlong(folded, rows, columns, inner, outer | 0, source, axis === last ? output : scratch[axis % 2])
    }
  }
}
