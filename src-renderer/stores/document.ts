import { defineStore } from 'pinia'
import { computed, ref, shallowRef } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import { setValueAt, type Key } from '../case/keys'
import { fileStem } from '../format'

const UNDO_DEPTH = 200

/** The open case, with its history. A draft is never changed in place, so it can go to another process as it is. */
export const useDocument = defineStore('document', () => {
  const draft = shallowRef<Case>()
  const file = ref<string>()
  const suggestedName = ref('')
  /** Counts the cases that have been opened. */
  const generation = ref(0)
  const saved = shallowRef<Case>()
  const past = shallowRef<Case[]>([])
  const future = shallowRef<Case[]>([])

  const name = computed(() => (file.value ? fileStem(file.value) : suggestedName.value))
  const dirty = computed(() => JSON.stringify(draft.value) !== JSON.stringify(saved.value))

  function load(value: Case, from: { file?: string; name?: string; unsaved?: boolean }): void {
    draft.value = value
    saved.value = from.unsaved ? undefined : value
    file.value = from.file
    suggestedName.value = from.name ?? 'Untitled'
    past.value = []
    future.value = []
    generation.value++
  }

  function markSaved(value: Case, to: string): void {
    if (JSON.stringify(value) !== JSON.stringify(draft.value)) draft.value = value
    saved.value = value
    file.value = to
  }

  /** Changes the case as part of the last undo step. */
  function amend(mutate: (copy: Case) => void): void {
    if (!draft.value) return
    const copy = structuredClone(draft.value)
    mutate(copy)
    const text = JSON.stringify(copy)
    if (text !== JSON.stringify(draft.value)) draft.value = JSON.parse(text)
  }

  /** Changes the case as one undo step. */
  function change(mutate: (copy: Case) => void): void {
    const before = draft.value
    amend(mutate)
    if (!before || draft.value === before) return
    past.value = [...past.value.slice(1 - UNDO_DEPTH), before]
    future.value = []
  }

  function set(key: Key, value: unknown): void {
    change((copy) => setValueAt(copy, key, value))
  }

  function travel(from: typeof past, to: typeof past): void {
    if (!draft.value || from.value.length === 0) return
    to.value = [...to.value, draft.value]
    draft.value = from.value.at(-1)
    from.value = from.value.slice(0, -1)
  }

  return {
    draft,
    file,
    name,
    generation,
    dirty,
    canUndo: computed(() => past.value.length > 0),
    canRedo: computed(() => future.value.length > 0),
    load,
    markSaved,
    amend,
    change,
    set,
    undo: () => travel(past, future),
    redo: () => travel(future, past),
  }
})
