// Saving the open case, and asking before anything is lost.
import { ref, watch } from 'vue'
import type { Case } from '../src-solver/case/schema'
import { shell } from './links/shell'
import { useDocument } from './stores/document'
import { pointTo, useLayout } from './stores/layout'
import { useMessages } from './stores/messages'
import { useModel } from './stores/model'
import { useRun } from './stores/run'
import { useRuns } from './stores/runs'
import { useSweep } from './stores/sweep'

export const recent = ref<string[]>([])
/** The latest writing of the case. */
let saving: Promise<boolean | undefined> | undefined

export async function remember(path: string): Promise<void> {
  recent.value = await shell('remember', { path })
}

/** Returns whether the case is now on disk. */
export async function save(askName = false): Promise<boolean> {
  const document = useDocument()
  const messages = useMessages()
  const [problem] = useModel().mistakes
  if (problem) {
    useLayout().goTo(problem.key)
    messages.tell('error', 'Mend this value before saving', pointTo(problem))
    return false
  }
  const file = (!askName && document.file) || (await shell('chooseTarget', { kind: 'case', name: document.name }))
  if (!file) return false
  saving = messages.attempt('The case was not saved', async () => {
    const before = document.file
    document.markSaved((await shell('saveCase', { file, draft: document.draft as Case })) as Case, file)
    if (file !== before) await useRuns().follow(before !== undefined)
    await remember(file)
    return true
  })
  return (await saving) ?? false
}

/** Asks about whatever leaving the open case would lose. Returns whether to go on. */
export async function mayLeave(): Promise<boolean> {
  const document = useDocument()
  const messages = useMessages()
  const run = useRun()
  const sweep = useSweep()
  if (run.active || sweep.active) {
    const answer = await messages.ask({
      title: `Stop the ${run.active ? 'run' : 'sweep'}?`,
      text: 'It writes a checkpoint first, so you can resume it later.',
      answers: ['Stop'],
    })
    if (!answer) return false
    await Promise.all([run.stop(), sweep.stop()])
  }
  // Changes that are being written are not about to be lost.
  await saving
  if (!document.dirty) return true
  const answer = await messages.ask({
    title: `Save the changes to “${document.name}”?`,
    text: 'They are lost unless you save them.',
    answers: ['Don’t save', 'Save'],
  })
  return answer === 'Save' ? save() : answer !== undefined
}

export async function close(): Promise<void> {
  if (await mayLeave()) await shell('close', {})
}

/** From now on, the main process holds a copy of unsaved work, and asks before closing the window on it. */
export function guardWork(): void {
  const document = useDocument()
  const messages = useMessages()
  const run = useRun()
  const sweep = useSweep()
  watch(
    () => [document.dirty && document.draft, document.file, run.active || sweep.active] as const,
    ([draft, file, busy]) =>
      messages.attempt('Cannot keep a recovery copy', () =>
        shell('keep', { unsaved: draft ? { file, draft } : undefined, busy }),
      ),
    { immediate: true },
  )
}
