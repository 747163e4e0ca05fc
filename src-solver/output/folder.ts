import { existsSync, mkdirSync, readdirSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { InputError, RunError } from '../errors'
import { onRoot, type Ranks } from '../ranks'
import { PARTIAL_FILE, writeFailure } from './atomic'
import { CHECKPOINT_FILES } from './checkpoint'
import { discardFile, removeFile, removeFolder } from './held-files'
import { lockFolder } from './lock'
import { wavNames } from './probe-exports'
import { NAME_FILE, SECOND_SOLVE_FOLDER, TABLE_FILES } from './results'
import { readTable } from './table'

/** In the order of deletion: what promises the others goes first. */
const RESULT_FILES = [
  'summary.json',
  ...CHECKPOINT_FILES,
  'field.pvd',
  'surface.pvd',
  'maps.vtu',
  'maps-surface.vtu',
  ...Object.values(TABLE_FILES),
]
const SNAPSHOT_FILE = /^(field|surface)[-_]\d+\.vtu$/

function earlierWavs(out: string): string[] {
  try {
    return wavNames(readTable(join(out, TABLE_FILES.probes)).columns.slice(1))
  } catch {
    return []
  }
}

/** Deletes what a run wrote, and nothing else. case.json stays until it is replaced, as it may be the case being run. */
export function clearResults(out: string): void {
  const snapshots = readdirSync(out).filter((name) => SNAPSHOT_FILE.test(name))
  for (const name of [...RESULT_FILES, NAME_FILE, ...earlierWavs(out), ...snapshots]) removeFile(join(out, name))
  removeFolder(join(out, SECOND_SOLVE_FOLDER))
}

function refuseEarlierResults(out: string, names: string[]): void {
  const taken = names.filter((name) => name === 'case.json' || RESULT_FILES.includes(name) || SNAPSHOT_FILE.test(name))
  if (!taken.length) return
  const reason = names.includes('summary.json')
    ? 'this folder holds earlier results; choose another, replace them with --overwrite, or carry on with --resume'
    : `this folder holds ${taken[0]}, which the run would replace; choose another, or allow that with --overwrite`
  throw new InputError(reason, { file: out })
}

/** Node's recursive mkdir never returns where the system denies that an existing parent exists, as under /proc. */
function makeFolder(folder: string): void {
  if (!existsSync(dirname(folder)) && dirname(folder) !== folder) makeFolder(dirname(folder))
  try {
    mkdirSync(folder)
  } catch (error) {
    if (!existsSync(folder)) throw error
  }
}

/** Creates the folder if need be, and locks it against other processes. One that cannot be written is bad input. */
export function claimFolder(out: string): { release(): void } {
  try {
    makeFolder(resolve(out))
    return lockFolder(out)
  } catch (error) {
    if (error instanceof InputError) throw error
    const cause = error instanceof RunError ? error.cause : error
    const failure = writeFailure(cause, out)
    throw /ENOSPC|EDQUOT/.test((cause as NodeJS.ErrnoException).code ?? '') ? failure : new InputError(failure.message)
  }
}

/** The root claims a folder for all ranks, and all get its refusal. */
export function claimOnRoot(ranks: Ranks, claim: () => { release(): void }): { release(): void } {
  let lock: { release(): void } | undefined
  onRoot(ranks, () => void (lock = claim()))
  return { release: () => lock?.release() }
}

/** Takes a results folder for one run. Earlier results are deleted by `overwrite`, kept by `resume`, or else refused. */
export function claimResults(out: string, options: { overwrite?: boolean; resume?: boolean }): { release(): void } {
  const lock = claimFolder(out)
  try {
    const names = readdirSync(out)
    // A run begins with its energy table, so without that or a summary the files here are someone else's.
    const resumes = options.resume && (names.includes('summary.json') || names.includes(TABLE_FILES.energy))
    if (options.overwrite && !resumes) clearResults(out)
    else if (!resumes) refuseEarlierResults(out, names)
    // A rival's lock in the making is left alone.
    const leftovers = names.filter((name) => PARTIAL_FILE.test(name) && !name.startsWith('..echoform-'))
    for (const name of leftovers) discardFile(join(out, name))
    return lock
  } catch (error) {
    lock.release()
    throw error instanceof InputError ? error : writeFailure(error, (error as NodeJS.ErrnoException).path ?? out)
  }
}
