import { addScaled, AXES, cross, dot, unit } from '../../spectral/vector'
import { eachRow, type Card } from './abaqus-cards'
import type { Scanner } from './scanner'

/** Moves a point where it stands. */
export type Placement = (point: Float64Array) => void

/** Reads the rest of a data line into `values`. Blank and missing fields are zero. Returns how many there were. */
export function readFields(scanner: Scanner, values: Float64Array): number {
  let count = 0
  values.fill(0)
  for (let more = scanner.moreOnLine(); more; more = scanner.nextField(), count++) {
    if (scanner.atComma()) continue
    if (count >= values.length) scanner.unexpected('the end of the line')
    values[count] = scanner.coordinate()
  }
  return count
}

function rowsOf(card: Card): number[][] {
  const rows: number[][] = []
  const values = new Float64Array(9)
  eachRow(card, (scanner) => rows.push(Array.from(values.subarray(0, readFields(scanner, values)))))
  return rows
}

const vectorAt = (row: number[], first: number): number[] => [0, 1, 2].map((axis) => row[first + axis] ?? 0)

/** x → to + Σ (x − from)_k axes_k */
function frame(card: Card, from: number[], axes: number[][], to: number[]): Placement {
  if (axes.flat().some(Number.isNaN)) card.fail(`the points under *${card.keyword} do not define an axis.`)
  return (point) => {
    const x = point[0] - from[0]
    const y = point[1] - from[1]
    const z = point[2] - from[2]
    for (let axis = 0; axis < 3; axis++)
      point[axis] = to[axis] + (x * axes[0][axis] + y * axes[1][axis] + z * axes[2][axis])
  }
}

/** An instance is translated by its first data line, then turned about the axis a → b of its second. */
export function instancePlacement(card: Card): Placement | undefined {
  const rows = rowsOf(card)
  if (rows.length === 0) return undefined
  const [translation, rotation = []] = rows[0].length === 7 ? [[], rows[0]] : rows
  const shift = vectorAt(translation, 0)
  const degrees = rotation[6] ?? 0
  if (degrees === 0) return frame(card, [0, 0, 0], AXES, shift)
  const a = vectorAt(rotation, 0)
  const axis = unit(addScaled(vectorAt(rotation, 3), -1, a))
  const exact = (value: number): number => (degrees % 90 === 0 ? Math.round(value) : value)
  const [cos, sin] = [Math.cos, Math.sin].map((f) => exact(f((degrees * Math.PI) / 180)))
  const turned = AXES.map((v) =>
    cross(axis, v).map((w, k) => v[k] * cos + w * sin + axis[k] * dot(axis, v) * (1 - cos)),
  )
  return frame(card, addScaled(a, -1, shift), turned, a)
}

/** *SYSTEM gives an origin, then perhaps a point on the local x axis, then perhaps one in the local x-y plane. */
export function systemPlacement(card: Card): Placement | undefined {
  const [first, second] = rowsOf(card)
  if (!first) return undefined
  const origin = vectorAt(first, 0)
  if (first.length <= 3) return frame(card, [0, 0, 0], AXES, origin)
  const along = addScaled(vectorAt(first, 3), -1, origin)
  const z = second ? unit(cross(along, addScaled(vectorAt(second, 0), -1, origin))) : AXES[2]
  const y = unit(cross(z, along))
  return frame(card, [0, 0, 0], [cross(y, z), y, z], origin)
}

/** For *NODE, SYSTEM=C: radius, angle in degrees, height. */
export const fromCylindrical: Placement = (point) => {
  const [radius, angle] = [point[0], (point[1] * Math.PI) / 180]
  point[0] = radius * Math.cos(angle)
  point[1] = radius * Math.sin(angle)
}
