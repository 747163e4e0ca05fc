import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Choice } from '../case/schema'
import { InputError } from '../errors'
import type { Rules } from '../model/rules'
import type { Timeline } from '../model/timeline'
import { CHECKPOINT_FILES, readCheckpoint, writeCheckpoint, type FoundCheckpoint } from '../output/checkpoint'
import { readSummary } from '../output/results'
import type { Summary } from '../output/summary'
import { ALONE, onRoot } from '../ranks'
import { MisfitError, restoreInto } from './observers/observer'
import type { Recorder, Written } from './recorder'
import type { Simulation } from './simulation'
import type { RunOptions } from './types'

/** What a checkpoint keeps beside its arrays. */
export interface Progressed extends Written {
  step: number
  timeline: Partial<Timeline>
  driveIntegral: number
  seconds: Summary['seconds']
}

/** How the run that is to be resumed was settled, if it can be carried on or is complete. Otherwise by `rules`. */
export function settlingFor(
  { resume, out, ranks = ALONE }: RunOptions,
  rules: Rules,
): { rules: Rules; earlier?: Choice } {
  return onRoot(ranks, () => {
    const summary = resume ? readSummary(out) : undefined
    const kept = summary?.status === 'complete' || CHECKPOINT_FILES.some((name) => existsSync(join(out, name)))
    return summary && kept ? { rules: summary.rules ?? {}, earlier: summary.chosen } : { rules }
  })
}

/** That of the run which is to be resumed, if there is one. */
export function earlierSummary({ resume, out, ranks = ALONE }: RunOptions, fingerprint: string): Summary | undefined {
  const earlier = resume ? onRoot(ranks, () => readSummary(out)) : undefined
  if (!earlier || earlier.fingerprint === fingerprint) return earlier
  const reason = 'these results are of another case or mesh, so they cannot be resumed; replace them with --overwrite'
  throw new InputError(reason, { file: out })
}

export function saveProgress(
  out: string,
  { solver, timeline }: Simulation,
  recorder: Recorder,
  summary: Summary,
  step: number,
): void {
  const { driveIntegral } = solver
  const meta: Progressed = { ...recorder.flush(), step, timeline, driveIntegral, seconds: summary.seconds }
  const arrays = { state: solver.state(), ...recorder.save() }
  writeCheckpoint(out, { fingerprint: summary.fingerprint as string, meta, arrays }, solver.ranks)
}

export function restoreProgress(
  out: string,
  { solver }: Simulation,
  recorder: Recorder,
  checkpoint: FoundCheckpoint<Progressed>,
): void {
  try {
    readCheckpoint(checkpoint, (kept) => {
      restoreInto(solver.state(), kept.state)
      recorder.restore(kept)
    })
  } catch (error) {
    throw error instanceof MisfitError ? new InputError('the checkpoint does not fit this case', { file: out }) : error
  }
  solver.driveIntegral = checkpoint.meta.driveIntegral
}
