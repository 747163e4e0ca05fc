import { join } from 'node:path'
import { group } from 'd3-array'
import type { LoadedCase } from '../case/load'
import { InputError, RunError } from '../errors'
import { readSummary } from '../output/results'
import type { Ranks } from '../ranks'
import { runCase, runSharing, type RunCaseOptions } from '../run-case'
import { setUpKey, SharedSetUp } from '../run/shared-set-up'
import { collectSweep } from './collect'
import { claimSweep, forgetFailure, recordFailure, unfinished } from './folder'
import { hashFile } from '../output/digests'
import { inputFiles, planSweep, type Sweep } from './manifest'
import { memberCase } from './members'
import { statusOf, statusOfAll } from './status'
import type { SweepOptions, SweepResult } from './types'

export interface MemberOptions extends Pick<SweepOptions, 'threads' | 'signal' | 'onWarning'> {
  onFraction?(fraction: number): void
  /** They all run the member. A failure is then also thrown, so that they can end together. */
  ranks?: Ranks
}

type MemberRunner = (sweep: Sweep, index: number, options: MemberOptions) => Promise<void>

/** Runs members elsewhere than in this process, `jobs` at a time. */
export interface MemberLauncher {
  jobs: number
  run: MemberRunner
}

/** The second solve's part in the work of a member whose error is estimated. */
const SECOND_SHARE = 0.8

/** Runs one member from its checkpoint, if it has one. A failure is recorded in its folder. */
async function runMember(sweep: Sweep, index: number, options: MemberOptions, shared: SharedSetUp): Promise<void> {
  const { name, values } = sweep.members[index]
  const out = join(sweep.out, name)
  const { ranks } = options
  const isRoot = !ranks?.rank
  try {
    if (isRoot) forgetFailure(out)
    const loaded = memberCase(sweep.base, sweep.axes, values)
    const file = isRoot && inputFiles([loaded]).find((input) => hashFile(input) !== sweep.inputs[input])
    if (file) throw new InputError('this file has changed since the sweep began', { file })
    let [done, share] = [0, sweep.estimateError ? 1 - SECOND_SHARE : 1]
    let known: string[] | undefined
    const runOptions: RunCaseOptions = {
      out,
      ranks,
      resume: true,
      overwrite: true,
      estimateError: sweep.estimateError,
      threads: options.threads,
      signal: options.signal,
      onStart: ({ warnings }) => warnings.forEach((warning) => options.onWarning?.(warning)),
      onSecondSolve() {
        known = readSummary(out)?.warnings
        done = share
        share = SECOND_SHARE
      },
      onProgress: ({ fraction }) => options.onFraction?.(done + share * fraction),
    }
    const { warnings } = await (ranks ? runCase(loaded, runOptions) : runSharing(loaded, runOptions, shared))
    if (known) for (const warning of warnings.slice(known.length)) options.onWarning?.(`${name}: ${warning}`)
  } catch (error) {
    if (!isRoot) throw error
    const { message } = error as Error
    // The results outlive a second solve that fails.
    if (sweep.estimateError && readSummary(out)?.status === 'complete') options.onWarning?.(`${name}: ${message}`)
    else recordFailure(out, message)
    if (ranks) throw new RunError(`${name}: ${message}`)
  }
}

/** Runs members in this process, one after another. Those that differ only in their angle share one set-up. */
export function localRunner(): MemberRunner {
  const shared = new SharedSetUp()
  return (sweep, index, options) => runMember(sweep, index, options, shared)
}

/** Puts the members that can share a set-up next to each other. */
function bySetUp({ base, axes, members }: Sweep, indices: number[]): number[] {
  return [...group(indices, (index) => setUpKey(memberCase(base, axes, members[index].values))).values()].flat()
}

/** Runs a sweep on this machine and merges its results. Members that fail are reported; the others go on. */
export async function runSweep(
  loaded: LoadedCase,
  options: SweepOptions,
  launcher?: MemberLauncher,
): Promise<SweepResult> {
  const { jobs, run } = launcher ?? { jobs: 1, run: localRunner() }
  const sweep = planSweep(loaded, options.out, options.axes, options.estimateError)
  const lock = claimSweep(sweep, options)
  try {
    const members = statusOfAll(sweep)
    const queue = bySetUp(sweep, unfinished(members, options.retry))
    const fractions: number[] = members.map((_, index) => (queue.includes(index) ? 0 : 1))
    const report = (index: number, fraction: number): void => {
      fractions[index] = fraction
      options.onProgress?.({
        fraction: fractions.reduce((sum, part) => sum + part) / members.length,
        members: [...members],
      })
    }
    const warned = new Set<string>()
    const onWarning = (warning: string): void => {
      if (!warned.has(warning)) options.onWarning?.(warning)
      warned.add(warning)
    }
    const work = async (): Promise<void> => {
      for (let next; !options.signal?.aborted && (next = queue.shift()) !== undefined;) {
        const index = next
        members[index] = { ...sweep.members[index], state: 'running' }
        report(index, 0)
        const { threads, signal } = options
        await run(sweep, index, { threads, signal, onWarning, onFraction: (fraction) => report(index, fraction) })
        members[index] = statusOf(sweep, index)
        report(index, members[index].state === 'stopped' ? fractions[index] : 1)
      }
    }
    // The lock is held until every member has ended, even if one cannot record its failure.
    const outcomes = await Promise.allSettled(Array.from({ length: jobs }, work))
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason
    return collectSweep(sweep.out)
  } finally {
    lock.release()
  }
}
