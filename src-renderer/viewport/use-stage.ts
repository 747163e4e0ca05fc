import { onBeforeUnmount, onMounted, ref, watch, type Ref } from 'vue'
import { Stage, type Picture } from './stage'

/** Draws the picture when it changes, once per animation frame at most. The stage stays out of Vue's reactivity. */
export function useStage(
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
  watch(picture, schedule)
  onBeforeUnmount(() => {
    cancelAnimationFrame(frame)
    stage?.delete()
    stage = undefined
  })
  return { draw, failure, pending }
}
