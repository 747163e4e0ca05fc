import { spawnSync } from 'node:child_process'
import { RunError } from '../errors'

/** Runs one of Slurm's commands, without a shell, and returns what it printed. */
export function slurm(command: 'sbatch' | 'squeue' | 'scancel', args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8', timeout: 120_000 })
  if (status === 0) return stdout
  const missing = (error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT'
  const cause = missing
    ? 'it is not on the PATH; run this on a login node of the cluster'
    : (error?.message ?? stderr.trim())
  throw new RunError(`Slurm's ${command} failed: ${cause}`, { cause: error })
}

/** The unfinished tasks of a job array, by index. */
export function activeTasks(job: string | undefined): Map<number, 'queued' | 'running'> {
  let listing = ''
  try {
    if (job) listing = slurm('squeue', ['--noheader', '--array', `--jobs=${job}`, '--format=%K %T'])
  } catch (error) {
    // Slurm forgets finished jobs, and a sweep's folder may have been copied off the cluster.
    if (!/invalid job id|not on the PATH/i.test((error as Error).message)) throw error
  }
  const tasks = [...listing.matchAll(/^(\d+) (\w+)/gm)]
  return new Map(
    tasks.map(([, index, state]) => [Number(index), /RUNNING|COMPLETING/.test(state) ? 'running' : 'queued']),
  )
}
