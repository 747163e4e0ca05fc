import { readSync } from 'node:fs'
import { MessageChannel } from 'node:worker_threads'
import { constants, deflateSync, inflateSync, type ZlibOptions } from 'node:zlib'
import { writeFully } from '../atomic'
import { ARRAY_TYPES, lengthOf, type Numbers, type StreamedArray } from './arrays'

// A compressed VTK array is a header of 64-bit counts (blocks, bytes per block, bytes in a short last block, then each
// block's compressed size) followed by the zlib blocks.
const BLOCK_BYTES = 1 << 18
/** With this much more room than the block, zlib's output is one buffer of its own. */
const SPARE_BYTES = 1 << 16
const WORD = 8
const ZERO_SAMPLING = 61
const MAX_ZLIB_RATIO = 1032

const scratch = new ArrayBuffer(BLOCK_BYTES)

/** Fills `bytes`, and says whether the file had that many. */
export function readAt(descriptor: number, bytes: Uint8Array, position: number): boolean {
  for (let done = 0; done < bytes.length;) {
    const count = readSync(descriptor, bytes, done, bytes.length - done, position + done)
    if (!count) return false
    done += count
  }
  return true
}

/** Field values shrink by under a tenth, at the cost of several time steps, except where many are zero. */
function effort({ section }: StreamedArray, block: Numbers): ZlibOptions {
  if (section !== 'PointData') return { level: 1 }
  let zeros = 0
  for (let i = 0; i < block.length; i += ZERO_SAMPLING) if (block[i] === 0) zeros += ZERO_SAMPLING
  return zeros > block.length / 4 ? { level: 1, strategy: constants.Z_RLE } : { level: 0 }
}

const { port1: nowhere } = new MessageChannel()
nowhere.close()

/** Frees a buffer now. The collector would let tens of megabytes of them pile up in each snapshot. */
const release = (buffer: ArrayBuffer): void => nowhere.postMessage(undefined, [buffer])

function toIntegers(block: Numbers, count: number): void {
  const integers = new BigInt64Array(block.buffer, 0, count)
  for (let at = 0; at < count; at++) integers[at] = BigInt(block[at])
}

/** Returns the position after the array. */
export function writeArray(descriptor: number, array: StreamedArray, position: number): number {
  const Type = ARRAY_TYPES[array.type]
  const itemBytes = array.numbersPerItem * Type.BYTES_PER_ELEMENT
  const total = lengthOf(array)
  const perBlock = Math.max(1, Math.min(Math.ceil(total / array.numbersPerItem), Math.floor(BLOCK_BYTES / itemBytes)))
  const room = itemBytes > BLOCK_BYTES ? new ArrayBuffer(itemBytes) : scratch
  const block = new Type(room, 0, perBlock * array.numbersPerItem)
  const counts = [Math.ceil(total / block.length), block.byteLength, (total % block.length) * Type.BYTES_PER_ELEMENT]
  let end = position + (3 + counts[0]) * WORD
  let filled = 0
  function flush(): void {
    if (array.type === 'Int64') toIntegers(block, filled)
    const raw = new Uint8Array(block.buffer, 0, filled * Type.BYTES_PER_ELEMENT)
    const bytes = deflateSync(raw, { ...effort(array, block.subarray(0, filled)), chunkSize: raw.length + SPARE_BYTES })
    counts.push(bytes.length)
    writeFully(descriptor, bytes, end)
    end += bytes.length
    filled = 0
    if (bytes.buffer.byteLength === raw.length + SPARE_BYTES) release(bytes.buffer)
  }
  for (let item = 0; item < array.items; item++) {
    array.fill(item, block, filled)
    filled += array.numbersPerItem
    if (filled === block.length) flush()
  }
  for (const chunk of array.tail?.chunks() ?? []) {
    for (let at = 0; at < chunk.length;) {
      const part = chunk.subarray(at, at + block.length - filled)
      block.set(part, filled)
      at += part.length
      filled += part.length
      if (filled === block.length) flush()
    }
  }
  if (filled) flush()
  writeFully(descriptor, new Uint8Array(BigUint64Array.from(counts, BigInt).buffer), position)
  return end
}

export interface Compressed {
  /** Where each block starts, and then where the last one ends. */
  starts: number[]
  /** Once inflated: of every block but the last, and of the whole array. */
  blockBytes: number
  bytes: number
}

/** Undefined if the header is not plausible for a file of that size. */
export function readBlocks(descriptor: number, position: number, fileSize: number): Compressed | undefined {
  const words = (count: number, at: number): number[] | undefined => {
    if (!(Number.isSafeInteger(at) && at >= 0 && at + count * WORD <= fileSize)) return undefined
    const values = new BigUint64Array(count)
    return readAt(descriptor, new Uint8Array(values.buffer), at) ? Array.from(values, Number) : undefined
  }
  const [count, full, last] = words(3, position) ?? []
  const sizes = count ? words(count, position + 3 * WORD) : undefined
  if (!sizes || !full || last > full) return undefined
  const starts = [position + (3 + count) * WORD]
  sizes.forEach((size, block) => starts.push(starts[block] + size))
  const bytes = (count - 1) * full + (last || full)
  const isPlausible = starts[count] <= fileSize && bytes <= (starts[count] - starts[0]) * MAX_ZLIB_RATIO
  return isPlausible ? { starts, blockBytes: full, bytes } : undefined
}

/** The blocks from `first` up to `end`, or to the last. Undefined if one fails its checksum or has the wrong size. */
export function inflateBlocks(
  descriptor: number,
  blocks: Compressed,
  first: number,
  end: number,
): ArrayBuffer | undefined {
  const { starts, blockBytes } = blocks
  const bytes = new Uint8Array(Math.min(end * blockBytes, blocks.bytes) - first * blockBytes)
  for (let block = first, filled = 0; filled < bytes.length; block++, filled += blockBytes) {
    const stored = new Uint8Array(starts[block + 1] - starts[block])
    if (!readAt(descriptor, stored, starts[block])) return undefined
    const expected = Math.min(blockBytes, bytes.length - filled)
    try {
      const inflated = inflateSync(stored, { maxOutputLength: expected, chunkSize: BLOCK_BYTES })
      if (inflated.length !== expected) return undefined
      bytes.set(inflated, filled)
    } catch {
      return undefined
    }
  }
  return bytes.buffer
}
