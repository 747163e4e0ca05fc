import type { Frame } from '../../src-solver/view/protocol'

/** The share of the solver's time that live frames may take. */
const LIVE_SHARE = 0.06
const SHORTEST_PAUSE_MS = 80
const MESSAGE_BYTES_PER_MS = 150_000

/** Milliseconds to leave a stepping solver alone after a frame. */
export function pauseAfter({ values, contours, milliseconds }: Frame): number {
  const isosurfaces = (contours.surfaces ?? []).flatMap(({ points, normals, triangles }) => [
    points,
    normals,
    triangles,
  ])
  const bytes = [...values, ...isosurfaces, ...(contours.lines ?? [])].reduce((sum, array) => sum + array.byteLength, 0)
  return Math.max(SHORTEST_PAUSE_MS, (milliseconds + bytes / MESSAGE_BYTES_PER_MS) / LIVE_SHARE)
}
