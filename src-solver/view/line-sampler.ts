import { interpolationMatrix, lagrangeValues } from '../spectral/lagrange'
import { lobatto } from '../spectral/lobatto'

/** The line of a cubic grid that runs along `axis`, through index j of the next axis and k of the one after. */
export function lineOf(axis: number, j: number, k: number): number {
  return axis | (k << 2) | (j << 10)
}

export function referenceOnLine(grid: Float64Array, line: number, along: number): number[] {
  const cyclic = [along, grid[line >> 10], grid[(line >> 2) & 255]]
  return cyclic.map((_, axis) => cyclic[(axis + 3 - (line & 3)) % 3])
}

/** Evaluates a hexahedron's polynomial anywhere on the lines of a grid, keeping the last plane and line. */
export class LineSampler {
  private readonly nodes: Float64Array
  private readonly matrix: Float64Array
  private readonly strides: number[]
  private readonly plane: Float64Array
  private readonly onLine: Float64Array
  private readonly weights: Float64Array
  private nodal: Float64Array = new Float64Array(0)
  private line: number = -1

  constructor(
    degree: number,
    grid: Float64Array,
    private readonly components: number,
  ) {
    const { nodes, size } = lobatto(degree)
    this.nodes = nodes
    this.matrix = interpolationMatrix(nodes, grid)
    this.strides = [1, size, size * size].map((stride) => stride * components)
    this.plane = new Float64Array(size * size * components)
    this.onLine = new Float64Array(size * components)
    this.weights = new Float64Array(size)
  }

  load(nodal: Float64Array): void {
    this.nodal = nodal
    this.line = -1
  }

  /** Writes the components at `along`, in [-1, 1], to values[at]. */
  sample(line: number, along: number, values: Float64Array, at: number): void {
    if (line !== this.line) this.moveTo(line)
    const { components, onLine } = this
    const weights = lagrangeValues(this.nodes, along, this.weights)
    for (let c = 0; c < components; c++) {
      let sum = 0
      for (let i = 0; i < weights.length; i++) sum += weights[i] * onLine[i * components + c]
      values[at + c] = sum
    }
  }

  private moveTo(line: number): void {
    if ((line & 1023) !== (this.line & 1023)) this.reduceToPlane(line & 3, (line >> 2) & 255)
    const { matrix, plane, onLine } = this
    const size = this.nodes.length
    const row = (line >> 10) * size
    for (let entry = 0; entry < onLine.length; entry++) {
      let sum = 0
      for (let n = 0; n < size; n++) sum += matrix[row + n] * plane[n * onLine.length + entry]
      onLine[entry] = sum
    }
    this.line = line
  }

  private reduceToPlane(axis: number, k: number): void {
    const { matrix, plane, nodal, components, strides } = this
    const size = this.nodes.length
    const [along, across, beyond] = [strides[axis], strides[(axis + 1) % 3], strides[(axis + 2) % 3]]
    for (let j = 0, entry = 0; j < size; j++) {
      for (let i = 0; i < size; i++) {
        for (let c = 0; c < components; c++) {
          let sum = 0
          for (let n = 0, at = i * along + j * across + c; n < size; n++, at += beyond) {
            sum += matrix[k * size + n] * nodal[at]
          }
          plane[entry++] = sum
        }
      }
    }
  }
}
