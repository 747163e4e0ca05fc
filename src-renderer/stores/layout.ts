import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import { labelOf } from '../../src-solver/figures/labels'
import type { InputFault } from '../../src-solver/hosts/protocol'
import type { Key } from '../case/keys'
import { sentence } from '../format'
import type { Highlight, PickMode } from '../viewport/types'
import { useRoom } from './room'

export type Page = 'start' | 'model' | 'sweep' | 'runs' | 'verification'
/** The set-up panels, in working order. */
export const SECTION_TITLES = {
  mesh: 'Mesh',
  materials: 'Materials',
  boundaries: 'Boundaries',
  excitation: 'Excitation',
  probes: 'Probes',
  farField: 'Far field',
  solver: 'Solver',
  output: 'Output',
  check: 'Check',
}
export type Section = keyof typeof SECTION_TITLES
export type PlotName =
  | 'signal'
  | 'probes'
  | 'spectra'
  | 'energy'
  | 'line'
  | 'polar'
  | 'strength'
  | 'crossSection'
  | 'ports'
  | 'walls'
  | 'summary'

/** These plots show the case, and need no run. */
export const isOfSetUp = (plot: PlotName): boolean => plot === 'signal' || plot === 'walls'

const SECTION_OF_KEY: Record<string, Section> = {
  mesh: 'mesh',
  materials: 'materials',
  boundaries: 'boundaries',
  incident: 'excitation',
  sources: 'excitation',
  ports: 'excitation',
  probes: 'probes',
  farField: 'farField',
  method: 'solver',
  time: 'solver',
  output: 'output',
}

/** What the rows of a panel stand for in the view. */
const LISTED: Partial<Record<Section, Highlight['kind']>> = { materials: 'region', boundaries: 'boundary' }

export function sectionOf(key: Key | undefined): Section {
  return SECTION_OF_KEY[key?.[0] ?? ''] ?? 'check'
}

/** A problem for use away from its field: it names the panel, and the value unless the reason does. */
export function explain({ key, reason }: InputFault): string {
  const section = sectionOf(key)
  if (section === 'check' || !key) return sentence(reason)
  const named = /^(must|needs|cannot be) /.test(reason) ? `${labelOf(key)} ${reason}` : reason
  return sentence(`${SECTION_TITLES[section]}: ${named}`)
}

/** For use while the problem itself is on screen, so that it is not said twice. */
export function pointTo({ key }: InputFault): string {
  const section = sectionOf(key)
  const value = key && key.length > 1 ? `“${labelOf(key)}”, under ` : ''
  return section === 'check' ? 'See Check.' : `See ${value}${SECTION_TITLES[section]}.`
}

/** Where the user is in the window, and what a click in the view is for. */
export const useLayout = defineStore('layout', () => {
  const page = ref<Page>('start')
  const section = ref<Section>('mesh')
  const plot = ref<PlotName>('signal')
  const { dock, viewShare, attend } = useRoom(plot)
  const aboutOpen = ref(false)
  const lookOpen = ref(false)
  /** The open row of the list of regions or boundaries. */
  const selected = ref<string>()
  /** The position that the next click in the view sets. */
  const placing = shallowRef<Key>()

  watch(section, () => (selected.value = placing.value = undefined), { flush: 'sync' })

  const listed = computed(() => LISTED[section.value])
  const pickMode = computed<PickMode>(() => (placing.value ? 'position' : (listed.value ?? 'inspect')))
  const highlight = computed<Highlight | undefined>(() =>
    listed.value && selected.value && selected.value !== '*' ? { kind: listed.value, name: selected.value } : undefined,
  )

  const inSight = ({ key }: InputFault): boolean => [sectionOf(key), 'check'].includes(section.value)

  function openSection(name: Section): void {
    section.value = name
    attend(name === 'excitation' ? 'both' : 'model')
  }

  /** Brings the field with this key into sight. */
  function goTo(key: Key | undefined): void {
    page.value = 'model'
    if (dock.value === 'full') dock.value = 'split'
    openSection(sectionOf(key))
    if (listed.value && key?.[1] !== undefined) selected.value = String(key[1])
  }

  return {
    page,
    section,
    plot,
    dock,
    viewShare,
    attend,
    openSection,
    aboutOpen,
    lookOpen,
    selected,
    placing,
    pickMode,
    highlight,
    inSight,
    goTo,
  }
})
