import { defineStore } from 'pinia'
import { ref, shallowRef, watch } from 'vue'
import type { Comparison } from '../../src-solver/figures/plot'
import { fileName } from '../format'
import { readResults } from '../links/results'
import { shell } from '../links/shell'
import { useDocument } from './document'
import { useMessages } from './messages'

/** Another run, laid over the one in view. */
export const useComparison = defineStore('comparison', () => {
  const document = useDocument()
  const messages = useMessages()
  /** The run that was in view before. */
  const previous = shallowRef<Comparison>()
  const overlay = shallowRef<Comparison>()
  const asDifference = ref(false)

  async function compareWith(folder: string, name: string): Promise<void> {
    const found = await readResults(folder)
    overlay.value = { name, tables: found.tables, case: found.case }
    asDifference.value = false
  }

  async function chooseFolder(): Promise<void> {
    const chosen = await shell('chooseSource', { kind: 'results' })
    if (chosen) await messages.attempt('Cannot compare with this folder', () => compareWith(chosen, fileName(chosen)))
  }

  watch(
    () => document.generation,
    () => (previous.value = overlay.value = undefined),
    { flush: 'sync' },
  )

  return { previous, overlay, asDifference, compareWith, chooseFolder }
})
