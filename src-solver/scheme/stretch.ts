import type { Discretisation } from './discretise'

/** The layer's nodes, which are numbered after all others, and the directions in which each is stretched. */
export interface Stretches {
  firstNode: number
  /** [node − firstNode], from 0 to the dimension. */
  counts: Uint8Array
  /** [node − firstNode][3][d, e_x, e_y, e_z] */
  axes: Float64Array
}

/** Turns the pairs (values[a + k stride], values[b + k stride]) by an angle. */
function rotate(values: Float64Array, a: number, b: number, stride: number, count: number, angle: number): void {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  for (let at = 0; at < count * stride; at += stride) {
    const first = values[a + at]
    values[a + at] = cos * first + sin * values[b + at]
    values[b + at] = cos * values[b + at] - sin * first
  }
}

/** Jacobi's method: turns a symmetric matrix diagonal in place, and writes its eigenvectors as the rows of `vectors`. */
function diagonalise(matrix: Float64Array, n: number, vectors: Float64Array): void {
  let negligible = 0
  for (let k = 0; k < n * n; k++) {
    vectors[k] = k % (n + 1) ? 0 : 1
    negligible = Math.max(negligible, 1e-12 * Math.abs(matrix[k]))
  }
  for (let rotated = true; rotated;) {
    rotated = false
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        if (!(Math.abs(matrix[p * n + q]) > negligible)) continue
        rotated = true
        // A checkpoint stores the stretches in order, so rounding must not decide between ±45°.
        const gap = matrix[p * n + p] - matrix[q * n + q]
        const angle = Math.atan((2 * matrix[p * n + q]) / (Math.abs(gap) > negligible ? gap : 0)) / 2
        rotate(matrix, p, q, n, n, angle)
        rotate(matrix, p * n, q * n, 1, n, angle)
        rotate(vectors, p * n, q * n, 1, n, angle)
      }
    }
  }
}

/** Adds a cell's tensors to the sums at its nodes, which stand where their axes will. */
function addTensors({ firstNode, counts, axes }: Stretches, nodes: Int32Array, tensors: Float64Array): void {
  const entries = (tensors.length / nodes.length) | 0
  for (let point = 0, from = 0; point < nodes.length; point++) {
    const index = nodes[point] - firstNode
    counts[index]++
    for (let to = 12 * index, end = to + entries; to < end; to++) axes[to] += tensors[from++]
  }
}

const [tensor, vectors] = [new Float64Array(9), new Float64Array(9)]

/** Replaces one node's sum by the eigenpairs of its mean whose damping is above `least`. */
function splitTensor({ counts, axes }: Stretches, index: number, dimension: number, least: number): void {
  const at = 12 * index
  for (let k = 0; k < dimension * dimension; k++) {
    tensor[k] = axes[at + k] / counts[index]
    axes[at + k] = 0
  }
  diagonalise(tensor, dimension, vectors)
  counts[index] = 0
  for (let k = 0; k < dimension; k++) {
    if (!(tensor[k * dimension + k] > least)) continue
    const to = at + 4 * counts[index]++
    axes[to] = tensor[k * dimension + k]
    for (let n = 0; n < dimension; n++) axes[to + 1 + n] = vectors[k * dimension + n]
  }
}

/** Averages the damping tensor over the cells at each node, and splits it along its eigenvectors. */
export function nodeStretches({ layer, mesh, nodeOf, nodeCount, pointsPerCell }: Discretisation): Stretches {
  const firstNode = layer ? nodeOf[layer.firstCell * pointsPerCell] : nodeCount
  const count = nodeCount - firstNode
  const stretches = { firstNode, counts: new Uint8Array(count), axes: new Float64Array(12 * count) }
  if (!layer) return stretches
  // A fresh page that is read before it is written faults twice.
  stretches.axes.fill(0)
  for (let cell = layer.firstCell; cell < mesh.cellCount; cell++)
    addTensors(stretches, nodeOf.subarray(cell * pointsPerCell, (cell + 1) * pointsPerCell), layer.damping(cell))
  for (let index = 0; index < count; index++) splitTensor(stretches, index, mesh.dimension, 1e-6 * layer.shift)
  return stretches
}
