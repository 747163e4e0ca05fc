import { spawn } from 'node:child_process'
import { hostname } from 'node:os'

/** It reads a line from a rank that ends in good order, and the end of its input from one that is killed. */
const SCRIPT = `trap '' HUP INT TERM USR1
read -r line && exit
sleep 1
echo "$1" >&2
unset SLURM_CLUSTERS
exec scancel --signal=KILL "$SLURM_JOB_ID.$SLURM_STEP_ID"`

/**
 * Unlike mpiexec, srun lets the other ranks wait for ever for one that was killed, unless it was told otherwise. So
 * each rank leaves a shell to end the step in that case. Returns what dismisses it.
 */
export function postSentinel(rank: number): () => void {
  const message = `error: rank ${rank} on ${hostname()} was killed, so all ranks end. Carry on with --resume.`
  const shell = spawn('/bin/sh', ['-c', SCRIPT, 'echoform-sentinel', message], { stdio: ['pipe', 'ignore', 'inherit'] })
  shell.on('error', () => {})
  shell.stdin.on('error', () => {})
  shell.unref()
  return () => void shell.stdin.end('\n')
}
