import { caseSchema, choiceIn, withChoice, type Case } from '../../src-solver/case/schema'
import { changesBetween } from '../../src-solver/figures/settings'
import type { ListedRun } from '../../src-solver/hosts/protocol'
import { valueAt } from './keys'
import { signalsOf } from './starters'

/** Equal for cases that give equal results. Parsing puts the keys in one order. */
export function physics(draft: Case | undefined): string | undefined {
  const { data } = caseSchema.safeParse(draft)
  const unimportant = { $schema: undefined, title: undefined, description: undefined, sweep: undefined }
  return data && JSON.stringify({ ...data, ...unimportant, output: { ...data.output, checkpointSeconds: undefined } })
}

/** The draft with what it leaves automatic taken from a folder's case.json, in which the run has filled that in. */
function filledFrom(ran: Case, draft: Case): Case {
  const filled = withChoice(structuredClone(draft), choiceIn(ran))
  if (ran.boundaries['*']) filled.boundaries['*'] ??= { type: 'open' }
  for (const { key, signal } of signalsOf(filled))
    signal.delay ??= valueAt(ran, [...key, 'delay']) as number | undefined
  const { frequencies, directions } = ran.farField ?? {}
  if (filled.farField) filled.farField = { frequencies, directions, ...filled.farField }
  if (filled.ports) filled.ports.frequencies ??= ran.ports?.frequencies
  return filled
}

export const isRunOf = (ran: Case, draft: Case): boolean => physics(filledFrom(ran, draft)) === physics(ran)

/** Of the case as it stands, and of its files as they are. */
export const isCurrent = (entry: ListedRun, draft: Case): boolean =>
  entry.case !== undefined && !entry.changedFiles?.length && isRunOf(entry.case, draft)

export const changesSince = (ran: Case, draft: Case): string[] => changesBetween(ran, filledFrom(ran, draft))

/** The first few changes, for a line of text. */
export function inBrief(changes: string[], most: number = 3): string {
  const rest = changes.length > most ? [`and ${changes.length - most} more`] : []
  return [...changes.slice(0, most), ...rest].join('; ')
}
