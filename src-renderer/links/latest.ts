import { shallowRef, watch, type ShallowRef, type WatchSource } from 'vue'

/**
 * The answer to `ask` for what `source` holds now: a slower answer to an earlier question is dropped, and a failure is
 * no answer. The last one stays until the next has come, unless it is to be `cleared` meanwhile.
 */
export function useLatest<Question, Value>(
  source: WatchSource<Question>,
  ask: (question: Question) => Promise<Value | undefined> | undefined,
  { cleared = false }: { cleared?: boolean } = {},
): ShallowRef<Value | undefined> {
  const answer = shallowRef<Value>()
  watch(
    source,
    async (question, _before, onCleanup) => {
      let isCurrent = true
      onCleanup(() => (isCurrent = false))
      if (cleared) answer.value = undefined
      const found = await ask(question)?.catch(() => undefined)
      if (isCurrent) answer.value = found
    },
    { immediate: true },
  )
  return answer
}
