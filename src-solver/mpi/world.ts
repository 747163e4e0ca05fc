import { hostname } from 'node:os'
import { bytesOf, receivedError, sentError, type Ranks, type SentError, type Transfer } from '../ranks'
import type { Mpi, Request } from './binding'
import { waitUntil } from './patience'

/** Tags 0 and 1 are the solver's. */
const PARCEL = 2
const NOTICE = 3
/** MPI counts in 32 bits, so longer messages go in pieces. */
const PIECE_BYTES = 2 ** 30
const NOTICE_BYTES = 2 ** 16
const NOTICE_CHARACTERS = 4000

interface Notice extends SentError {
  rank: number
  host: string
}

export interface System {
  yieldCore(): void
  /** Called before the library ends with messages still on their way. */
  onFailure(): void
  /** Called once this rank has ended in good order. */
  onEnd(): void
}

/**
 * The ranks of an MPI job. A rank that fails tells the root, whose next wait throws that error. When the root has
 * tidied up and reported it, it tells all the others, whose waits throw in turn.
 */
export class World implements Ranks {
  readonly rank: number
  readonly count: number
  readonly onMachine: number
  /** Held, so that the memory of those that a failure cuts short is never freed under the library. */
  private readonly underWay = new Set<Request>()
  private failure?: Error
  private hasEnded = false

  constructor(
    private readonly mpi: Mpi,
    private readonly system: System,
    private readonly pieceBytes = PIECE_BYTES,
  ) {
    this.rank = mpi.rank
    this.count = mpi.count
    this.onMachine = mpi.onMachine
  }

  sum(values: Float64Array): void {
    this.wait([this.begin(() => this.mpi.reduce('sum', values))])
  }

  max(values: Float64Array): void {
    // Whether MPI keeps a NaN depends on the order of its comparisons, which differs between ranks.
    for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) values[i] = Infinity
    this.wait([this.begin(() => this.mpi.reduce('max', values))])
  }

  allToAll(parcels: Uint8Array[]): Uint8Array[] {
    const given = Float64Array.from(parcels, ({ length }) => length)
    const lengths = new Float64Array(this.count)
    this.wait([this.begin(() => this.mpi.allToAll(given, lengths))])
    const taken = Array.from(lengths, (length) => new Uint8Array(length))
    taken[this.rank].set(parcels[this.rank])
    const startAll = (way: 'send' | 'receive', all: Uint8Array[]): Request[] =>
      all.flatMap((bytes, other) => (bytes.length && other !== this.rank ? this.start(way, other, PARCEL, bytes) : []))
    this.wait([...startAll('receive', taken), ...startAll('send', parcels)])
    return taken
  }

  send(to: number, parcel: Uint8Array): void {
    const length = bytesOf(Float64Array.of(parcel.length))
    this.wait([...this.start('send', to, PARCEL, length), ...this.start('send', to, PARCEL, parcel)])
  }

  receive(from: number): Uint8Array {
    const length = new Float64Array(1)
    this.wait(this.start('receive', from, PARCEL, bytesOf(length)))
    const parcel = new Uint8Array(length[0])
    this.wait(this.start('receive', from, PARCEL, parcel))
    return parcel
  }

  startSend(to: number, tag: number, bytes: Uint8Array): Transfer {
    return this.start('send', to, tag, bytes)
  }

  startReceive(from: number, tag: number, bytes: Uint8Array): Transfer {
    return this.start('receive', from, tag, bytes)
  }

  finish(transfers: Transfer[]): void {
    for (const requests of transfers) this.wait(requests as Request[])
  }

  /** Ends this rank's part once all have come here, and gives the highest of their exit codes. */
  leave(exitCode = 0): number {
    const codes = Float64Array.of(exitCode)
    this.max(codes)
    this.end()
    return codes[0]
  }

  /** Ends this rank's part after an error, which the root must have reported by now. Gives the root's error. */
  fail(error: unknown): unknown {
    if (this.hasEnded) return error
    if (this.rank === 0) {
      const others = Array.from({ length: this.count - 1 }, (_, index) => index + 1)
      this.tell(others, error)
    } else if (!this.failure) {
      this.tell([0], error)
      this.failure = this.readNotice()
    }
    this.system.onFailure()
    this.end()
    return this.rank === 0 ? error : this.failure
  }

  private end(): void {
    this.hasEnded = true
    this.mpi.finalise()
    this.system.onEnd()
  }

  private begin(operation: () => Request): Request {
    if (this.failure) throw this.failure
    const request = operation()
    this.underWay.add(request)
    return request
  }

  private start(way: 'send' | 'receive', other: number, tag: number, bytes: Uint8Array): Request[] {
    if (bytes.length <= this.pieceBytes) return [this.begin(() => this.mpi[way](other, tag, bytes))]
    const pieces = [bytes.subarray(0, this.pieceBytes), bytes.subarray(this.pieceBytes)]
    return pieces.flatMap((piece) => this.start(way, other, tag, piece))
  }

  private wait(requests: Request[]): void {
    if (this.failure) throw this.failure
    for (const request of requests) {
      waitUntil(() => this.mpi.test(request), this.system.yieldCore, this.heedNotices)
      this.underWay.delete(request)
    }
  }

  private readonly heedNotices = (): void => {
    if (this.mpi.hasMessage(NOTICE)) throw (this.failure = this.readNotice())
  }

  private complete(request: Request): void {
    waitUntil(() => this.mpi.test(request), this.system.yieldCore)
  }

  private tell(ranks: number[], error: unknown): void {
    const { message, place } = sentError(error)
    const notice: Notice = { message: message.slice(0, NOTICE_CHARACTERS), place, rank: this.rank, host: hostname() }
    const bytes = Buffer.from(JSON.stringify(notice))
    const requests = ranks.map((rank) => this.mpi.send(rank, NOTICE, bytes))
    for (const request of requests) this.underWay.add(request)
    // The root reads one notice at most, so only its own are sure to arrive.
    if (this.rank === 0) requests.forEach((request) => this.complete(request))
  }

  private readNotice(): Error {
    const bytes = Buffer.alloc(NOTICE_BYTES)
    this.complete(this.mpi.receive(this.mpi.anySource, NOTICE, bytes))
    const { message, place, rank, host }: Notice = JSON.parse(bytes.toString('utf8', 0, bytes.indexOf(0)))
    // Another machine may lack a file, or memory, that the root's has.
    const origin = host === hostname() ? '' : ` (reported by rank ${rank} on ${host})`
    return receivedError({ message: message + origin, place })
  }
}
