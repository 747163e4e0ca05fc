import { CommanderError } from 'commander'
import { InputError, RunError } from '../../errors'
import { describeShortage } from '../../kernels/address-space'
import { note } from './terminal'

/** The error in the words that the user is to read. */
export function explained(error: unknown): InputError | RunError {
  if (error instanceof InputError || error instanceof RunError) return error
  const { message = String(error) } = Object(error) as Partial<Error>
  if (message === 'Array buffer allocation failed') return new RunError(`out of memory: ${describeShortage()}`)
  return new RunError(`${message} (unexpected; ECHOFORM_DEBUG=1 shows where)`)
}

export const exitCodeFor = (error: unknown): number => (error instanceof InputError ? 2 : 1)

/** Gives the exit code. */
export function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2
  note(`error: ${explained(error).message}`)
  // From every rank, since only the one that failed knows where.
  if (process.env.ECHOFORM_DEBUG) console.error(String((Object(error) as Partial<Error>).stack))
  return exitCodeFor(error)
}
