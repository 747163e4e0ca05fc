import { quickselect } from 'd3-array'
import type { Mesh } from '../mesh/mesh'

/** [axis][cell] twice the middle of its diagonal. */
export type Centres = Float64Array[]

export function centresOf({ dimension, cellCount, coordinates }: Mesh): Centres {
  const centres = Array.from({ length: dimension }, () => new Float64Array(cellCount))
  const length = coordinates.length / cellCount
  for (let cell = 0; cell < cellCount; cell++) {
    for (let axis = 0, at = cell * length; axis < dimension; axis++, at++)
      centres[axis][cell] = coordinates[at] + coordinates[at + length - dimension]
  }
  return centres
}

/** Compares cells along their longest extent. */
function lengthwise(cells: Int32Array, centres: Centres): (a: number, b: number) => number {
  const extents = centres.map((along) => {
    let [min, max] = [Infinity, -Infinity]
    for (let k = 0; k < cells.length; k++) {
      if (along[cells[k]] < min) min = along[cells[k]]
      if (along[cells[k]] > max) max = along[cells[k]]
    }
    return max - min
  })
  const along = centres[extents.indexOf(Math.max(...extents))]
  return (a, b) => along[a] - along[b] || a - b
}

/** Recursive bisection into sets of a size. It reorders `cells`. */
export function bisectToSize(cells: Int32Array, centres: Centres, size: number): Int32Array[] {
  if (cells.length <= size) return cells.length ? [cells.sort()] : []
  const middle = size * Math.floor(Math.ceil(cells.length / size) / 2)
  const order = lengthwise(cells, centres)
  quickselect(cells, middle, 0, cells.length - 1, (a, b) => order(a as number, b as number))
  return [cells.subarray(0, middle), cells.subarray(middle)].flatMap((half) => bisectToSize(half, centres, size))
}

/** The same into so many sets of equal weight. Where cells are few, some are empty. */
export function bisectByWeight(
  cells: Int32Array,
  centres: Centres,
  weights: Float32Array,
  count: number,
): Int32Array[] {
  if (count === 1) return [cells.sort()]
  cells.sort(lengthwise(cells, centres))
  const lower = count >> 1
  let left = (cells.reduce((sum, cell) => sum + weights[cell], 0) * lower) / count
  let middle = 0
  while (middle < cells.length && left > weights[cells[middle]] / 2) left -= weights[cells[middle++]]
  return [
    ...bisectByWeight(cells.subarray(0, middle), centres, weights, lower),
    ...bisectByWeight(cells.subarray(middle), centres, weights, count - lower),
  ]
}
