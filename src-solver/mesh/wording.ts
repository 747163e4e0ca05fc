import { cellCoordinates, type Mesh } from './mesh'
import { sidePoints } from './topology'

/** Text from a file, fit to be shown in a message. */
export function quoted(text: string): string {
  return `"${text.slice(0, 60).replace(/\p{C}/gu, '?')}${text.length > 60 ? '…' : ''}"`
}

/** "1,000,000" */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',')
}

/** "1 prism", "2,000 hexahedra" */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${count === 1 ? noun : noun.endsWith('hedron') ? `${noun.slice(0, -2)}a` : `${noun}s`}`
}

/** Enough digits to tell apart points that are `size` apart, however far they are from the origin. */
export function point(position: ArrayLike<number>, size: number = Infinity): string {
  const rounded = Array.from(position, (x) => {
    if (Math.abs(x) < 1e-6 * size && size < Infinity) return 0
    const digits = Math.ceil(Math.log10(Math.abs(x) / size)) + 2
    return Number(x.toPrecision(digits > 4 ? Math.min(digits, 15) : 4))
  })
  return `(${rounded.join(', ')})`
}

/** The middle of a cell, or of one of its sides. */
export function placeOf(mesh: Mesh, cell: number, side?: number): string {
  const { dimension, order } = mesh
  const coordinates = cellCoordinates(mesh, cell)
  const sides = sidePoints(dimension, order + 1)
  const points = side === undefined ? sides.flatMap((list) => [...list]) : [...sides[side]]
  const middle = Array.from({ length: dimension }, (_, axis) =>
    points.reduce((sum, at) => sum + coordinates[at * dimension + axis] / points.length, 0),
  )
  return point(middle, Math.hypot(...middle.map((x, axis) => x - coordinates[axis])) || Infinity)
}

/** 'element 7 (in "air")' */
export function nameOf(mesh: Mesh, cell: number): string {
  const names = mesh.regions.filter(({ cells }) => cells.includes(cell)).map(({ name }) => quoted(name))
  return `element ${mesh.cellTags[cell]}${names.length ? ` (in ${names.slice(0, 3).join(', ')})` : ''}`
}
