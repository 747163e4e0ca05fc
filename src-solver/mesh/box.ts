import { lobatto } from '../spectral/lobatto'
import { allocateCoordinates } from './limits'
import type { Dimension, Mesh } from './mesh'
import { faceOf } from './topology'

export interface Box {
  min: number[]
  max: number[]
  cells: number[]
}

/** A uniform grid: region `medium`, boundaries `xmin` to `zmax`. `warp` moves each point of the geometry's `order`. */
export function boxMesh({ min, max, cells }: Box, order: number = 1, warp?: (point: number[]) => number[]): Mesh {
  const dimension = cells.length as Dimension
  const { nodes, size } = lobatto(order)
  const cellCount = cells.reduce((product, count) => product * count)
  const points = size ** dimension
  const coordinates = allocateCoordinates(cellCount * points * dimension)
  const corners = new Int32Array(cellCount << dimension)
  const faces: number[][] = Array.from({ length: 2 * dimension }, () => [])
  const index = new Array<number>(dimension)
  const position = new Array<number>(dimension)
  for (let cell = 0; cell < cellCount; cell++) {
    for (let axis = 0, rest = cell; axis < dimension; rest = Math.floor(rest / cells[axis++])) {
      index[axis] = rest % cells[axis]
      if (index[axis] === 0) faces[2 * axis].push(faceOf({ dimension }, cell, 2 * axis))
      if (index[axis] === cells[axis] - 1) faces[2 * axis + 1].push(faceOf({ dimension }, cell, 2 * axis + 1))
    }
    for (let corner = 0; corner < 1 << dimension; corner++) {
      let id = 0
      for (let axis = dimension - 1; axis >= 0; axis--)
        id = id * (cells[axis] + 1) + index[axis] + ((corner >> axis) & 1)
      corners[(cell << dimension) + corner] = id
    }
    for (let point = 0; point < points; point++) {
      for (let axis = 0, rest = point; axis < dimension; axis++, rest = Math.floor(rest / size)) {
        const fraction = (index[axis] + (nodes[rest % size] + 1) / 2) / cells[axis]
        position[axis] = min[axis] * (1 - fraction) + max[axis] * fraction
      }
      coordinates.set(warp ? warp(position) : position, (cell * points + point) * dimension)
    }
  }
  return {
    dimension,
    order,
    cellCount,
    coordinates,
    corners,
    cellTags: new Float64Array(cellCount).map((_, cell) => cell + 1),
    regions: [{ name: 'medium', cells: new Int32Array(cellCount).map((_, cell) => cell) }],
    boundaries: faces.map((ids, side) => ({
      name: 'xyz'[side >> 1] + (side & 1 ? 'max' : 'min'),
      faces: Int32Array.from(ids),
    })),
    warnings: [],
  }
}
