import { DEGREE, frameOf } from '../../src-solver/figures/frame'
import type { Bearing } from '../../src-solver/figures/plot'
import type { Bounds, Vector } from '../../src-solver/view/protocol'
import { centreOf, dot, plus, reach } from './vectors'

export type { Bearing }

/** A parallel projection that keeps z upright. At zoom 1 the whole mesh fits. */
export interface Camera extends Bearing {
  focus: Vector
  zoom: number
  /** The bearing at which it fitted, so that turning does not change the scale. */
  fitted: Bearing
}

export interface Size {
  width: number
  height: number
}

export interface Projection extends Size {
  right: Vector
  up: Vector
  /** Towards the viewer. */
  out: Vector
  /** The scene point in the middle of the view. */
  centre: Vector
  /** Pixels per scene unit. */
  scale: number
}

/** [axis] looking along it. The other two axes then run right and up. */
export const AXIS_VIEWS: Bearing[] = [
  { azimuth: 0, elevation: 0 },
  { azimuth: -90, elevation: 0 },
  { azimuth: -90, elevation: 90 },
]

/** Pixels kept free for the axes and the colour bar. */
export const MARGINS = { left: 88, right: 148, top: 18, bottom: 50 }
export const PANEL_WIDTH = 244
const ZOOM_LIMITS = [0.1, 1e4]

export function fitted({ azimuth, elevation }: Bearing): Camera {
  return { azimuth, elevation, focus: [0, 0, 0], zoom: 1, fitted: { azimuth, elevation } }
}

/** A bearing that shows a plane with this normal well, and its depth too. */
export function obliqueTo([x, y, z]: Vector): Bearing {
  if (Math.abs(z) > 0.7) return { azimuth: -65, elevation: 42 }
  const side = x - y >= 0 ? 1 : -1
  return { azimuth: Math.atan2(side * y, side * x) / DEGREE + 25, elevation: 16 }
}

/** The scene moves aside for an open panel, if there is room. */
export function projectionOf(camera: Camera, bounds: Bounds, size: Size, panelOpen: boolean = false): Projection {
  const left = MARGINS.left + (panelOpen && size.width > 3 * PANEL_WIDTH ? PANEL_WIDTH + 20 : 0)
  const { right, up, out } = frameOf(camera)
  const fit = frameOf(camera.fitted)
  const room = (length: number, margins: number): number => Math.max(length - margins, length / 3, 1) / 2
  const across = room(size.width, left + MARGINS.right) / reach(bounds, fit.right)
  const down = room(size.height, MARGINS.top + MARGINS.bottom) / reach(bounds, fit.up)
  const scale = camera.zoom * Math.min(across, down)
  const shifted = plus(camera.focus, right, (MARGINS.right - left) / 2 / scale)
  return { ...size, right, up, out, scale, centre: plus(shifted, up, (MARGINS.top - MARGINS.bottom) / 2 / scale) }
}

/** In pixels from the top left. */
export function project(view: Projection, point: Vector): [x: number, y: number] {
  const offset = plus(point, view.centre, -1)
  return [view.width / 2 + view.scale * dot(offset, view.right), view.height / 2 - view.scale * dot(offset, view.up)]
}

export function orbited(camera: Camera, right: number, down: number): Camera {
  return { ...camera, azimuth: camera.azimuth - right, elevation: Math.max(-90, Math.min(90, camera.elevation + down)) }
}

export function panned(camera: Camera, view: Projection, right: number, down: number): Camera {
  return { ...camera, focus: plus(plus(camera.focus, view.right, -right / view.scale), view.up, down / view.scale) }
}

/** Keeps the scene still under the pixel `at`, which defaults to the focus. */
export function zoomed(camera: Camera, view: Projection, factor: number, at?: number[]): Camera {
  const zoom = Math.max(ZOOM_LIMITS[0], Math.min(ZOOM_LIMITS[1], camera.zoom * factor))
  const focus = project(view, camera.focus)
  const [x, y] = at ?? focus
  const share = 1 - camera.zoom / zoom
  return { ...panned(camera, view, (focus[0] - x) * share, (focus[1] - y) * share), zoom }
}

/** Frames a part of the mesh with its neighbourhood. */
export function closeTo(camera: Camera, part: Bounds): Camera {
  const size = Math.max(...plus(part.max, part.min, -1))
  return { ...camera, focus: centreOf(part), zoom: Math.max(1, Math.min(ZOOM_LIMITS[1], 0.4 / size)) }
}
