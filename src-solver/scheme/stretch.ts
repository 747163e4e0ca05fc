import type { Discretisation } from './discretise'

/** The layer's nodes, which are numbered after all others, and the directions in which each is stretched. */
export interface Stretches {
  firstNode: number
  /** [node − firstNode], from 0 to the dimension. */
  counts: Uint8Array
  /** [node − firstNode][3][d, e_x, e_y, e_z] */
  axes: Float64Array
}

/** Jacobi's method: turns a symmetric matrix diagonal in place, and returns its eigenvectors as rows. */
function diagonalise(matrix: Float64Array, n: number): number[][] {
  const vectors = Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => (i === j ? 1 : 0) as number))
  const negligible = 1e-12 * Math.hypot(...matrix)
  for (let rotated = true; rotated;) {
    rotated = false
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        if (!(Math.abs(matrix[p * n + q]) > negligible)) continue
        rotated = true
        const angle = Math.atan((2 * matrix[p * n + q]) / (matrix[p * n + p] - matrix[q * n + q])) / 2
        const rotate = (a: number, b: number): [number, number] => [
          Math.cos(angle) * a + Math.sin(angle) * b,
          Math.cos(angle) * b - Math.sin(angle) * a,
        ]
        for (let k = 0; k < n; k++)
          [matrix[k * n + p], matrix[k * n + q]] = rotate(matrix[k * n + p], matrix[k * n + q])
        for (let k = 0; k < n; k++)
          [matrix[p * n + k], matrix[q * n + k]] = rotate(matrix[p * n + k], matrix[q * n + k])
        for (let k = 0; k < n; k++) [vectors[p][k], vectors[q][k]] = rotate(vectors[p][k], vectors[q][k])
      }
    }
  }
  return vectors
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
  counts.forEach((cells, index) => {
    const tensor = axes.slice(12 * index, 12 * index + entries)
    axes.fill(0, 12 * index, 12 * (index + 1))
    counts[index] = 0
    diagonalise(tensor, dimension).forEach((vector, k) => {
      const damping = tensor[k * dimension + k] / cells
      if (damping > 1e-6 * layer.shift) axes.set([damping, ...vector], 12 * index + 4 * counts[index]++)
    })
  })
  return { firstNode, counts, axes }
}
