import type { Discretisation } from './discretise'

/** A stretch is (d, e_x, e_y, e_z): its damping and its axis. */
export const STRETCH_VALUES = 4

/** The PML's nodes, which are numbered after all others, and the directions in which each is stretched. */
export interface Stretches {
  firstNode: number
  /** [node − firstNode], from 0 to the dimension. */
  counts: Uint8Array
  /** Every stretch, node after node. */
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

/** [node − firstNode] the sum of the damping tensors of the cells at a node, and how many they are. */
interface TensorSums {
  firstNode: number
  tensors: Float64Array
  cells: Uint8Array
}

function addTensors({ firstNode, tensors, cells }: TensorSums, nodes: Int32Array, own: Float64Array): void {
  const entries = (own.length / nodes.length) | 0
  for (let point = 0, from = 0; point < nodes.length; point++) {
    const index = nodes[point] - firstNode
    cells[index]++
    for (let to = entries * index, end = to + entries; to < end; to++) tensors[to] += own[from++]
  }
}

/** The eigenpairs of each node's mean tensor whose damping is above `least`. */
function splitTensors({ firstNode, tensors, cells }: TensorSums, dimension: number, least: number): Stretches {
  const entries = dimension * dimension
  const [tensor, vectors] = [new Float64Array(entries), new Float64Array(entries)]
  const counts = new Uint8Array(cells.length)
  const axes = new Float64Array(cells.length * dimension * STRETCH_VALUES)
  let end = 0
  const split = (index: number): void => {
    for (let k = 0; k < entries; k++) tensor[k] = tensors[entries * index + k] / cells[index]
    diagonalise(tensor, dimension, vectors)
    for (let k = 0; k < dimension; k++) {
      if (!(tensor[k * dimension + k] > least)) continue
      counts[index]++
      axes[end] = tensor[k * dimension + k]
      for (let n = 0; n < dimension; n++) axes[end + 1 + n] = vectors[k * dimension + n]
      end += STRETCH_VALUES
    }
  }
  for (let index = 0; index < cells.length; index++) split(index)
  return { firstNode, counts, axes: axes.subarray(0, end) }
}

/** A sponge has one stretch, without an axis. */
function traceTensors({ firstNode, tensors, cells }: TensorSums, dimension: number, least: number): Stretches {
  const dampings = Array.from(cells, (count, index) => {
    let trace = 0
    for (let k = 0; k < dimension; k++) trace += tensors[index * dimension ** 2 + k * (dimension + 1)]
    return trace / count
  })
  const axes = Float64Array.from(dampings.flatMap((damping) => (damping > least ? [damping, 0, 0, 0] : [])))
  return { firstNode, counts: Uint8Array.from(dampings, (damping) => Number(damping > least)), axes }
}

/** Averages the damping tensor over the cells at each node, and splits it along its eigenvectors. */
export function nodeStretches(discretisation: Discretisation): Stretches {
  const { pml, mesh, nodeCount, pointsPerCell, cellNodes } = discretisation
  const cells = discretisation.cells.filter((cell) => pml && cell >= pml.firstCell)
  if (!pml || !cells.length) return { firstNode: nodeCount, counts: new Uint8Array(0), axes: new Float64Array(0) }
  const [firstNode] = cellNodes(cells[0])
  const count = nodeCount - firstNode
  // A fresh page that is read before it is written faults twice.
  const sums = {
    firstNode,
    tensors: new Float64Array(count * mesh.dimension ** 2).fill(0),
    cells: new Uint8Array(count),
  }
  const own = new Float64Array(pointsPerCell * mesh.dimension ** 2)
  for (const cell of cells) {
    pml.damping(cell, own)
    addTensors(sums, cellNodes(cell), own)
  }
  return (pml.isSponge ? traceTensors : splitTensors)(sums, mesh.dimension, 1e-6 * pml.shift)
}
