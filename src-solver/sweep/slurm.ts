import { join } from 'node:path'
import type { LoadedCase } from '../case/load'
import { RunError } from '../errors'
import { writeAtomic } from '../output/atomic'
import { claimSweep, unfinished } from './folder'
import { openSweep, planSweep } from './manifest'
import { activeTasks, cancelJob, parseJob, slurm } from '../slurm/commands'
import { recordedJob, recordJob } from './slurm-job'
import { statusOfAll } from './status'
import type { SweepOptions } from './types'

/** Ends the requeueing of a member whose time limit is too short to make progress. */
const MAX_REQUEUES = 100

interface SlurmOptions extends Pick<
  SweepOptions,
  'out' | 'axes' | 'threads' | 'retry' | 'overwrite' | 'estimateError'
> {
  /** The program and arguments that run a member, given the sweep's folder and the member's index after them. */
  memberCommand: string[]
  /** Further options for sbatch, which override ours. */
  sbatch: string[]
  /** MPI ranks for each member. */
  ranks?: number
  /** Further options for the srun that starts them. */
  srun?: string[]
}

interface Submission {
  job?: string
  cluster?: string
  submitted: number
}

const quote = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`

/** With `srun`, its options, the member runs on all the tasks of its job. */
export function jobScript(command: string[], srun?: string[]): string {
  const cpus = '"${SLURM_CPUS_PER_TASK:-1}"'
  const member = [...command.map(quote), '"$SLURM_ARRAY_TASK_ID"', '--threads', cpus]
  const words = srun
    ? ['srun', '--kill-on-bad-exit', `--cpus-per-task=${cpus}`, ...srun.map(quote), ...member, '--mpi']
    : member
  // srun passes USR1 on, but answers TERM by killing its tasks.
  const stop = srun ? 'USR1' : 'TERM'
  return `#!/bin/sh
# One member of an Echoform sweep. It goes on from its checkpoint, if it has one.
${words.join(' ')} &
member=$!
# USR1 comes shortly before the time limit; TERM on cancel, pre-emption and requeue.
out_of_time=no
trap 'out_of_time=yes; kill -${stop} "$member"' USR1
trap 'kill -${stop} "$member" 2>/dev/null' TERM
wait "$member"
status=$?
while kill -0 "$member" 2>/dev/null; do
  wait "$member"
  status=$?
done
if [ "$out_of_time" = yes ] && [ "$status" -gt 128 ] && [ "\${SLURM_RESTART_COUNT:-0}" -lt ${MAX_REQUEUES} ]; then
  unset SLURM_CLUSTERS
  scontrol requeue "\${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit "$status"
`
}

/** 0, 1, 2, 5 as "0-2,5". */
function arrayRanges(indices: number[]): string {
  const starts = indices.filter((index, i) => indices[i - 1] !== index - 1)
  const ends = indices.filter((index, i) => indices[i + 1] !== index + 1)
  return starts.map((start, i) => (start === ends[i] ? start : `${start}-${ends[i]}`)).join(',')
}

/** Slurm expands % anywhere in the path. A backslash turns that off, so the tasks then share one log. */
function logPattern(out: string): string {
  if (out.includes('\\')) return join(out.replaceAll('\\', '\\\\'), 'slurm.log')
  return join(out.replaceAll('%', '%%'), 'slurm-%A_%a.log')
}

/** Submits the unfinished members as one job array. There is no job if none is left. */
export function submitSweep(loaded: LoadedCase, options: SlurmOptions): Submission {
  const sweep = planSweep(loaded, options.out, options.axes, options.estimateError)
  const lock = claimSweep(sweep, options)
  try {
    const indices = unfinished(statusOfAll(sweep), options.retry)
    if (!indices.length) return { submitted: 0 }
    const script = join(sweep.out, 'echoform-job.sh')
    const { ranks = 1, srun = [] } = options
    writeAtomic(script, jobScript([...options.memberCommand, sweep.out], ranks > 1 ? srun : undefined))
    const reply = slurm('sbatch', [
      '--parsable',
      '--job-name=echoform',
      `--array=${arrayRanges(indices)}`,
      ...(ranks > 1 ? [`--ntasks=${ranks}`] : []),
      `--cpus-per-task=${options.threads ?? 1}`,
      `--chdir=${sweep.out}`,
      `--output=${logPattern(sweep.out)}`,
      '--open-mode=append',
      '--requeue',
      '--signal=B:USR1@60',
      ...options.sbatch,
      script,
    ])
    const job = parseJob(reply)
    if (!job) throw new RunError(`Slurm's sbatch gave no job number: ${reply.trim()}`)
    recordJob(sweep, job)
    return { job: job.id, cluster: job.cluster, submitted: indices.length }
  } finally {
    lock.release()
  }
}

/** Running members stop at a checkpoint. Returns the number of tasks cancelled. */
export function cancelSweep(out: string): number {
  const job = recordedJob(openSweep(out))
  const { size } = activeTasks(job)
  if (job && size) cancelJob(job)
  return size
}
