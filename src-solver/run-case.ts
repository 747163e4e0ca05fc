import { setImmediate } from 'node:timers/promises'
import type { LoadedCase } from './case/load'
import type { GivenCase } from './case/schema'
import { estimateError, requireEstimable } from './estimate/estimate'
import type { Mesh } from './mesh/mesh'
import type { Summary } from './output/summary'
import { ALONE, onAnyRank } from './ranks'
import { Run } from './run/run'
import type { SharedSetUp } from './run/shared-set-up'
import type { CheckReport, Progress, RunOptions } from './run/types'

export interface RunCaseOptions extends RunOptions {
  /** Solves the case a second time, and adds `estimatedError` to the summary. */
  estimateError?: boolean
  /** Stops the run, or its second solve, with a checkpoint. */
  signal?: AbortSignal
  onStart?(report: CheckReport): void
  /** The results are complete. From here on, `onProgress` follows the second solve. */
  onSecondSolve?(report: CheckReport, degree: number): void
  onProgress?(progress: Progress): void
}

const isStopped = ({ signal, ranks = ALONE }: RunCaseOptions): boolean => onAnyRank(ranks, signal?.aborted ?? false)

async function solve(run: Run, options: RunCaseOptions, begin: () => void): Promise<Summary> {
  try {
    begin()
    await setImmediate()
    while (!run.finished && !isStopped(options)) {
      run.advance({ milliseconds: 100 })
      options.onProgress?.(run.progress)
      await setImmediate()
    }
  } catch (error) {
    await run.close()
    throw error
  }
  return run.close()
}

/** A function of its own, so that the first solver's memory is free for the second. */
async function solveFirst(
  loaded: LoadedCase<GivenCase>,
  options: RunCaseOptions,
  shared?: SharedSetUp,
): Promise<{ summary: Summary; mesh: Mesh }> {
  const run = await (shared ? Run.openSharing(loaded, options, shared) : Run.open(loaded, options))
  const { mesh } = run.field()
  return { mesh, summary: await solve(run, options, () => options.onStart?.(run.report)) }
}

/** One of several runs in a row. A second solve needs the memory that sharing would hold. */
export async function runSharing(loaded: LoadedCase, options: RunCaseOptions, shared: SharedSetUp): Promise<Summary> {
  return options.estimateError ? runCase(loaded, options) : (await solveFirst(loaded, options, shared)).summary
}

export async function runCase(loaded: LoadedCase<GivenCase>, options: RunCaseOptions): Promise<Summary> {
  if (options.estimateError) requireEstimable(loaded.case)
  const { summary, mesh } = await solveFirst(loaded, options)
  const wanted = options.estimateError && summary.status === 'complete' && !summary.estimatedError
  if (!wanted || isStopped(options)) return summary
  return estimateError({
    out: options.out,
    threads: options.threads,
    ranks: options.ranks,
    mesh,
    fingerprint: summary.fingerprint,
    solve: (run, degree) => solve(run, options, () => options.onSecondSolve?.(run.report, degree)),
  })
}
