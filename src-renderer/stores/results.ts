import { defineStore } from 'pinia'
import { computed, ref, shallowRef, triggerRef, watch } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import type { Tables } from '../../src-solver/figures/plot'
import type { Sample, StoredResults } from '../../src-solver/hosts/protocol'
import { isRunOf, physics } from '../case/compare'
import { filesOf } from '../case/files'
import { errandHost } from '../links/host'
import { readResults } from '../links/results'
import { addSamples, growingTables, paced } from '../plots/live-tables'
import { liveliestSnapshot } from '../plots/liveliest'
import { useComparison } from './comparison'
import { useDocument } from './document'
import { useStage } from './stage'

/** The results that belong to the open case: of the run that is going on, or from a folder. */
export const useResults = defineStore('results', () => {
  const document = useDocument()
  const stage = useStage()
  const comparison = useComparison()

  const folder = ref<string>()
  const stored = shallowRef<StoredResults>()
  /** The case that gave these results. */
  const solved = shallowRef<Case>()
  const tables = shallowRef<Tables>({})
  const snapshot = ref(0)
  /** If this is one run of a sweep, its values in words. */
  const member = ref<string>()
  /** The names of the case's files that have been changed since. */
  const changedFiles = shallowRef<string[]>([])
  /** The mesh has changed while these results were in view, perhaps by a file that its own includes. */
  const meshReplaced = ref(false)
  /** This window made the run, on the mesh that it still holds. */
  let runHere = false

  /** `solved` is the folder's case.json, in which what was automatic has been filled in. */
  const asStored = computed(() => solved.value === stored.value?.case)
  const snapshots = computed(() => stored.value?.snapshots ?? [])
  const outdated = computed(() => {
    if (!solved.value || !document.draft) return false
    const same =
      physics(solved.value) === physics(document.draft) || (asStored.value && isRunOf(solved.value, document.draft))
    return !same || meshReplaced.value || changedFiles.value.length > 0
  })

  function clear(): void {
    folder.value = stored.value = solved.value = member.value = undefined
    tables.value = {}
    changedFiles.value = []
    runHere = meshReplaced.value = false
  }

  /** Returns whether the folder holds a run. */
  async function load(from: string): Promise<boolean> {
    const { generation } = document
    const found = await errandHost.call('results', { folder: from, files: filesOf(document.draft) })
    if (!found || generation !== document.generation) return false
    adopt(from, found)
    return true
  }

  function adopt(from: string, found: StoredResults): void {
    folder.value = from
    stored.value = found
    tables.value = found.tables
    changedFiles.value = found.changedFiles
    if (!runHere) solved.value = document.draft && isRunOf(found.case, document.draft) ? document.draft : found.case
    snapshot.value = liveliestSnapshot(found)
  }

  /** Turns to another run, and leaves the case as it is. */
  async function turnTo(from: string, asMember?: string): Promise<void> {
    const { generation } = document
    const found = await readResults(from, filesOf(document.draft))
    if (generation !== document.generation) return
    if (folder.value !== from) keepAsPrevious()
    clear()
    adopt(from, found)
    member.value = asMember
    await showField()
  }

  function showField(): Promise<boolean> {
    if (snapshots.value.length) return showSnapshot()
    return stored.value?.maps ? showMaps() : stage.show('mesh')
  }

  const showMaps = (): Promise<boolean> => stage.show('maps', stored.value?.maps, howToShow())

  function keepAsPrevious(): void {
    if (solved.value) comparison.previous = { name: 'previous run', tables: tables.value, case: solved.value }
  }

  /** Reads what has been added to the folder, and stays at the snapshot in view. */
  async function reload(): Promise<void> {
    const shown = snapshot.value
    await load(folder.value as string)
    snapshot.value = shown
  }

  function begin(out: string, draft: Case, probeColumns: string[], resumed: boolean): void {
    const earlier = resumed && out === folder.value ? tables.value : {}
    if (!resumed) keepAsPrevious()
    clear()
    folder.value = out
    solved.value = draft
    runHere = true
    tables.value = growingTables(probeColumns, earlier)
  }

  const redraw = paced(() => triggerRef(tables))

  function append(samples: Sample[], urgent: boolean): void {
    addSamples(tables.value, samples)
    redraw(urgent)
  }

  const howToShow = (): { ownMesh: boolean; totalOnly: boolean } => ({
    ownMesh: !runHere || outdated.value,
    totalOnly: !solved.value?.incident && !solved.value?.sources.length,
  })

  /** The mesh file has changed under these results. */
  function leaveMesh(): void {
    runHere = false
    meshReplaced.value = solved.value !== undefined
    void stage.show('mesh')
  }

  function showSnapshot(index = snapshot.value): Promise<boolean> {
    snapshot.value = index
    return stage.show('snapshot', snapshots.value[index].file, howToShow())
  }

  watch(() => document.generation, clear, { flush: 'sync' })
  // An edit is seen on the mesh, not on a field that it has outdated.
  watch(
    [() => physics(document.draft), () => document.generation],
    () => stage.showing === 'mesh' || stage.show('mesh'),
    { flush: 'sync' },
  )

  return {
    folder,
    stored,
    solved,
    tables,
    snapshots,
    snapshot,
    member,
    changedFiles,
    meshReplaced,
    outdated,
    load,
    reload,
    begin,
    append,
    leaveMesh,
    showSnapshot,
    showMaps,
    showField,
    turnTo,
    clear,
  }
})
