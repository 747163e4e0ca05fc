import { existsSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { loadCase } from '../case/load'
import type { Case } from '../case/schema'
import { InputError } from '../errors'
import type { Summary } from './summary'
import { CHECKPOINT_FILES } from './checkpoint'
import { isLocked } from './lock'
import { readTable, type Table } from './table'

export const RESULTS_VERSION = 1
export const TABLE_FILES = {
  probes: 'probes.csv',
  solidProbes: 'solid-probes.csv',
  energy: 'energy.csv',
  farField: 'farfield.csv',
  pattern: 'pattern.csv',
  crossSection: 'crosssection.csv',
  spectra: 'spectra.csv',
  ports: 'ports.csv',
  probeErrors: 'probes-error.csv',
  spectrumErrors: 'spectra-error.csv',
  farFieldErrors: 'farfield-error.csv',
} as const
/** The name that the user gave a run or a sweep in the window. */
export const NAME_FILE = 'echoform-name.txt'
/** Holds the second solve of an error estimate, until that is complete. */
export const SECOND_SOLVE_FOLDER = 'echoform-second-solve'

/** A table is absent where the run did not write it. */
export interface Results extends Partial<Record<keyof typeof TABLE_FILES, Table>> {
  summary: Summary
  case: Case
  /** The run is unfinished, nobody is running it, and it has a checkpoint. */
  resumable: boolean
}

/** Undefined if the folder has no summary.json. A run that was killed reads as stopped. */
export function readSummary(folder: string): Summary | undefined {
  const file = join(folder, 'summary.json')
  // Asked first, since a run that ends writes its summary and then unlocks.
  const running = existsSync(file) && isLocked(folder)
  if (!existsSync(file)) return undefined
  let summary: Summary | undefined
  try {
    summary = JSON.parse(readFileSync(file, 'utf8'))
  } catch {
    summary = undefined
  }
  if (typeof summary?.status !== 'string') throw new InputError('this is not the summary of an Echoform run', { file })
  if (summary.version > RESULTS_VERSION) {
    throw new InputError(`these results have version ${summary.version}; open them with a newer Echoform`, { file })
  }
  return summary.status === 'running' && !running ? { ...summary, status: 'stopped' } : summary
}

export function readName(folder: string): string | undefined {
  const file = join(folder, NAME_FILE)
  return (existsSync(file) && readFileSync(file, 'utf8').trim()) || undefined
}

/** When a run last took a step. A later error estimate rewrites its summary, but not its energy. */
export function dateOfRun(folder: string): number {
  const energy = statSync(join(folder, TABLE_FILES.energy), { throwIfNoEntry: false })
  return (energy ?? statSync(folder)).mtimeMs
}

type TableName = keyof typeof TABLE_FILES
type Columns = { columns: string[]; values: Float64Array[] }

function byColumns({ columns, rows }: Table): Columns {
  return { columns, values: columns.map((_, column) => Float64Array.from(rows, (row) => row[column])) }
}

/** A run's tables as plots take them. */
export function tablesIn(results: Results): Partial<Record<TableName, Columns>> {
  const names = Object.keys(TABLE_FILES) as TableName[]
  return Object.fromEntries(names.map((name) => [name, results[name] && byColumns(results[name])]))
}

export function readResults(folder: string): Results {
  const summary = readSummary(folder)
  if (!summary) throw new InputError('this is not a results folder: it has no summary.json', { file: folder })
  const has = (name: string): boolean => existsSync(join(folder, name))
  // The summary is the last file of an estimate, so tables of errors count only with it.
  const tables = Object.entries(TABLE_FILES).filter(
    ([key, name]) => has(name) && (summary.estimatedError || !key.endsWith('Errors')),
  )
  return {
    summary,
    case: loadCase(join(folder, 'case.json')).case,
    resumable: ['stopped', 'failed'].includes(summary.status) && CHECKPOINT_FILES.some(has),
    ...Object.fromEntries(tables.map(([key, name]) => [key, readTable(join(folder, name))])),
  }
}
