import type { Case } from '../../src-solver/case/schema'
import { signalsOf } from './starters'

/** The paths of a case's mesh or surfaces, its signals and its walls' tables. */
export function filesOf(draft: Case | undefined): string[] {
  if (!draft) return []
  const shapes = 'surfaces' in draft.mesh ? draft.mesh.surfaces : [draft.mesh]
  const signals = signalsOf(draft).map(({ signal }) => signal)
  const parts = [...shapes, ...signals, ...Object.values(draft.boundaries)]
  return parts.flatMap((part) => ('file' in part && part.file ? [part.file] : []))
}

export const describeChanged = (files: string[]): string[] => files.map((name) => `${name} was changed`)
