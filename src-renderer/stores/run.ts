import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import type { Input, Note, InputFault, Progress } from '../../src-solver/hosts/protocol'
import { sentence } from '../format'
import { modelHost, problemOf } from '../links/host'
import { useDocument } from './document'
import { askAboutEarlier, type Target } from './folders'
import { isOfSetUp, pointTo, useLayout } from './layout'
import { useMessages } from './messages'
import { useModel } from './model'
import { useResults } from './results'
import { useStage } from './stage'

const STATE_AFTER = { stop: 'stopping', continue: 'running', pause: 'paused', step: 'paused' } as const
const CANNOT_RUN = 'The case cannot run yet'

/** Starts, steers and ends the run of the open case. */
export const useRun = defineStore('run', () => {
  const document = useDocument()
  const layout = useLayout()
  const messages = useMessages()
  const model = useModel()
  const results = useResults()
  const stage = useStage()

  const state = ref<'idle' | 'preparing' | 'running' | 'paused' | 'stopping'>('idle')
  const progress = shallowRef<Progress>()
  /** What is under way is the second solve of an error estimate. */
  const estimating = ref(false)
  /** Where the next run writes. */
  const folder = ref<string>()
  const cores = ref(1)
  /** Undefined leaves it to the solver. */
  const threads = ref<number>()
  const liveView = ref(true)
  let ending: Promise<unknown> = Promise.resolve()

  const active = computed(() => state.value !== 'idle')

  function showProblem(problem: InputFault): void {
    layout.goTo(problem.key)
    messages.tell('error', CANNOT_RUN, pointTo(problem))
  }

  async function chooseTarget(resume: boolean): Promise<Target | undefined> {
    if (resume) return { out: results.folder as string, earlier: 'resume' }
    const out = folder.value as string
    const target = await askAboutEarlier(out, !(out === results.folder && results.outdated))
    folder.value = target?.out ?? out
    return target
  }

  function hear(note: Note<'run'>, input: Input<'run'>): void {
    if (note.type === 'started') {
      model.report = note.report
      results.begin(input.out, input.draft, note.probeColumns, input.earlier === 'resume')
      if (state.value === 'preparing') state.value = input.paused ? 'paused' : 'running'
      if (isOfSetUp(layout.plot)) layout.plot = note.probeColumns.length ? 'probes' : 'energy'
      layout.attend('both')
      return stage.showLive()
    }
    progress.value = note.progress
    results.append(note.samples, state.value !== 'running')
    if (liveView.value || state.value !== 'running') stage.showLive()
  }

  async function showOutcome(out: string): Promise<void> {
    await results.load(out)
    if (results.stored?.summary.status !== 'complete') return
    const late = results.stored.summary.warnings.filter((warning) => !model.warnings.includes(warning))
    if (results.tables.farField && layout.plot === 'energy') layout.plot = 'strength'
    if (results.tables.ports && layout.plot === 'energy') layout.plot = 'ports'
    const said = layout.plot === 'summary' && layout.dock !== 'closed'
    if (late.length && !said)
      messages.tell('warning', 'The run is complete, with a warning', late.map(sentence).join(' '))
    if (results.snapshots.length) await results.showSnapshot()
  }

  async function solve(input: Input<'run'>): Promise<void> {
    let started = false
    try {
      // A run makes the same checks, and needs the processor more.
      model.cancelCheck()
      await model.reloadMesh()
      if (state.value === 'stopping') return
      await modelHost.call('run', input, (note) => {
        started = true
        hear(note, input)
      })
    } catch (error) {
      const problem = problemOf(error)
      if (problem.kind === 'input' && problem.key) showProblem((model.checkProblem = problem))
      else if (problem.kind !== 'died' && problem.kind !== 'cancelled')
        messages.tell('error', started ? 'The run failed' : 'The run could not start', sentence(problem.message))
    }
    if (started) await showOutcome(input.out)
  }

  async function occupy(work: () => Promise<unknown>): Promise<void> {
    state.value = 'preparing'
    progress.value = layout.placing = undefined
    await (ending = work())
    state.value = 'idle'
    if (!model.report && !model.problems.length) model.refresh()
  }

  async function start(options: { paused?: boolean; resume?: boolean } = {}): Promise<void> {
    layout.page = 'model'
    messages.dismiss()
    const mistake = model.problems.find(({ kind }) => kind === 'input')
    if (mistake && !model.checking) return showProblem(mistake)
    if (model.mistakes.length) return showProblem(model.mistakes[0])
    await occupy(() =>
      messages.attempt('The run could not start', async () => {
        const target = await chooseTarget(options.resume ?? false)
        const draft = document.draft as Case
        if (target) await solve({ ...target, draft, threads: threads.value, paused: options.paused ?? false })
      }),
    )
  }

  async function estimate(out: string): Promise<void> {
    model.cancelCheck()
    try {
      const summary = await modelHost.call('estimate', { folder: out, threads: threads.value }, (note) => {
        progress.value = note
        if (state.value === 'preparing') state.value = 'running'
      })
      if (!summary.estimatedError) return
      await results.reload()
      layout.plot = 'summary'
      layout.attend('plots')
    } catch (error) {
      const { kind, reason } = problemOf(error)
      if (kind !== 'died' && kind !== 'cancelled') messages.tell('error', 'Cannot check the accuracy', sentence(reason))
    }
  }

  /** A second solve that was stopped goes on from its checkpoint. */
  async function checkAccuracy(): Promise<void> {
    layout.page = 'model'
    messages.dismiss()
    estimating.value = true
    await occupy(() => estimate(results.folder as string))
    estimating.value = false
  }

  function control(action: Input<'control'>['action']): void {
    state.value = STATE_AFTER[action]
    void messages.attempt('The solver did not answer', () => modelHost.call('control', { action }))
  }

  /** Gives a new model process the case. */
  function takeOver(): void {
    void stage.show('mesh')
    model.refresh()
  }

  /** Resolves once the checkpoint is written. */
  async function stop(): Promise<void> {
    // Setting up a large case cannot be interrupted, and has nothing to save.
    const abandon = state.value === 'preparing' && modelHost.busy
    if (abandon) modelHost.kill()
    if (active.value) control('stop')
    await ending
    if (abandon) takeOver()
  }

  modelHost.onDeath = ({ message }) => {
    messages.tell(
      'error',
      'The solver stopped',
      `${message} It may have run out of memory. Your case is unchanged, and you can run it again.`,
    )
    // Unless loading the mesh is what ended it, a new process takes over.
    if (!model.describing && document.draft) takeOver()
  }

  watch(
    () => model.problems[0]?.message,
    () => messages.retract(CANNOT_RUN),
    { flush: 'sync' },
  )
  watch(
    () => document.generation,
    () => (progress.value = undefined),
  )

  return { state, active, estimating, progress, folder, cores, threads, liveView, start, checkAccuracy, control, stop }
})
