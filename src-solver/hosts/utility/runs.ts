// The runs and sweeps of a case, as the window lists them.
import { existsSync, readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { loadCase, withAbsolutePaths } from '../../case/load'
import { InputError } from '../../errors'
import { worstError } from '../../figures/error-facts'
import { writeAtomic } from '../../output/atomic'
import { removeFile } from '../../output/held-files'
import { dateOfRun, NAME_FILE, readName, readSummary } from '../../output/results'
import { discardRun, discardSweep, memberStatus } from '../../sweep/folder'
import { isSweep, openSweep } from '../../sweep/manifest'
import type { ListedRun } from '../protocol'
import { changedAmong, matchFiles } from './case-files'
import { folderState } from './tables'

type Facts = Omit<ListedRun, 'folder' | 'name'>

function runFacts(folder: string, files: string[]): Facts | undefined {
  const summary = readSummary(folder)
  if (!summary) return undefined
  return {
    date: dateOfRun(folder),
    state: summary.status,
    resumable: summary.status !== 'running' && folderState(folder) === 'resumable',
    ...matchFiles(loadCase(join(folder, 'case.json')).case, summary.inputs, files),
    error: summary.estimatedError && worstError(summary.estimatedError),
  }
}

function sweepFacts(folder: string, files: string[]): Facts {
  const { base, axes, members, inputs } = openSweep(folder)
  const states = members.map((member) => memberStatus(folder, member).state)
  const begun = new Set(readdirSync(folder))
  const runs = members.filter(({ name }) => begun.has(name)).map(({ name }) => join(folder, name))
  const errors = runs.flatMap((run) => readSummary(run)?.estimatedError ?? []).map(worstError)
  const complete = states.filter((state) => state === 'complete').length
  const ended = states.every((state) => state === 'complete' || state === 'failed')
  const outcome = complete === members.length ? 'complete' : 'failed'
  return {
    date: Math.max(...(runs.length ? runs : [folder]).map(dateOfRun)),
    state: states.includes('running') ? 'running' : ended ? outcome : 'stopped',
    resumable: !ended && !states.includes('running'),
    ...matchFiles(withAbsolutePaths(base), inputs, files),
    sweep: { axes, complete, count: members.length },
    error: errors.length ? Math.max(...errors) : undefined,
  }
}

/** Undefined if the folder holds neither. One that cannot be read is listed with the reason. */
export function listRun(folder: string, files: string[] = []): ListedRun | undefined {
  const named = { folder, name: readName(folder) ?? basename(folder) }
  try {
    const facts = isSweep(folder) ? sweepFacts(folder, files) : runFacts(folder, files)
    return facts && { ...named, ...facts }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { ...named, date: dateOfRun(folder), state: 'failed', resumable: false, unreadable: error.message }
  }
}

export function changedFiles(folder: string, files: string[]): string[] {
  return changedAmong(files, isSweep(folder) ? openSweep(folder).inputs : readSummary(folder)?.inputs)
}

export function renameRun(folder: string, name: string): void {
  if (name.trim()) writeAtomic(join(folder, NAME_FILE), `${name.trim()}\n`)
  else removeFile(join(folder, NAME_FILE))
}

export function deleteRun(folder: string): void {
  if (isSweep(folder)) discardSweep(folder)
  else if (existsSync(join(folder, 'summary.json'))) discardRun(folder)
}
