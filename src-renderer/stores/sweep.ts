import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import type { StoredSweep, SweepProgress } from '../../src-solver/hosts/protocol'
import { physics } from '../case/compare'
import { filesOf } from '../case/files'
import { sweepables, type Sweepable } from '../case/sweepable'
import { fileName, sentence } from '../format'
import { Host, errandHost, problemOf } from '../links/host'
import { shell } from '../links/shell'
import { readValues } from '../typing/sweep-values'
import { useDocument } from './document'
import { defaultFolder } from './folders'
import { explain } from './layout'
import { useMessages } from './messages'
import { useModel } from './model'
import { useRun } from './run'
import { useTyped } from './typed'

export type SweepAxis = NonNullable<Case['sweep']>[number]

export function starterAxis({ key, values, unit }: Sweepable): SweepAxis {
  const read = readValues(values, unit)
  return { key, values: 'value' in read ? read.value : [values] }
}

export const varied = (axes: SweepAxis[]): string => JSON.stringify(axes.map(({ key, plane = 'xy' }) => [key, plane]))

/** Many runs of the open case, in a process of their own. */
export const useSweep = defineStore('sweep', () => {
  const document = useDocument()
  const messages = useMessages()
  const model = useModel()
  const run = useRun()
  const typed = useTyped()
  const host = new Host('sweep')

  const folder = ref<string>()
  const state = ref<'idle' | 'running' | 'stopping'>('idle')
  const result = shallowRef<StoredSweep>()
  /** The names of the case's files that have been changed since it ran. */
  const changedFiles = shallowRef<string[]>([])
  const progress = shallowRef<SweepProgress>()
  const warnings = shallowRef<string[]>([])
  const problem = ref<string>()
  /** Which of its plots and tables is in view. */
  const tab = ref<string>()
  let ending: Promise<unknown> = Promise.resolve()

  const active = computed(() => state.value !== 'idle')
  const members = computed(() => progress.value?.members ?? result.value?.members ?? [])
  /** The case's own; until it has any, those of its stored sweep, or a suggestion. */
  const axes = computed({
    get: (): SweepAxis[] =>
      document.draft?.sweep ??
      result.value?.axes ??
      sweepables(document.draft as Case)
        .slice(0, 1)
        .map(starterAxis),
    set: (all) => document.set(['sweep'], all),
  })
  const blocked = computed(() => model.mistakes.length + typed.problems.length > 0)
  /** The stored sweep is of another case, or varies something else. */
  const outdated = computed(() => {
    const stored = result.value
    if (!stored) return false
    const sameCase = physics(stored.case) === physics(document.draft) && !changedFiles.value.length
    return !sameCase || varied(stored.axes) !== varied(axes.value)
  })
  /** The stored runs that the case and its values still ask for. */
  const wanted = computed(() => {
    const lists = axes.value.map(({ values }) => new Set(values.map((value) => JSON.stringify(value))))
    return outdated.value
      ? []
      : members.value.filter(({ values }) => values.every((value, axis) => lists[axis]?.has(JSON.stringify(value))))
  })

  function adopt(stored: StoredSweep | undefined): void {
    result.value = stored
    changedFiles.value = stored?.changedFiles ?? []
  }

  async function load(from: string): Promise<void> {
    const { generation } = document
    const found = await errandHost.call('readSweep', { folder: from, files: filesOf(document.draft) })
    if (generation !== document.generation || active.value) return
    folder.value = from
    adopt(found)
    problem.value = undefined
    warnings.value = []
  }

  async function attempt(options: { overwrite: boolean; retry: boolean }): Promise<void> {
    const out = (folder.value ??= await defaultFolder('sweep'))
    const draft = document.draft as Case
    try {
      const input = { ...options, draft, out, axes: axes.value, threads: run.threads }
      const merged = await host.call('sweep', input, (note) => {
        progress.value = note.progress
        warnings.value = note.warnings
        if (note.result) adopt({ ...note.result, case: draft, changedFiles: [] })
      })
      adopt({ ...merged, case: draft, changedFiles: [] })
    } catch (error) {
      const fault = problemOf(error)
      if (fault.clash && !options.overwrite) await resolveClash(out)
      else problem.value = fault.key ? explain(fault) : sentence(fault.message)
    }
  }

  async function resolveClash(out: string): Promise<void> {
    const answer = await messages.ask({
      title: 'Keep the earlier sweep?',
      text: `The folder ${fileName(out)} holds other results. “Keep both” writes this sweep to a new folder beside it.`,
      answers: ['Replace', 'Keep both'],
    })
    if (answer === 'Keep both') folder.value = await shell('freeFolder', { beside: out })
    if (answer) await attempt({ overwrite: answer === 'Replace', retry: false })
  }

  async function start(retry = false): Promise<void> {
    if (blocked.value) return
    // What is run is saved with the case.
    if (!document.draft?.sweep) document.set(['sweep'], axes.value)
    state.value = 'running'
    problem.value = undefined
    warnings.value = []
    await (ending = attempt({ overwrite: false, retry }))
    host.kill()
    progress.value = undefined
    state.value = 'idle'
  }

  /** Resolves once the running member has written its checkpoint. */
  async function stop(): Promise<void> {
    if (state.value === 'running') {
      state.value = 'stopping'
      // A process that has died reports so through the sweep's own call.
      host.call('control', { action: 'stop' }).catch(problemOf)
    }
    await ending
  }

  watch(
    () => document.generation,
    () => {
      warnings.value = []
      folder.value = result.value = problem.value = undefined
    },
    { flush: 'sync' },
  )

  watch(
    () => document.draft,
    () => (problem.value = undefined),
    { flush: 'sync' },
  )

  return {
    tab,
    axes,
    blocked,
    outdated,
    wanted,
    folder,
    state,
    active,
    result,
    changedFiles,
    progress,
    members,
    warnings,
    problem,
    load,
    start,
    stop,
  }
})
