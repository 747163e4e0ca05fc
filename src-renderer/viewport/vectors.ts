import type { Bounds, SceneInfo, Vector } from '../../src-solver/view/protocol'

export const AXES = [0, 1, 2] as const
export const AXIS_NAMES = ['x', 'y', 'z']

export const vectorOf = (entry: (axis: number) => number): Vector => [entry(0), entry(1), entry(2)]
export const unitVector = (along: number): Vector => vectorOf((axis) => Number(axis === along))
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
export const cross = (a: Vector, b: Vector): Vector =>
  vectorOf((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3])
export const times = (a: Vector, factor: number): Vector => vectorOf((axis) => factor * a[axis])
/** a + factor · b */
export const plus = (a: Vector, b: Vector, factor: number): Vector => vectorOf((axis) => a[axis] + factor * b[axis])
export const centreOf = ({ min, max }: Bounds): Vector => vectorOf((axis) => (min[axis] + max[axis]) / 2)

/** Undefined for a zero vector. */
export function normalised(vector: number[]): Vector | undefined {
  const length = Math.hypot(...vector)
  return length > 1e-12 ? vectorOf((axis) => (vector[axis] ?? 0) / length) : undefined
}

export function mainAxis(vector: Vector): number {
  const sizes = vector.map(Math.abs)
  return sizes.indexOf(Math.max(...sizes))
}

/** How far a box reaches from its centre in a direction. */
export function reach({ min, max }: Bounds, direction: Vector): number {
  return AXES.reduce((sum: number, axis) => sum + (Math.abs(direction[axis]) * (max[axis] - min[axis])) / 2, 0)
}

export function toScene({ origin, scale, dimension }: SceneInfo, metres: number[]): Vector {
  return vectorOf((axis) => (axis < dimension ? ((metres[axis] ?? 0) - origin[axis]) / scale : 0))
}
