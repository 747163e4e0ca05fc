export const wantsRanks = (): boolean => process.argv.includes('--mpi')

/** The signals that ask for a stop at a checkpoint. USR1 is the one that every launcher passes on and survives. */
export const stopSignals = (): NodeJS.Signals[] => [
  'SIGINT',
  'SIGTERM',
  'SIGHUP',
  ...(wantsRanks() && process.platform !== 'win32' ? (['SIGUSR1'] as const) : []),
]
