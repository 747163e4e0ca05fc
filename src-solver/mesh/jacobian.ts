import { interpolationMatrix, slopeMatrix } from '../spectral/lagrange'
import { lobatto } from '../spectral/lobatto'
import type { Mesh } from './mesh'

/**
 * Gives det J of a cell on the tensor grid of `points`, by sum factorisation. The result is overwritten by the next
 * call. Coordinates are taken from the cell's first point, so that a distant origin costs no digits.
 */
export function jacobianSampler(mesh: Mesh, points: Float64Array): (cell: number) => Float64Array {
  const { dimension, coordinates } = mesh
  const { nodes, size } = lobatto(mesh.order)
  const count = points.length
  const value = interpolationMatrix(nodes, points)
  const slope = slopeMatrix(nodes, points)
  const lineCount = size ** (dimension - 1)
  /** [sample i][line] x and x_ξ, three entries each. */
  const lines = new Float64Array(count * lineCount * 6)
  /** [k] x, x_ξ and x_η at the current samples i and j. */
  const column = new Float64Array(size * 9)
  const determinants = new Float64Array(count ** dimension)

  function sampleLines(cell: number): void {
    const first = cell * lineCount * size * dimension
    const last = dimension - 1
    const x0 = coordinates[first]
    const y0 = coordinates[first + 1]
    const z0 = coordinates[first + last]
    for (let i = 0, out = 0; i < count; i++) {
      for (let line = 0, at = first; line < lineCount; line++, out += 6) {
        // prettier-ignore
        let x = 0, y = 0, z = 0, xi = 0, yi = 0, zi = 0
        for (let n = i * size, end = n + size; n < end; n++, at += dimension) {
          const dx = coordinates[at] - x0
          const dy = coordinates[at + 1] - y0
          const dz = coordinates[at + last] - z0
          x += value[n] * dx
          y += value[n] * dy
          z += value[n] * dz
          xi += slope[n] * dx
          yi += slope[n] * dy
          zi += slope[n] * dz
        }
        lines[out] = x
        lines[out + 1] = y
        lines[out + 2] = z
        lines[out + 3] = xi
        lines[out + 4] = yi
        lines[out + 5] = zi
      }
    }
  }

  function sampleColumn(i: number, j: number): void {
    for (let at = i * lineCount * 6, end = at + lineCount * 6, out = 0; at < end; out += 9) {
      // prettier-ignore
      let x = 0, y = 0, z = 0, xi = 0, yi = 0, zi = 0, xj = 0, yj = 0, zj = 0
      for (let n = j * size, stop = n + size; n < stop; n++, at += 6) {
        const v = value[n]
        const s = slope[n]
        x += v * lines[at]
        y += v * lines[at + 1]
        z += v * lines[at + 2]
        xi += v * lines[at + 3]
        yi += v * lines[at + 4]
        zi += v * lines[at + 5]
        xj += s * lines[at]
        yj += s * lines[at + 1]
        zj += s * lines[at + 2]
      }
      column[out] = x
      column[out + 1] = y
      column[out + 2] = z
      column[out + 3] = xi
      column[out + 4] = yi
      column[out + 5] = zi
      column[out + 6] = xj
      column[out + 7] = yj
      column[out + 8] = zj
    }
  }

  function columnDeterminants(first: number): void {
    for (let k = 0, n = 0; k < count; k++) {
      // prettier-ignore
      let xi = 0, yi = 0, zi = 0, xj = 0, yj = 0, zj = 0, xk = 0, yk = 0, zk = 0
      for (let at = 0; at < 9 * size; at += 9, n++) {
        const v = value[n]
        const s = slope[n]
        xk += s * column[at]
        yk += s * column[at + 1]
        zk += s * column[at + 2]
        xi += v * column[at + 3]
        yi += v * column[at + 4]
        zi += v * column[at + 5]
        xj += v * column[at + 6]
        yj += v * column[at + 7]
        zj += v * column[at + 8]
      }
      determinants[first + k * count * count] =
        xi * (yj * zk - zj * yk) + yi * (zj * xk - xj * zk) + zi * (xj * yk - yj * xk)
    }
  }

  return (cell) => {
    sampleLines(cell)
    for (let j = 0; j < count; j++) {
      for (let i = 0; i < count; i++) {
        sampleColumn(i, j)
        if (dimension === 3) columnDeterminants(i + count * j)
        else determinants[i + count * j] = column[3] * column[7] - column[4] * column[6]
      }
    }
    return determinants
  }
}
