import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import type { LoadedCase } from '../../case/load'
import { InputError } from '../../errors'
import { collectSweep } from '../../sweep/collect'
import { PLOT_FILE, TABLE_FILE } from '../../sweep/folder'
import { openSweep } from '../../sweep/manifest'
import { runSweep } from '../../sweep/run'
import { cancelSweep, submitSweep } from '../../sweep/slurm'
import { statusOfAll } from '../../sweep/status'
import { ANGLE_KEY, type MemberStatus, type SweepAxis, type SweepOptions, type SweepResult } from '../../sweep/types'
import { parseValues } from '../../sweep/values'
import { withCase } from './open-case'
import { progressBar, stopRequest } from './progress'
import { forkLauncher, memberCommand } from './sweep-member'
import { aligned, answer, note, warn } from './terminal'

interface Flags extends Partial<Pick<SweepOptions, 'out' | 'threads' | 'retry' | 'overwrite' | 'estimateError'>> {
  angles?: string
  plane?: SweepAxis['plane']
  vary?: string[]
  jobs?: number
  slurm?: boolean
  sbatch?: string[]
  ranks?: number
  srun?: string[]
  json?: boolean
}

function axesOf({ angles, plane, vary = [] }: Flags): SweepAxis[] {
  const pairs = angles === undefined ? vary : [`${ANGLE_KEY}=${angles}`, ...vary]
  return pairs.map((pair) => {
    const [, key, values] = /^([^=]+)=(.*)$/s.exec(pair) ?? []
    if (!key) throw new InputError(`--vary takes KEY=VALUES, such as mesh.radius=0.01,0.02, not "${pair}"`)
    return { key: key.trim(), values: parseValues(values), plane: key === ANGLE_KEY ? plane : undefined }
  })
}

function tally(members: MemberStatus[]): string {
  const states = members.map(({ state }) => state).sort()
  return [...new Set(states)].map((state) => `${states.filter((other) => other === state).length} ${state}`).join(', ')
}

function reportMerged(out: string, result: SweepResult, json: boolean | undefined): void {
  const failed = result.members.filter(({ state }) => state === 'failed')
  for (const { name, error } of failed) note(`error: ${name}: ${error}`)
  note(`Members: ${tally(result.members)}. Results are in ${join(out, TABLE_FILE)} and ${PLOT_FILE}`)
  if (failed.length) note('Add --retry to the sweep command to run the failed members again.')
  if (json) answer(json, result, String)
  if (result.members.some(({ state }) => state !== 'complete')) process.exitCode = 1
}

async function runLocally(loaded: LoadedCase, options: SweepOptions, { jobs = 1, json }: Flags): Promise<void> {
  const signal = stopRequest()
  const bar = progressBar()
  const share = jobs > 1 ? Math.max(1, Math.floor(availableParallelism() / jobs)) : undefined
  const launcher = jobs > 1 ? forkLauncher(jobs) : undefined
  const result = await runSweep(
    loaded,
    {
      ...options,
      threads: options.threads ?? share,
      signal,
      onWarning: warn,
      onProgress: ({ fraction, members }) => bar.update(fraction, tally(members)),
    },
    launcher,
  ).finally(() => {
    bar.stop()
    launcher?.close()
  })
  reportMerged(options.out, result, json)
  if (signal.aborted && process.exitCode) {
    note('Stopped. Run the same command to carry on.')
    process.exitCode = signal.reason
  }
}

export async function start(file: string, flags: Flags): Promise<void> {
  const { out, threads, retry, overwrite, estimateError, sbatch = [], ranks, srun, json } = flags
  if (!out) throw new InputError("name the sweep's folder with --out")
  if (sbatch.length && !flags.slurm) throw new InputError('--sbatch needs --slurm')
  if (ranks && !flags.slurm) throw new InputError('--ranks needs --slurm; on one machine, use --threads')
  if (srun && (ranks ?? 1) === 1) throw new InputError('--srun needs --ranks, of 2 or more')
  const given = axesOf(flags)
  await withCase(file, async (loaded) => {
    const axes = given.length ? given : loaded.case.sweep
    if (!axes) throw new InputError('say what to sweep: --angles 0:180:15, or --vary KEY=VALUES')
    const options = { out, axes, threads, retry, overwrite, estimateError }
    if (!flags.slurm) return runLocally(loaded, options, flags)
    const submission = submitSweep(loaded, { ...options, sbatch, ranks, srun, memberCommand: memberCommand() })
    const { job, submitted } = submission
    answer(json, submission, () =>
      job
        ? `Submitted Slurm job ${job}, an array of ${submitted}. Follow it with "echoform sweep status", and merge it with "echoform sweep collect".`
        : 'Nothing to submit: every member is complete or has failed (--retry runs those again).',
    )
  })
}

export function status(out: string, { json }: Flags): void {
  const sweep = openSweep(out)
  const members = statusOfAll(sweep)
  const rows = members.map(({ name, state, error = '' }) => [name, state, error])
  answer(json, { job: sweep.slurmJob, members }, () => `${aligned(rows)}\n\n${tally(members)}`)
}

export const collect = (out: string, { json }: Flags): void => reportMerged(out, collectSweep(out), json)

export function cancel(out: string, { json }: Flags): void {
  const cancelled = cancelSweep(out)
  answer(
    json,
    { cancelled },
    () => `Tasks cancelled: ${cancelled}. Repeat the sweep command to carry on from their checkpoints.`,
  )
}
