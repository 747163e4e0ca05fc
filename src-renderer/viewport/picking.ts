import type { Triangles, Vector } from '../../src-solver/view/protocol'
import { project, type Projection } from './camera'
import type { Item } from './drawable'
import { dot, vectorOf } from './vectors'

export interface Hit {
  surface: number
  triangle: number
  weights: Vector
}

/** A click just beside the mesh still hits it, which is how a 2D boundary is picked. */
const NUDGES = [
  [0, 0],
  ...[3, 6].flatMap((gap) => [
    [gap, 0],
    [-gap, 0],
    [0, gap],
    [0, -gap],
  ]),
]
const SLIVER = 1e-9

function nearestHit(
  surfaces: Item[],
  screens: Float32Array[],
  view: Projection,
  x: number,
  y: number,
): Hit | undefined {
  let best: Hit | undefined
  let nearest = -Infinity
  surfaces.forEach(({ shape, hideFacing, clip }, surface) => {
    const { points, triangles } = shape as Triangles
    const screen = screens[surface]
    const spanned = (a: number, b: number): number =>
      (screen[2 * a] - x) * (screen[2 * b + 1] - y) - (screen[2 * b] - x) * (screen[2 * a + 1] - y)
    for (let first = 0; first < triangles.length; first += 3) {
      const [a, b, c] = [triangles[first], triangles[first + 1], triangles[first + 2]]
      const [u, v, w] = [spanned(b, c), spanned(c, a), spanned(a, b)]
      const area = u + v + w
      // The screen's y runs down, so a triangle that faces the viewer has a negative area.
      if (u * area < 0 || v * area < 0 || w * area < 0 || Math.abs(area) < SLIVER || (hideFacing && area < 0)) continue
      const point = vectorOf(
        (axis) => (u * points[3 * a + axis] + v * points[3 * b + axis] + w * points[3 * c + axis]) / area,
      )
      if (dot(point, view.out) <= nearest || (clip && dot(point, clip.normal) > clip.offset + 1e-5)) continue
      nearest = dot(point, view.out)
      best = { surface, triangle: first / 3, weights: [u / area, v / area, w / area] }
    }
  })
  return best
}

/** The visible triangle under a pixel. */
export function pickAt(surfaces: Item[], view: Projection, x: number, y: number): Hit | undefined {
  const screens = surfaces.map(({ shape }) => {
    const { points } = shape as Triangles
    const screen = new Float32Array((2 * points.length) / 3)
    for (let i = 0; 3 * i < points.length; i++)
      screen.set(project(view, [points[3 * i], points[3 * i + 1], points[3 * i + 2]]), 2 * i)
    return screen
  })
  for (const [right, down] of NUDGES) {
    const hit = nearestHit(surfaces, screens, view, x + right, y + down)
    if (hit) return hit
  }
  return undefined
}
