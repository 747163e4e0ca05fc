import { interpolationMatrix, slopeMatrix } from '../spectral/lagrange'
import { lineMap } from '../spectral/line-map'
import { lobatto } from '../spectral/lobatto'
import { cellCoordinates, translate, type Mesh } from './mesh'

function planeDeterminants(a: Float64Array, b: Float64Array, determinants: Float64Array): void {
  for (let point = 0, at = 0; point < determinants.length; point++, at += 2)
    determinants[point] = a[at] * b[at + 1] - a[at + 1] * b[at]
}

function tripleProducts(a: Float64Array, b: Float64Array, c: Float64Array, determinants: Float64Array): void {
  for (let point = 0, at = 0; point < determinants.length; point++, at += 3) {
    determinants[point] =
      a[at] * (b[at + 1] * c[at + 2] - b[at + 2] * c[at + 1]) +
      a[at + 1] * (b[at + 2] * c[at] - b[at] * c[at + 2]) +
      a[at + 2] * (b[at] * c[at + 1] - b[at + 1] * c[at])
  }
}

/**
 * Gives det J of a cell on the tensor grid of the symmetric `points`, by sum factorisation. The result is overwritten by
 * the next call. Coordinates are taken from the cell's first point, so that a distant origin costs no digits.
 */
export function jacobianSampler(mesh: Mesh, points: Float64Array): (cell: number) => Float64Array {
  const { dimension } = mesh
  const { nodes, size } = lobatto(mesh.order)
  const count = points.length
  const value = lineMap(interpolationMatrix(nodes, points), size, 1)
  const slope = lineMap(slopeMatrix(nodes, points), size, -1)
  /** [axes done] the position, and then its slope along each of those axes. */
  const passes = Array.from({ length: dimension + 1 }, (_, done) =>
    Array.from({ length: done + 1 }, () => new Float64Array(dimension * count ** done * size ** (dimension - done))),
  )
  const [[local], [, a, b, c]] = [passes[0], passes[dimension]]
  const lines = size ** (dimension - 1)
  const determinants = new Float64Array(count ** dimension)

  return (cell) => {
    const x = cellCoordinates(mesh, cell)
    translate(x, dimension, -1, x, local)
    for (let axis = 0, inner: number = dimension, outer = lines; axis < dimension; axis++, inner *= count) {
      const from = passes[axis]
      const to = passes[axis + 1]
      for (let k = axis < dimension - 1 ? 0 : 1; k <= axis; k++) value(inner, outer, from[k], to[k])
      slope(inner, outer, from[0], to[axis + 1])
      outer = (outer / size) | 0
    }
    if (dimension === 2) planeDeterminants(a, b, determinants)
    else tripleProducts(a, b, c, determinants)
    return determinants
  }
}
