import type { Table } from '../output/table'
import { Distance } from './distance'
import { onTimesOf } from './traces'

/**
 * The errors of `NAME:velocity` and `NAME:stress` at each probe in a solid. Their components count together, as
 * symmetry may leave nothing of one.
 */
export function compareSolidProbes(first: Table, second: Table, factor: number): Record<string, number> {
  const { rows } = onTimesOf(first, second, -Infinity)
  const distances = new Map<string, Distance>()
  first.columns.forEach((column, k) => {
    if (k === 0) return
    const name = column.slice(0, column.lastIndexOf('_'))
    const distance = distances.get(name) ?? new Distance()
    distances.set(name, distance)
    first.rows.forEach((row, at) => distance.add(row[k], rows[at][k]))
  })
  return Object.fromEntries([...distances].map(([name, { relative }]) => [name, factor * relative]))
}
