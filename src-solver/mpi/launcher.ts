/** The two binary interfaces. Intel MPI, MVAPICH and Cray's have MPICH's. */
export type Family = 'MPICH' | 'Open MPI'

/** What started this process, as its environment tells. */
export interface Launcher {
  name: 'mpiexec' | 'srun'
  rank: number
  count: number
  isFirstOnMachine: boolean
  /** The libraries that may work with it, the likelier first. */
  families: Family[]
}

export function findLauncher(env: NodeJS.ProcessEnv = process.env): Launcher | undefined {
  const read = (name: Launcher['name'], families: Family[], variables: string[]): Launcher | undefined => {
    const [count, rank, local = rank] = variables.map((variable) => env[variable])
    if (![count, rank].every((text) => /^\d+$/.test(text ?? ''))) return undefined
    return { name, rank: Number(rank), count: Number(count), isFirstOnMachine: Number(local) === 0, families }
  }
  const forSlurm: Family[] = env.PMIX_RANK ? ['Open MPI', 'MPICH'] : ['MPICH', 'Open MPI']
  // Within a job, mpiexec starts its own daemons by srun, whose variables the ranks then inherit.
  return (
    read('mpiexec', ['Open MPI'], ['OMPI_COMM_WORLD_SIZE', 'OMPI_COMM_WORLD_RANK', 'OMPI_COMM_WORLD_LOCAL_RANK']) ??
    (env.MPI_LOCALRANKID ? read('mpiexec', ['MPICH'], ['PMI_SIZE', 'PMI_RANK', 'MPI_LOCALRANKID']) : undefined) ??
    // A shell on a terminal of srun's is the only one of its tasks that runs what is typed.
    (env.SLURM_PTY_PORT
      ? undefined
      : read('srun', forSlurm, ['SLURM_STEP_NUM_TASKS', 'SLURM_PROCID', 'SLURM_LOCALID'])) ??
    read('mpiexec', ['MPICH'], ['PMI_SIZE', 'PMI_RANK'])
  )
}

/** The open descriptors by which a launcher talks to the library. */
export const launcherDescriptors = (env: NodeJS.ProcessEnv = process.env): number[] =>
  Object.entries(env).flatMap(([name, value = '']) =>
    /^(PMI|PALS)\w*_FD$/.test(name) && /^\d+$/.test(value) ? [Number(value)] : [],
  )
