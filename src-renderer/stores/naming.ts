import { defineStore } from 'pinia'
import { ref, watch } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import { setValueAt, valueAt } from '../case/keys'
import { freeName } from '../case/surfaces'
import { useDocument } from './document'
import { useLayout } from './layout'
import { useModel } from './model'

const USUAL_ANGLE = 30

/** The boundaries of `mesh.selections`, which are made by a click and shown at once as the open row. */
export const useNaming = defineStore('naming', () => {
  const document = useDocument()
  const layout = useLayout()
  const model = useModel()
  /** The next click in the view makes a boundary, or moves the one of this name. */
  const waiting = ref<{ name?: string }>()
  watch([() => layout.section, () => document.generation], () => (waiting.value = undefined))

  const takenNames = (): string[] => [
    ...(model.info?.boundaries.map(({ name }) => name) ?? []),
    ...Object.keys(document.draft?.mesh.selections ?? {}),
  ]

  function pick(at: number[]): void {
    const name = waiting.value?.name ?? freeName('face', takenNames())
    waiting.value = undefined
    document.change(({ mesh }) => {
      mesh.selections = { ...mesh.selections, [name]: { angle: mesh.selections?.[name]?.angle ?? USUAL_ANGLE, at } }
    })
    layout.selected = name
  }

  /** Its condition and its role as a port go with it. Without a new name it is removed. */
  function move(draft: Case, from: string, to?: string): void {
    const { mesh, boundaries, ports } = draft
    const entries = Object.entries(mesh.selections ?? {})
    const kept = entries.flatMap(([name, own]) => (name !== from ? [[name, own]] : to ? [[to, own]] : []))
    mesh.selections = kept.length ? Object.fromEntries(kept) : undefined
    if (to) setValueAt(boundaries, [to], valueAt(boundaries, [from]))
    setValueAt(boundaries, [from], undefined)
    for (const role of ['inlet', 'outlet'] as const) if (to && ports?.[role] === from) ports[role] = to
  }

  function rename(from: string, wanted: string): void {
    if (!wanted || wanted === from) return
    const to = freeName(wanted, takenNames())
    document.change((draft) => move(draft, from, to))
    layout.selected = to
  }

  function remove(name: string): void {
    document.change((draft) => move(draft, name))
    layout.selected = undefined
  }

  return { waiting, pick, rename, remove }
})
