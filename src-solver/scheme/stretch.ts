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
        const angle = Math.atan((2 * matrix[p * n + q]) / (matrix[p * n + p] - matrix[q * n + q])) / 2
        rotate(matrix, p, q, n, n, angle)
        rotate(matrix, p * n, q * n, 1, n, angle)
        rotate(vectors, p * n, q * n, 1, n, angle)
      }
    }
  }
}

/** Averages the damping tensor over the cells at each node, and splits it along its eigenvectors. */
export function nodeStretches({ layer, mesh, nodeOf, nodeCount, pointsPerCell }: Discretisation): Stretches {
  if (!layer) return { firstNode: nodeCount, counts: new Uint8Array(0), axes: new Float64Array(0) }
  const { dimension } = mesh
  const entries = dimension * dimension
  const firstNode = nodeOf[layer.firstCell * pointsPerCell]
  const counts = new Uint8Array(nodeCount - firstNode)
  const axes = new Float64Array(12 * counts.length)
  for (let cell = layer.firstCell; cell < mesh.cellCount; cell++) {
    const damping = layer.damping(cell)
    for (let point = 0; point < pointsPerCell; point++) {
      const index = nodeOf[cell * pointsPerCell + point] - firstNode
      counts[index]++
      for (let k = 0; k < entries; k++) axes[12 * index + k] += damping[point * entries + k]
    }
  }
  const tensor = new Float64Array(entries)
  const vectors = new Float64Array(entries)
  for (let index = 0, at = 0; index < counts.length; index++, at += 12) {
    for (let k = 0; k < entries; k++) {
      tensor[k] = axes[at + k] / counts[index]
      axes[at + k] = 0
    }
    diagonalise(tensor, dimension, vectors)
    counts[index] = 0
    for (let k = 0; k < dimension; k++) {
      if (!(tensor[k * dimension + k] > 1e-6 * layer.shift)) continue
      const to = at + 4 * counts[index]++
      axes[to] = tensor[k * dimension + k]
      for (let n = 0; n < dimension; n++) axes[to + 1 + n] = vectors[k * dimension + n]
    }
  }
  return { firstNode, counts, axes }
}
