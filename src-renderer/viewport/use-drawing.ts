import { onBeforeUnmount, onMounted, ref, watch, type Ref } from 'vue'
import { Stage, type Picture } from './stage'

const identities = new WeakMap<object, number>()
let lastIdentity = 0

/** Equal for pictures that look the same. Arrays of numbers and scales count by their identity. */
function signatureOf(picture: Picture): string {
  return JSON.stringify(picture, (_, value) => {
    if (!ArrayBuffer.isView(value) && !value?.colourOf) return value
    if (!identities.has(value)) identities.set(value, ++lastIdentity)
    return identities.get(value)
  })
}

/** Draws the picture when it changes, once per animation frame at most. The stage stays out of Vue's reactivity. */
export function useDrawing(
  container: Readonly<Ref<HTMLElement | null>>,
  picture: Readonly<Ref<Picture>>,
  onDrawn: () => void,
): { draw(): HTMLCanvasElement | undefined; failure: Ref<string | undefined>; pending: Ref<boolean> } {
  const failure = ref<string>()
  const pending = ref(false)
  let stage: Stage | undefined
  let frame = 0

  function draw(): HTMLCanvasElement | undefined {
    cancelAnimationFrame(frame)
    pending.value = false
    let canvas
    try {
      if (!failure.value) canvas = stage?.draw(picture.value)
    } catch (error) {
      const cause = document.createElement('canvas').getContext('webgl2')
        ? (error as Error).message
        : 'it needs WebGL 2'
      failure.value = `The view cannot be drawn: ${cause}. Runs and exports still work.`
    }
    onDrawn()
    return canvas
  }

  function schedule(): void {
    if (!pending.value) frame = requestAnimationFrame(draw)
    pending.value = true
  }

  function start(): void {
    stage?.delete()
    failure.value = undefined
    stage = new Stage(container.value as HTMLElement)
    schedule()
  }

  onMounted(() => {
    start()
    // After a graphics reset nothing on the old context is valid.
    container.value?.addEventListener('webglcontextrestored', () => setTimeout(() => stage && start()), true)
  })
  // Software rendering is slow, and most edits of a case leave the picture as it was.
  watch(picture, (now, before) => {
    if (signatureOf(now) !== signatureOf(before)) schedule()
    else if (!pending.value) onDrawn()
  })
  onBeforeUnmount(() => {
    cancelAnimationFrame(frame)
    stage?.delete()
    stage = undefined
  })
  return { draw, failure, pending }
}
