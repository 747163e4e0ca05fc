/** a·b, with b read from `offset` on. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>, offset: number = 0): number {
  let sum = 0
  for (let n = 0; n < a.length; n++) sum += a[n] * b[offset + n]
  return sum
}

/** a + factor · b */
export function addScaled(a: number[], factor: number, b: ArrayLike<number>): number[] {
  return a.map((entry, n) => entry + factor * b[n])
}

/** With `to` read from `offset` on. */
export function distance(from: number[], to: ArrayLike<number>, offset: number = 0): number {
  return Math.hypot(from[0] - to[offset], from[1] - to[offset + 1], from.length > 2 ? from[2] - to[offset + 2] : 0)
}

export function unit(vector: number[]): number[] {
  const length = Math.hypot(...vector)
  return vector.map((entry) => entry / length)
}

export function mean(vectors: number[][]): number[] {
  const result = vectors[0].slice()
  for (let n = 0; n < result.length; n++) {
    let sum = 0
    for (let k = 0; k < vectors.length; k++) sum += vectors[k][n]
    result[n] = sum / vectors.length
  }
  return result
}

export function cross(a: number[], b: number[]): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/** Of two or three columns. */
export function determinant(a: ArrayLike<number>, b: ArrayLike<number>, c?: ArrayLike<number>): number {
  if (!c) return a[0] * b[1] - a[1] * b[0]
  return a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0])
}

/** The same at every point, for columns given as [point][axis]. A call for each would box its result. */
export function determinants([a, b, c]: Float64Array[], target: Float64Array): void {
  for (let point = 0, x = 0; point < target.length; point++, x += c ? 3 : 2) {
    const y = x + 1
    const z = x + 2
    target[point] = c
      ? a[x] * (b[y] * c[z] - b[z] * c[y]) + a[y] * (b[z] * c[x] - b[x] * c[z]) + a[z] * (b[x] * c[y] - b[y] * c[x])
      : a[x] * b[y] - a[y] * b[x]
  }
}

/** The unit vectors along x, y and z. */
export const AXES: number[][] = [0, 1, 2].map((axis) => [0, 1, 2].map((other) => Number(axis === other)))
