import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import { isKnown, problemOf } from '../links/host'
import { useDocument } from './document'

interface Notice {
  id: number
  type: 'info' | 'success' | 'warning' | 'error'
  title: string
  text?: string
}

interface Question<Answer extends string = string> {
  title: string
  text: string
  /** Button labels, the default last. Cancel is always offered, unless the question is `forced`. */
  answers: Answer[]
  forced?: boolean
}

const SUCCESS_MILLISECONDS = 4000

/** What the app tells or asks the user, apart from the problems beside fields. */
export const useMessages = defineStore('messages', () => {
  const notices = ref<Notice[]>([])
  const question = shallowRef<Question & { answer(answer?: string): void }>()
  let lastId = 0
  let pending: Promise<unknown> = Promise.resolve()

  function dismiss(id?: number): void {
    notices.value = notices.value.filter((notice) => id !== undefined && notice.id !== id)
  }

  /** Takes back a notice that is no longer true. */
  function retract(title: string): void {
    notices.value = notices.value.filter((notice) => notice.title !== title)
  }

  /** A success passes, and is said in the top bar. Warnings and errors stay until they are closed. */
  function tell(type: Notice['type'], title: string, text?: string): void {
    const id = ++lastId
    notices.value = [...notices.value.filter((notice) => notice.title !== title).slice(-2), { id, type, title, text }]
    if (type === 'success') setTimeout(() => dismiss(id), SUCCESS_MILLISECONDS)
  }

  /** Runs an action, and shows its failure under this title. */
  async function attempt<Value>(title: string, action: () => Promise<Value>): Promise<Value | undefined> {
    try {
      return await action()
    } catch (error) {
      if (!isKnown(error)) tell('error', title, problemOf(error).message)
      return undefined
    }
  }

  function ask<const Answer extends string>(asked: Question<Answer>): Promise<Answer | undefined> {
    question.value?.answer()
    const answering = new Promise<Answer | undefined>((resolve) => {
      question.value = {
        ...asked,
        answer(answer) {
          question.value = undefined
          resolve(answer as Answer | undefined)
        },
      }
    })
    pending = answering
    return answering
  }

  /** Resolves once no question is open. */
  async function answered(): Promise<void> {
    while (question.value) await pending
  }

  // A complaint about the case as it was is of no use after an edit.
  const document = useDocument()
  watch(
    () => document.draft,
    () => dismiss(),
    { flush: 'sync' },
  )

  const success = computed(() => notices.value.filter(({ type }) => type === 'success').at(-1))
  const alerts = computed(() => notices.value.filter(({ type }) => type !== 'success'))
  return { success, alerts, question, tell, dismiss, retract, attempt, ask, answered }
})
