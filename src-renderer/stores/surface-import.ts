import { defineStore } from 'pinia'
import { shallowRef } from 'vue'
import type { SurfaceFacts } from '../../src-solver/hosts/protocol'
import type { Import } from '../case/import'

/** `add` and `replace` change the open case's geometry, and the others start a new case. */
export type Action = 'add' | 'replace' | 'new' | 'run'

export type Answer = Import & { action: Action }

export interface Question {
  file: string
  facts: SurfaceFacts
  actions: Action[]
  resolve(answer?: Answer): void
}

/** The question about a surface file's unit and filling, while it is open. */
export const useSurfaceImport = defineStore('surface-import', () => {
  const question = shallowRef<Question>()

  function answer(given?: Answer): void {
    question.value?.resolve(given)
    question.value = undefined
  }

  /** Undefined if the user gives up. */
  function ask(file: string, facts: SurfaceFacts, actions: Action[]): Promise<Answer | undefined> {
    answer()
    return new Promise((resolve) => (question.value = { file, facts, actions, resolve }))
  }

  return { question, ask, answer }
})
