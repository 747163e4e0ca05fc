import { caseSchema, type Case } from '../../src-solver/case/schema'
import { valueAt } from './keys'
import { signalsOf } from './starters'

/** Equal for cases that give equal results. Parsing puts the keys in one order. */
export function physics(draft: Case | undefined): string | undefined {
  const { data } = caseSchema.safeParse(draft)
  const unimportant = { $schema: undefined, title: undefined, description: undefined }
  return data && JSON.stringify({ ...data, ...unimportant, output: { ...data.output, checkpointSeconds: undefined } })
}

/** Whether a folder's case.json, in which the run has filled in what was automatic, is of this draft. */
export function isRunOf(ran: Case, draft: Case): boolean {
  const filled = structuredClone(draft)
  filled.boundaries['*'] ??= { type: 'open' }
  for (const { key, signal } of signalsOf(filled))
    signal.delay ??= valueAt(ran, [...key, 'delay']) as number | undefined
  if (filled.farField) filled.farField = { ...ran.farField, ...filled.farField }
  return physics(filled) === physics(ran)
}
