// Spread arrays in a file, one after another. Only the root writes, since a network file system may mix up writers.
import { readSync } from 'node:fs'
import { InputError } from '../errors'
import { bytesOf, doublesOf, type Ranks } from '../ranks'
import type { PieceVisitor, SpreadArray } from '../spread'
import { writeFully } from './atomic'

const DOUBLE = Float64Array.BYTES_PER_ELEMENT
/** In doubles. */
const BATCH = 2 ** 17
const READ_AHEAD = 2 ** 13

type Arrays = (Float64Array | SpreadArray)[]

/** Hands on this rank's pieces in batches of [place, count, values]. Pieces that follow one another are joined. */
function inBatches({ rank }: Ranks, arrays: Arrays, take: (batch: Float64Array) => void): void {
  const batch = new Float64Array(BATCH)
  let [filled, head, next] = [0, 0, NaN]
  const flush = (): void => {
    if (filled) take(batch.subarray(0, filled))
    filled = 0
    next = NaN
  }
  const add: PieceVisitor = (place, values) => {
    for (let done = 0; done < values.length;) {
      if (filled + 3 > BATCH) flush()
      if (place + done !== next) {
        batch.set([place + done, 0], (head = filled))
        filled += 2
      }
      const part = values.subarray(done, done + BATCH - filled)
      batch.set(part, filled)
      batch[head + 1] += part.length
      filled += part.length
      done += part.length
      next = place + done
    }
  }
  let first = 0
  for (const array of arrays) {
    if (!(array instanceof Float64Array)) array.save((place, values) => add(first + place, values))
    else if (rank === 0) add(first, array)
    first += array.length
  }
  flush()
}

export function sendPieces(ranks: Ranks, arrays: Arrays): void {
  inBatches(ranks, arrays, (batch) => ranks.send(0, bytesOf(batch)))
  ranks.send(0, new Uint8Array(0))
}

/** On the root, while the others send. The arrays begin at the byte `start`. */
export function writePieces(ranks: Ranks, arrays: Arrays, descriptor: number, start: number): void {
  const write = (batch: Float64Array): void => {
    for (let at = 0; at < batch.length; at += 2 + batch[at + 1])
      writeFully(descriptor, bytesOf(batch.subarray(at + 2, at + 2 + batch[at + 1])), start + DOUBLE * batch[at])
  }
  inBatches(ranks, arrays, write)
  for (let rank = 1; rank < ranks.count; rank++)
    for (let parcel = ranks.receive(rank); parcel.length; parcel = ranks.receive(rank)) write(doublesOf(parcel))
}

/** Fills pieces from the doubles that begin at the byte `start`. It reads ahead, as most are short and in order. */
export function pieceReader(file: string, descriptor: number, start: number): PieceVisitor {
  const window = new Float64Array(READ_AHEAD)
  let [from, to] = [0, 0]
  return (place, values) => {
    for (let done = 0; done < values.length;) {
      const next = place + done
      if (next < from || next >= to) {
        const bytes = readSync(descriptor, window, 0, window.byteLength, start + DOUBLE * next)
        if (bytes < DOUBLE) throw new InputError('the checkpoint was cut short while it was being read', { file })
        from = next
        to = from + Math.floor(bytes / DOUBLE)
      }
      const part = window.subarray(next - from, Math.min(to, place + values.length) - from)
      values.set(part, done)
      done += part.length
    }
  }
}
