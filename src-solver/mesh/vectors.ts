/** Small vector algebra in three dimensions, for work that is done once per mesh or per part. */
export type Vector = number[]

export const minus = (a: Vector, b: Vector): Vector => a.map((x, axis) => x - b[axis])
export const dot = (a: Vector, b: Vector): number => a.reduce((sum, x, axis) => sum + x * b[axis], 0)
export const unit = (a: Vector): Vector => a.map((x) => x / Math.hypot(...a))

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

export const AXES: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
]
