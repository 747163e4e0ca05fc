import { randomBytes } from 'node:crypto'
import { closeSync, existsSync, fsyncSync, openSync, realpathSync, statSync, writeSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { RunError } from '../errors'
import { discardFile, mayBeHeld, obstacleAt, renameFile, whenReleased } from './held-files'

/** One read or write call moves less than 2 GB. */
export const IO_CHUNK_BYTES = 2 ** 28
/** What a kill during `writeAtomic` leaves behind. */
export const PARTIAL_FILE = /^\..+\.[0-9a-f]{8}\.partial$/

export const partialPath = (file: string): string =>
  join(dirname(file), `.${basename(file).slice(0, 50)}.${randomBytes(4).toString('hex')}.partial`)

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than this disk or account allows',
  EACCES: 'there is no permission to write here',
  EPERM: 'there is no permission to write here',
  EROFS: 'the disk is read-only',
  ENOENT: 'its folder does not exist, or takes no new files',
  ENOTDIR: 'a file stands where a folder is needed',
  EISDIR: 'a folder of that name is in the way',
}
const HELD = 'another program holds it open, or it is protected; close any viewer of it'

function causeOf(error: NodeJS.ErrnoException, file: string): string {
  const { code = '', message, syscall } = error
  // To be refused a new file is a matter of permission alone.
  const wasReplacing = code === 'EBUSY' || syscall === 'rename' || syscall === 'unlink'
  if (!wasReplacing || !mayBeHeld(error)) return CAUSES[code] ?? message
  return obstacleAt(file) === 'folder' ? CAUSES.EISDIR : HELD
}

export function writeFailure(error: unknown, file: string): RunError {
  return new RunError(`cannot write ${file}: ${causeOf(error as NodeJS.ErrnoException, file)}`, { cause: error })
}

export function writeFully(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) {
    done += writeSync(descriptor, bytes, done, Math.min(bytes.length - done, IO_CHUNK_BYTES), position + done)
  }
}

function writeNew(file: string, write: (descriptor: number) => void, mode: number | undefined, durable: boolean): void {
  const descriptor = openSync(file, 'wx+', mode)
  try {
    write(descriptor)
    if (durable) fsyncSync(descriptor)
  } finally {
    closeSync(descriptor)
  }
}

interface AtomicOptions {
  /** Where to keep the old file. */
  backup?: string
  /** False saves waiting for the disk, and leaves the file open to a power failure until `makeDurable`. */
  durable?: boolean
}

/** Whatever interrupts this, `file` is whole: the old one or the new. */
export function writeAtomicBy(
  file: string,
  write: (descriptor: number) => void,
  { backup, durable = true }: AtomicOptions = {},
): void {
  const exists = existsSync(file)
  const target = exists ? realpathSync(file) : file
  const partial = partialPath(target)
  try {
    writeNew(partial, write, exists ? statSync(target).mode : undefined, durable)
    if (backup && exists) renameFile(target, backup)
    renameFile(partial, target)
  } catch (error) {
    discardFile(partial)
    throw error instanceof RunError ? error : writeFailure(error, file)
  }
}

export function writeAtomic(file: string, data: string | Uint8Array | Uint8Array[], options?: AtomicOptions): void {
  const parts = typeof data === 'string' ? [Buffer.from(data)] : Array.isArray(data) ? data : [data]
  const write = (descriptor: number): void => {
    let position = 0
    for (const part of parts) {
      writeFully(descriptor, part, position)
      position += part.length
    }
  }
  writeAtomicBy(file, write, options)
}

/** Waits until a file is on the disk. One that is gone, or that we may no longer write, is not ours to keep. */
export function makeDurable(file: string): void {
  let descriptor
  try {
    descriptor = whenReleased(file, () => openSync(file, 'r+'))
    fsyncSync(descriptor)
  } catch (error) {
    if (descriptor !== undefined) throw writeFailure(error, file)
  } finally {
    if (descriptor !== undefined) closeSync(descriptor)
  }
}

export const writeJson = (file: string, value: unknown): void =>
  writeAtomic(file, `${JSON.stringify(value, null, 2)}\n`)
