// Whether stored results are still of the files that the open case names.
import { statSync } from 'node:fs'
import { basename } from 'node:path'
import { fileReferences } from '../../case/load'
import type { Case } from '../../case/schema'
import { hashFile, type Digests } from '../../output/digests'

export interface Matched {
  case: Case
  /** The names of the files that have been changed since. */
  changedFiles: string[]
}

const known = new Map<string, { stamp: string; digest: string }>()

/** Undefined if there is no such file, which the check of the case reports. */
function digestOf(file: string): string | undefined {
  const stats = statSync(file, { throwIfNoEntry: false })
  if (!stats?.isFile()) return undefined
  const stamp = `${stats.mtimeMs} ${stats.size}`
  if (known.get(file)?.stamp !== stamp) known.set(file, { stamp, digest: hashFile(file) })
  return known.get(file)?.digest
}

/** Of `files`, the names of those that differ from what a run recorded under their paths. */
export function changedAmong(files: string[], recorded: Digests = {}): string[] {
  const changed = files.filter(
    (file) => Object.hasOwn(recorded, file) && (digestOf(file) ?? recorded[file]) !== recorded[file],
  )
  return [...new Set(changed)].map((file) => basename(file))
}

/** A case as it was run, with each file that has only moved at its place among the open case's `files`. */
export function matchFiles(ran: Case, recorded: Digests | undefined, files: string[]): Matched {
  const moved = structuredClone(ran)
  for (const named of fileReferences(moved)) {
    const digest = recorded?.[named.file]
    if (!digest || files.includes(named.file)) continue
    named.file =
      files.find((file) => basename(file) === basename(named.file) && digestOf(file) === digest) ?? named.file
  }
  return { case: moved, changedFiles: changedAmong(files, recorded) }
}
