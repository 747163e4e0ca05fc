import { withAbsolutePaths } from '../../case/load'
import { readSweep } from '../../sweep/collect'
import { isSweep, openSweep } from '../../sweep/manifest'
import { listMembers, memberCase } from '../../sweep/members'
import { runSweep } from '../../sweep/run'
import type { SweepResult } from '../../sweep/types'
import type { Input, Note, StoredSweep } from '../protocol'
import type { FileAccess } from './access'
import { matchFiles } from './case-files'

export function storedSweep(folder: string, files: string[]): StoredSweep | undefined {
  if (!isSweep(folder)) return undefined
  const { base, inputs } = openSweep(folder)
  return { ...readSweep(folder), ...matchFiles(withAbsolutePaths(base), inputs, files) }
}

/** Runs a sweep, and sends its merged result again whenever a member has finished. */
export async function sweep(
  { draft, axes, ...options }: Input<'sweep'>,
  access: FileAccess,
  signal: AbortSignal,
  note: (note: Note<'sweep'>) => void,
): Promise<SweepResult> {
  await access.require(options.out, 'write')
  const loaded = await access.admit(draft)
  // A swept value may name a file too.
  for (const { values } of listMembers(axes)) await access.admit(memberCase(loaded, axes, values).case)

  const warnings: string[] = []
  let merged = -1
  return runSweep(loaded, {
    ...options,
    axes,
    signal,
    onWarning: (warning) => warnings.push(warning),
    onProgress(progress) {
      const complete = progress.members.filter(({ state }) => state === 'complete').length
      note({ progress, warnings, result: complete === merged ? undefined : readSweep(options.out) })
      merged = complete
    },
  })
}
