import { computed, onBeforeUnmount, onMounted, shallowRef, type ComputedRef, type Ref } from 'vue'
import { magnification, type Look } from '../exports/look'
import { onWhite } from '../theme'
import type { Size } from './camera'

interface Frame {
  size: ComputedRef<Size>
  /** Pixels of the canvas to one of the view. */
  ratio: ComputedRef<number>
  isPosed: ComputedRef<boolean>
  /** Takes this look in place of its own while `work` lasts. */
  pose<Value>(look: Look, work: () => Promise<Value>): Promise<Value>
}

/** How large the view is drawn: to fill its container, or for a picture. */
export function useFrame(container: Readonly<Ref<HTMLElement | null>>): Frame {
  const ownSize = shallowRef<Size>({ width: 0, height: 0 })
  const look = shallowRef<Look>()
  const ratio = computed(() => (look.value ? magnification(look.value) : window.devicePixelRatio))
  const size = computed((): Size => {
    if (!look.value) return ownSize.value
    return { width: look.value.width / ratio.value, height: look.value.height / ratio.value }
  })

  // A hidden page has no size; keeping the last one spares a redraw.
  const resizing = new ResizeObserver(([entry]) => {
    const { width, height } = entry.contentRect
    if (width && height) ownSize.value = { width, height }
  })
  onMounted(() => resizing.observe(container.value as HTMLElement))
  onBeforeUnmount(() => resizing.disconnect())

  async function pose<Value>(wanted: Look, work: () => Promise<Value>): Promise<Value> {
    look.value = wanted
    onWhite.value = wanted.white
    try {
      return await work()
    } finally {
      look.value = undefined
      onWhite.value = false
    }
  }
  return { size, ratio, isPosed: computed(() => look.value !== undefined), pose }
}
