import type { Ref } from 'vue'
import { AXIS_VIEWS, fitted, orbited, panned, project, zoomed, type Projection } from './camera'
import type { Settings } from './use-settings'
import { AXIS_NAMES } from './vectors'

const DEGREES_PER_PIXEL = 0.4
const CLICK_PIXELS = 4
const KEY_PIXELS = 25
export const ARROWS: Record<string, number[] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
}

export const GESTURE_HELP =
  'Drag or use the arrow keys to turn, with Shift to pan. Scroll or press + and − to zoom. X, Y and Z look along an axis, Home resets the view, and Enter picks at its centre.'

/** Listeners for the element that shows the scene. A flat view pans where a solid one turns. */
export function gestures(
  { camera, moveCamera }: Settings,
  view: Readonly<Ref<Projection>>,
  isFlat: () => boolean,
  onClick: (x: number, y: number) => void,
): Record<string, (event: never) => void> {
  let press: { x: number; y: number; dragging: boolean } | undefined

  function pixelOf({ clientX, clientY, currentTarget }: MouseEvent): [number, number] {
    const { left, top } = (currentTarget as HTMLElement).getBoundingClientRect()
    return [clientX - left, clientY - top]
  }

  function move(right: number, down: number, pan: boolean): void {
    if (pan || isFlat()) moveCamera(panned(camera.value, view.value, right, down))
    else moveCamera(orbited(camera.value, DEGREES_PER_PIXEL * right, DEGREES_PER_PIXEL * down))
  }

  return {
    pointerdown(event: PointerEvent) {
      const element = event.currentTarget as HTMLElement
      element.setPointerCapture(event.pointerId)
      press = { x: event.clientX, y: event.clientY, dragging: false }
    },
    pointermove({ clientX: x, clientY: y, shiftKey, buttons }: PointerEvent) {
      if (!press || !buttons || (!press.dragging && Math.hypot(x - press.x, y - press.y) < CLICK_PIXELS)) return
      move(x - press.x, y - press.y, shiftKey || buttons !== 1)
      press = { x, y, dragging: true }
    },
    pointerup(event: PointerEvent) {
      if (press && !press.dragging && event.button === 0) onClick(...pixelOf(event))
      press = undefined
    },
    contextmenu: (event: Event) => event.preventDefault(),
    wheel(event: WheelEvent) {
      event.preventDefault()
      moveCamera(zoomed(camera.value, view.value, Math.exp(-event.deltaY / 600), pixelOf(event)))
    },
    keydown(event: KeyboardEvent) {
      const { key } = event
      const [arrow, axis] = [ARROWS[key], AXIS_NAMES.indexOf(key.toLowerCase())]
      if (event.ctrlKey || event.metaKey || event.altKey) return
      if (arrow) move(KEY_PIXELS * arrow[0], KEY_PIXELS * arrow[1], event.shiftKey)
      else if (['+', '=', '-'].includes(key)) moveCamera(zoomed(camera.value, view.value, key === '-' ? 0.8 : 1.25))
      else if (axis >= 0 && !isFlat()) moveCamera(fitted(AXIS_VIEWS[axis]))
      else if (key === 'Home') moveCamera()
      else if (key === 'Enter') onClick(...project(view.value, camera.value.focus))
      else return
      event.preventDefault()
    },
  }
}
