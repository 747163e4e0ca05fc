import { spawnSync } from 'node:child_process'
import { RunError } from '../errors'

/** Job numbers are unique only within a cluster. Without one, the job is on the local cluster. */
export interface SlurmJob {
  id: string
  cluster?: string
}

type Command = 'sbatch' | 'squeue' | 'scancel' | 'scontrol'

/** Defaults from the user's profile, which would hide our job or name another cluster's. */
const FILTER_VARIABLE = /^(SQUEUE_|SCANCEL_|SCONTROL_|SLURM_CLUSTERS$)/
const FORGOTTEN_JOB = /invalid job id/i

/** sbatch keeps the user's defaults, such as an account, and passes the environment on to the job. */
function environmentFor(command: Command): NodeJS.ProcessEnv {
  if (command === 'sbatch') return process.env
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !FILTER_VARIABLE.test(name)))
}

/** Runs one of Slurm's commands, without a shell, and returns what it printed. */
export function slurm(command: Command, args: string[]): string {
  const options = { encoding: 'utf8', timeout: 120_000, env: environmentFor(command) } as const
  const { status, stdout, stderr, error } = spawnSync(command, args, options)
  if (status === 0) return stdout
  const missing = (error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT'
  const cause = missing
    ? 'it is not on the PATH; run this on a login node of the cluster'
    : (error?.message ?? stderr.trim())
  throw new RunError(`Slurm's ${command} failed: ${cause}`, { cause: error })
}

/** Reads the `id` or `id;cluster` of `sbatch --parsable`, among any lines that a site's wrapper adds. */
export function parseJob(reply: string): SlurmJob | undefined {
  const [, id, cluster] = /^(\d+)(?:;(\S+))?\s*$/m.exec(reply) ?? []
  return id ? { id, cluster } : undefined
}

const clusterOption = ({ cluster }: SlurmJob): string[] => (cluster ? [`--clusters=${cluster}`] : [])

const listJob = (job: SlurmJob, options: string[]): string =>
  slurm('squeue', ['--noheader', ...clusterOption(job), `--jobs=${job.id}`, ...options])

export const cancelJob = (job: SlurmJob): void => void slurm('scancel', [...clusterOption(job), job.id])

/** The unfinished tasks of a job array, by index. */
export function activeTasks(job: SlurmJob | undefined): Map<number, 'queued' | 'running'> {
  let listing = ''
  try {
    if (job) listing = listJob(job, ['--array', '--format=%K %T'])
  } catch (error) {
    // Slurm forgets finished jobs, and a sweep's folder may have been copied off the cluster.
    const { message } = error as Error
    if (!FORGOTTEN_JOB.test(message) && !message.includes('not on the PATH')) throw error
  }
  const tasks = [...listing.matchAll(/^(\d+) (\w+)/gm)]
  return new Map(
    tasks.map(([, index, state]) => [Number(index), /RUNNING|COMPLETING/.test(state) ? 'running' : 'queued']),
  )
}

const localCluster = (): string | undefined =>
  process.env.SLURM_CLUSTER_NAME ?? /^ClusterName\s*=\s*(\S+)/m.exec(slurm('scontrol', ['show', 'config']))?.[1]

/** True also where Slurm cannot be asked. */
export function jobRuns({ id, cluster }: SlurmJob): boolean {
  try {
    // --clusters needs an accounting database, which a lone cluster may lack.
    const job = cluster && cluster !== localCluster() ? { id, cluster } : { id }
    // With --clusters, squeue prints a heading even for an empty list.
    return /^\d/m.test(listJob(job, ['--states=RUNNING,COMPLETING,SUSPENDED', '--format=%A']))
  } catch (error) {
    return !FORGOTTEN_JOB.test((error as Error).message)
  }
}

/** Of a job on this cluster. True also where Slurm cannot be asked, and for the steps that have a name. */
export function stepRuns(id: string, step: string): boolean {
  if (!/^\d{1,9}$/.test(step)) return true
  try {
    // The steps of an array's task are listed as 42_3.0, whatever its own number.
    return listJob({ id }, ['--steps', '--format=%i'])
      .split(/\s+/)
      .some((name) => name.endsWith(`.${step}`))
  } catch {
    return true
  }
}
