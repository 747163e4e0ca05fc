import { lagrangeValues } from '../../spectral/lagrange'
import { lobatto, type Basis } from '../../spectral/lobatto'
import type { Mesh } from '../mesh'

/**
 * A cell's map and its inverse, without allocating, for searches that try millions of points. Vectors have three
 * entries; in 2D the third is zero.
 */
export class CellMap {
  readonly reference: Float64Array = new Float64Array(3)
  readonly position: Float64Array = new Float64Array(3)
  /** [axis] ∇ξ_axis */
  readonly gradients: Float64Array = new Float64Array(9)
  /** [axis] ∂x/∂ξ_axis */
  private readonly tangents: Float64Array = new Float64Array(9)
  private readonly basis: Basis
  private readonly values: Float64Array[]
  private readonly slopes: Float64Array[]

  constructor(private readonly mesh: Mesh) {
    this.basis = lobatto(mesh.order)
    const rows = (flat: number): Float64Array[] =>
      [0, 1, 2].map((axis) => (axis < mesh.dimension ? new Float64Array(this.basis.size) : Float64Array.of(flat)))
    this.values = rows(1)
    this.slopes = rows(0)
  }

  /** Sets `position` and `gradients` for `reference`. */
  evaluate(cell: number): void {
    const { values, slopes, tangents, position } = this
    const { dimension, coordinates } = this.mesh
    const { nodes, size, derivative } = this.basis
    for (let axis = 0; axis < dimension; axis++) {
      const row = lagrangeValues(nodes, this.reference[axis], values[axis])
      for (let n = 0; n < size; n++) {
        let sum = 0
        for (let k = 0; k < size; k++) sum += row[k] * derivative[k * size + n]
        slopes[axis][n] = sum
      }
    }
    const layers = values[2].length
    const first = cell * layers * size * size * dimension
    tangents[8] = 1
    for (let axis = 0; axis < dimension; axis++) {
      const origin = coordinates[first + axis]
      // prettier-ignore
      let x = 0, xi = 0, xj = 0, xk = 0
      for (let k = 0, at = first + axis; k < layers; k++) {
        for (let j = 0; j < size; j++) {
          // prettier-ignore
          let line = 0, slope = 0
          for (let i = 0; i < size; i++, at += dimension) {
            line += values[0][i] * (coordinates[at] - origin)
            slope += slopes[0][i] * (coordinates[at] - origin)
          }
          x += line * values[1][j] * values[2][k]
          xi += slope * values[1][j] * values[2][k]
          xj += line * slopes[1][j] * values[2][k]
          xk += line * values[1][j] * slopes[2][k]
        }
      }
      position[axis] = origin + x
      tangents[axis] = xi
      tangents[3 + axis] = xj
      tangents[6 + axis] = xk
    }
    this.invertTangents()
  }

  /** Whether the cell comes within `reach` of `points[at]`, by Newton's method kept inside it. */
  reaches(cell: number, points: Float64Array, at: number, reach: number): boolean {
    const { reference, position, gradients } = this
    reference.fill(0)
    for (let iteration = 0, least = Infinity; iteration < 12; iteration++) {
      this.evaluate(cell)
      const x = points[at] - position[0]
      const y = points[at + 1] - position[1]
      const z = points[at + 2] - position[2]
      const gap = x * x + y * y + z * z
      if (gap <= reach * reach) return true
      if (iteration > 1 && !(gap < 0.8 * least)) return false
      least = gap
      for (let axis = 0; axis < 3; axis++) {
        const step = gradients[3 * axis] * x + gradients[3 * axis + 1] * y + gradients[3 * axis + 2] * z
        reference[axis] = Math.max(-1, Math.min(1, reference[axis] + step))
      }
    }
    return false
  }

  private invertTangents(): void {
    const { tangents: t, gradients } = this
    for (let axis = 0; axis < 3; axis++) {
      const a = 3 * ((axis + 1) % 3)
      const b = 3 * ((axis + 2) % 3)
      gradients[3 * axis] = t[a + 1] * t[b + 2] - t[a + 2] * t[b + 1]
      gradients[3 * axis + 1] = t[a + 2] * t[b] - t[a] * t[b + 2]
      gradients[3 * axis + 2] = t[a] * t[b + 1] - t[a + 1] * t[b]
    }
    const inverse = 1 / (t[0] * gradients[0] + t[1] * gradients[1] + t[2] * gradients[2])
    for (let k = 0; k < 9; k++) gradients[k] *= inverse
  }
}
