import { ref, watch, type Ref } from 'vue'

/** Sets a value from typed text; text that cannot be read leaves the value alone and raises a complaint. */
export function useTyped<Value>(
  value: Ref<Value | undefined>,
  read: (text: string) => { value: Value | undefined } | { complaint: string },
): { complaint: Ref<string | undefined>; commit(text: string): void } {
  const complaint = ref<string>()
  watch(
    () => JSON.stringify(value.value),
    () => (complaint.value = undefined),
  )
  return {
    complaint,
    commit(text) {
      const result = read(text)
      complaint.value = 'complaint' in result ? result.complaint : undefined
      if ('value' in result) value.value = result.value
    },
  }
}

export function numberComplaint(text: string): string {
  if (!text.trim()) return 'A number is needed here.'
  return `“${text}” is not a number.${text.includes(',') ? ' Use a point for decimals, and no thousands separator.' : ''}`
}

export const LIST_COMPLAINT = 'Give numbers parted by commas, or a range as from:to:step.'
