import { createHash } from 'node:crypto'
import { closeSync, existsSync, fstatSync, openSync } from 'node:fs'
import { basename, join } from 'node:path'
import { sum } from 'd3-array'
import { InputError } from '../errors'
import { ALONE, onRoot, type Ranks } from '../ranks'
import type { SpreadArray } from '../spread'
import { writeAtomicBy, writeFully } from './atomic'
import { removeFile, whenReleased } from './held-files'
import { pieceReader, sendPieces, writePieces } from './pieces'
import { readAt } from './vtk/blocks'

// A checkpoint is: MAGIC, the header's length (uint32, little-endian), the JSON header, the arrays of doubles in the
// header's order, and the SHA-256 of all that.
const MAGIC = 'ECHOFORM'
const CHECKPOINT_VERSION = 2
const PREFIX_BYTES = MAGIC.length + 4
const DIGEST_BYTES = 32
const HASHED_BYTES = 2 ** 20
const DOUBLE = Float64Array.BYTES_PER_ELEMENT

/** Newest first. */
export const CHECKPOINT_FILES = ['checkpoint.bin', 'checkpoint.previous.bin']

export interface Checkpoint<Meta> {
  /** Stands for everything that the state depends on. */
  fingerprint: string
  /** Anything that JSON keeps. */
  meta: Meta
  /** One that is not spread is taken from the root. */
  arrays: Record<string, Float64Array | SpreadArray>
}

interface Header<Meta> extends Omit<Checkpoint<Meta>, 'arrays'> {
  version: number
  /** In bytes. */
  lengths: Record<string, number>
}

/** An intact checkpoint, whose arrays begin at the byte `start`. */
export interface FoundCheckpoint<Meta> extends Header<Meta> {
  file: string
  start: number
  warnings: string[]
}

/** One of a checkpoint's arrays, while its file is open. */
export interface KeptArray {
  length: number
  read(place: number, values: Float64Array): void
}

/** Of a file's first bytes. */
function digest(descriptor: number, length: number): Buffer {
  const hash = createHash('sha256')
  const room = Buffer.allocUnsafe(Math.min(length, HASHED_BYTES))
  for (let done = 0; done < length; done += room.length) {
    const bytes = room.subarray(0, length - done)
    if (readAt(descriptor, bytes, done)) hash.update(bytes)
  }
  return hash.digest()
}

/** All ranks call it, and the root writes. The file is the same however the arrays are spread. */
export function writeCheckpoint<Meta>(out: string, checkpoint: Checkpoint<Meta>, ranks: Ranks = ALONE): void {
  const { fingerprint, meta, arrays } = checkpoint
  if (ranks.rank > 0) return sendPieces(ranks, Object.values(arrays))
  const lengths = Object.fromEntries(Object.entries(arrays).map(([name, { length }]) => [name, DOUBLE * length]))
  const header = Buffer.from(JSON.stringify({ version: CHECKPOINT_VERSION, fingerprint, meta, lengths }))
  const prefix = Buffer.alloc(PREFIX_BYTES, MAGIC)
  prefix.writeUInt32LE(header.length, MAGIC.length)
  const start = prefix.length + header.length
  const end = start + sum(Object.values(lengths))
  const [newest, previous] = CHECKPOINT_FILES.map((name) => join(out, name))
  const write = (descriptor: number): void => {
    writeFully(descriptor, Buffer.concat([prefix, header]), 0)
    writePieces(ranks, Object.values(arrays), descriptor, start)
    writeFully(descriptor, digest(descriptor, end), end)
  }
  writeAtomicBy(newest, write, { backup: previous })
}

function withFile<Result>(file: string, use: (descriptor: number) => Result): Result {
  const descriptor = whenReleased(file, () => openSync(file, 'r'))
  try {
    return use(descriptor)
  } finally {
    closeSync(descriptor)
  }
}

/** Undefined if the file is damaged. */
function intactHeader<Meta>(descriptor: number): (Header<Meta> & { start: number }) | undefined {
  const take = (position: number, length: number): Buffer => {
    const bytes = Buffer.alloc(length)
    readAt(descriptor, bytes, position)
    return bytes
  }
  try {
    const end = fstatSync(descriptor).size - DIGEST_BYTES
    if (end < PREFIX_BYTES || !digest(descriptor, end).equals(take(end, DIGEST_BYTES))) return undefined
    const length = take(MAGIC.length, 4).readUInt32LE()
    return { ...JSON.parse(take(PREFIX_BYTES, length).toString()), start: PREFIX_BYTES + length }
  } catch {
    return undefined
  }
}

function newestIntact<Meta>(out: string, fingerprint: string): FoundCheckpoint<Meta> | undefined {
  const damaged: string[] = []
  for (const file of CHECKPOINT_FILES.map((name) => join(out, name)).filter(existsSync)) {
    const header = withFile(file, intactHeader<Meta>)
    if (!header) {
      damaged.push(file)
      continue
    }
    if (header.version > CHECKPOINT_VERSION)
      throw new InputError(`this checkpoint has version ${header.version}; resume it with a newer Echoform`, { file })
    if (header.fingerprint !== fingerprint) {
      const reason =
        'the case, its mesh or a signal has changed since this checkpoint; undo the change (case.json in the folder is the case as run), or start again with --overwrite'
      throw new InputError(reason, { file })
    }
    // Otherwise the next checkpoint would keep the damaged one as its fallback.
    for (const useless of damaged) removeFile(useless)
    const warnings = damaged.map((name) => `${basename(name)} was damaged; resumed from the checkpoint before it`)
    return { ...header, file, warnings }
  }
  if (!damaged.length) return undefined
  throw new InputError('every checkpoint here is damaged; start again with --overwrite', { file: out })
}

/** The newest intact checkpoint, or undefined if the folder has none at all. */
export function findCheckpoint<Meta>(
  out: string,
  fingerprint: string,
  ranks: Ranks = ALONE,
): FoundCheckpoint<Meta> | undefined {
  return onRoot(ranks, () => newestIntact<Meta>(out, fingerprint))
}

/** Each rank reads its own pieces from the file. */
export function readCheckpoint(
  { file, start, lengths }: FoundCheckpoint<unknown>,
  use: (arrays: Record<string, KeptArray>) => void,
): void {
  withFile(file, (descriptor) => {
    const read = pieceReader(file, descriptor, start)
    let end = 0
    const arrays = Object.entries(lengths).map(([name, bytes]): [string, KeptArray] => {
      const first = end
      end += bytes / DOUBLE
      return [name, { length: bytes / DOUBLE, read: (place, values) => read(first + place, values) }]
    })
    use(Object.fromEntries(arrays))
  })
}

export function removeCheckpoints(out: string): void {
  for (const name of [...CHECKPOINT_FILES].reverse()) removeFile(join(out, name))
}
