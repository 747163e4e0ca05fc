import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import type { Catalogue, CheckReport, ModelInfo, InputFault } from '../../src-solver/hosts/protocol'
import { adaptToMesh, builtInNames } from '../case/adapt'
import { schemaProblems } from '../case/schema-problems'
import { centreFrequency, rounded, signalsOf, withDimension } from '../case/starters'
import { Host, modelHost, problemOf } from '../links/host'
import { useDocument } from './document'
import { useStage } from './stage'
import { useTyped } from './typed'

const CHECK_DELAY_MILLISECONDS = 300
/** A mesh that has been loading for longer than this is given up once the user wants another. */
const PATIENCE_MILLISECONDS = 1000

/** What the solver makes of the open case: its mesh, its cost and its mistakes. Follows every edit. */
export const useModel = defineStore('model', () => {
  const document = useDocument()
  const stage = useStage()
  const typed = useTyped()
  const checkHost = new Host('check')

  const catalogue = shallowRef<Catalogue>()
  const info = shallowRef<ModelInfo>()
  const report = shallowRef<CheckReport>()
  const meshProblem = shallowRef<InputFault>()
  const checkProblem = shallowRef<InputFault>()
  const describing = ref(false)
  const checking = ref(false)
  let description = Promise.resolve()
  let timer: number | undefined
  let checks = 0
  let loading: { mesh: string; since: number } | undefined

  const rangeProblems = computed(() => (document.draft ? schemaProblems(document.draft) : []))
  /** What is wrong in the fields themselves. Text that was rejected counts, or the old value would run in its place. */
  const mistakes = computed(() => [...typed.problems.filter(({ key }) => key?.[0] !== 'sweep'), ...rangeProblems.value])
  const problems = computed(() => {
    const found = meshProblem.value ?? checkProblem.value
    return mistakes.value.length || !found ? mistakes.value : [found]
  })
  const warnings = computed(() => [...new Set([...(report.value?.warnings ?? []), ...(info.value?.warnings ?? [])])])
  const dimension = computed(
    () => (document.draft && builtInNames(document.draft.mesh))?.dimension ?? info.value?.dimension,
  )
  const maxFrequency = computed(() => report.value?.maxFrequency ?? info.value?.maxFrequency)
  /** For a new signal: that of the case's others, or one whose Ricker pulse the mesh still carries. */
  const suggestedFrequency = computed(() => {
    const [used] = signalsOf(document.draft as Case).flatMap(({ signal }) => centreFrequency(signal) ?? [])
    return used ?? rounded((maxFrequency.value ?? 3000) / 3)
  })

  const solvable = (): Case | undefined => (rangeProblems.value.length ? undefined : document.draft)

  /** One description at a time; edits made meanwhile are caught up with together. */
  async function describe(): Promise<void> {
    describing.value = true
    let done: Case | undefined
    for (let draft = solvable(); draft && draft !== done; draft = solvable()) {
      done = draft
      loading = { mesh: JSON.stringify(draft.mesh), since: performance.now() }
      try {
        const found = await modelHost.call('describe', { draft })
        if (found.changed) stage.meshVersion++
        if (draft !== document.draft) continue
        info.value = found
        meshProblem.value = found.problem
      } catch (error) {
        if (draft !== document.draft) continue
        const problem = problemOf(error)
        meshProblem.value = { ...problem, key: problem.key ?? ['mesh'] }
        if (meshProblem.value.key?.[0] === 'mesh') info.value = undefined
      }
    }
    loading = undefined
    describing.value = false
  }

  /** The check builds the whole solver, so it has a process of its own, which a newer edit simply ends. */
  async function check(): Promise<void> {
    const own = checks
    // The mesh is loaded and drawn first: on two cores, the check would slow that.
    if (describing.value || modelHost.busy) return scheduleCheck()
    const draft = meshProblem.value ? undefined : solvable()
    const outcome = draft && (await checkHost.call('check', { draft }).catch(problemOf))
    if (own !== checks) return
    report.value = outcome && 'nodes' in outcome ? outcome : undefined
    checkProblem.value = outcome && 'kind' in outcome ? outcome : undefined
    checking.value = false
  }

  function scheduleCheck(): void {
    timer = window.setTimeout(check, CHECK_DELAY_MILLISECONDS)
  }

  function cancelCheck(): void {
    checks++
    clearTimeout(timer)
    if (checkHost.busy) checkHost.kill()
    checking.value = false
  }

  function refresh(): void {
    cancelCheck()
    checkProblem.value = undefined
    const unwanted = loading && loading.mesh !== JSON.stringify(document.draft?.mesh)
    if (loading && unwanted && performance.now() - loading.since > PATIENCE_MILLISECONDS) modelHost.kill()
    if (!describing.value) description = describe()
    checking.value = true
    scheduleCheck()
  }

  /** Reads the mesh again if its file has been saved since. Resolves to whether that made a difference. */
  async function reloadMesh(): Promise<boolean> {
    const before = [stage.meshVersion, meshProblem.value?.message].join()
    if (!describing.value) description = describe()
    await description
    return before !== [stage.meshVersion, meshProblem.value?.message].join()
  }

  /** Resolves once the mesh has caught up with the edits. */
  const described = (): Promise<void> => description

  /** A point in the mesh that is clear of the probes, the sources and these `others`. */
  async function freePoint(...others: number[][]): Promise<number[] | undefined> {
    await description
    const { probes, sources } = document.draft as Case
    const taken = [...probes, ...sources].map(({ position }) => position).concat(others)
    return info.value && modelHost.call('freePoint', { taken }).catch(() => undefined)
  }

  /** Where a new probe or source starts. */
  const newPosition = async (): Promise<number[]> => (await freePoint()) ?? withDimension([], dimension.value ?? 3)

  /** Replaces the mesh, and fits the rest of the case to it in the same undo step. */
  async function changeMesh(mesh: Case['mesh']): Promise<void> {
    const names = builtInNames(mesh)
    document.change((draft) => {
      draft.mesh = mesh
      if (names) adaptToMesh(draft, names)
    })
    const changed = document.draft
    await description
    const found = info.value
    if (names || !found || changed !== document.draft) return
    const boundaries = found.boundaries.map(({ name }) => name)
    document.amend((draft) => adaptToMesh(draft, { ...found, boundaries }))
  }

  watch(() => document.draft, refresh, { flush: 'sync' })
  watch(
    () => document.generation,
    () => (info.value = report.value = meshProblem.value = undefined),
    { flush: 'sync' },
  )

  return {
    catalogue,
    info,
    report,
    checkProblem,
    describing,
    checking,
    mistakes,
    problems,
    warnings,
    dimension,
    maxFrequency,
    suggestedFrequency,
    refresh,
    cancelCheck,
    reloadMesh,
    described,
    freePoint,
    newPosition,
    changeMesh,
  }
})
