import { NPagination } from 'naive-ui'
import { computed, h, ref, watch, type ComputedRef, type FunctionalComponent } from 'vue'

/** Shows a long list a page at a time: fields for thousands of probes would hold up the window. */
export function usePaged(
  length: () => number,
  size = 20,
): { indices: ComputedRef<number[]>; Pager: FunctionalComponent } {
  const page = ref(1)
  const pageCount = computed(() => Math.max(1, Math.ceil(length() / size)))
  // An entry is added at the end.
  watch(
    length,
    (now, before) => (page.value = now === before + 1 ? pageCount.value : Math.min(page.value, pageCount.value)),
  )
  const indices = computed(() => {
    const first = (page.value - 1) * size
    return Array.from({ length: Math.max(0, Math.min(size, length() - first)) }, (_, index) => first + index)
  })
  const Pager: FunctionalComponent = () =>
    pageCount.value > 1 &&
    h(NPagination, {
      page: page.value,
      pageCount: pageCount.value,
      pageSlot: 7,
      size: 'small',
      onUpdatePage: (to) => (page.value = to),
    })
  return { indices, Pager }
}
