import { InputError, RunError, type Place } from './errors'

/** A message on its way. */
export type Transfer = unknown

/**
 * The processes that share one run. Each runs the same code, and all must come to `sum`, `max` and `allToAll` in the
 * same order. Any call that waits throws if another rank has failed.
 */
export interface Ranks {
  /** This one's number. Rank 0 is the root, which alone writes results. */
  readonly rank: number
  readonly count: number
  /** How many of them share this one's machine, itself included. */
  readonly onMachine: number
  /** In place, and with the same bits on every rank. */
  sum(values: Float64Array): void
  max(values: Float64Array): void
  /** Takes a parcel for each rank, and gives one from each, in buffers of their own. */
  allToAll(parcels: Uint8Array[]): Uint8Array[]
  /** These two wait. A parcel has any length, and arrives in a buffer of its own. */
  send(to: number, parcel: Uint8Array): void
  receive(from: number): Uint8Array
  /** These two do not wait. The bytes lie in shared memory. Messages of one tag, 0 or 1, keep their order. */
  startSend(to: number, tag: number, bytes: Uint8Array): Transfer
  startReceive(from: number, tag: number, bytes: Uint8Array): Transfer
  finish(transfers: Transfer[]): void
}

function noOther(): never {
  throw new Error('there is no other rank')
}

/** A run in one process. */
export const ALONE: Ranks = {
  rank: 0,
  count: 1,
  onMachine: 1,
  sum: () => undefined,
  max: () => undefined,
  allToAll: (parcels) => parcels,
  send: noOther,
  receive: noOther,
  startSend: noOther,
  startReceive: noOther,
  finish: () => undefined,
}

export const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength)

export const doublesOf = ({ buffer, byteOffset, length }: Uint8Array): Float64Array =>
  new Float64Array(buffer, byteOffset, length / Float64Array.BYTES_PER_ELEMENT)

function reduced(ranks: Ranks, operation: 'sum' | 'max', values: number[]): number[] {
  if (ranks.count === 1 || !values.length) return values
  const array = Float64Array.from(values)
  ranks[operation](array)
  return Array.from(array)
}

export const sumOver = (ranks: Ranks, values: number[]): number[] => reduced(ranks, 'sum', values)

export const maxOver = (ranks: Ranks, values: number[]): number[] => reduced(ranks, 'max', values)

export const onAnyRank = (ranks: Ranks, holds: boolean): boolean => maxOver(ranks, [Number(holds)])[0] === 1

/** An error as it passes between ranks. Only one of input has a place. */
export interface SentError {
  message: string
  place?: Place
}

export function sentError(error: unknown): SentError {
  if (error instanceof InputError) return { message: error.reason, place: error.place }
  return { message: error instanceof Error ? error.message : String(error) }
}

export const receivedError = ({ message, place }: SentError): Error =>
  place ? new InputError(message, place) : new RunError(message)

/** The root does the work, and every rank gets its result, as JSON keeps it, or throws its error. */
export function onRoot<Result>(ranks: Ranks, work: () => Result): Result {
  if (ranks.count === 1) return work()
  const share = (outcome?: { result?: Result; error?: SentError }): Uint8Array => {
    const parcel = new TextEncoder().encode(outcome ? JSON.stringify(outcome) : '')
    return ranks.allToAll(new Array<Uint8Array>(ranks.count).fill(parcel))[0]
  }
  if (ranks.rank > 0) {
    const { result, error } = JSON.parse(new TextDecoder().decode(share()))
    if (error) throw receivedError(error)
    return result
  }
  let result
  try {
    result = work()
  } catch (error) {
    share({ error: sentError(error) })
    throw error
  }
  share({ result })
  return result
}
