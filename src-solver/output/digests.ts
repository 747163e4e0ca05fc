import { createHash } from 'node:crypto'
import { closeSync, existsSync, openSync, readSync } from 'node:fs'
import { InputError } from '../errors'

/** The SHA-256 of each file, by its path. */
export type Digests = Record<string, string>

export function hashFile(file: string): string {
  const hash = createHash('sha256')
  const chunk = Buffer.alloc(2 ** 20)
  let descriptor: number | undefined
  try {
    descriptor = openSync(file, 'r')
    for (let count; (count = readSync(descriptor, chunk)) > 0;) hash.update(chunk.subarray(0, count))
  } catch {
    throw new InputError('no such file, or it cannot be read', { file })
  } finally {
    if (descriptor !== undefined) closeSync(descriptor)
  }
  return hash.digest('hex')
}

export const digestsOf = (files: string[]): Digests => Object.fromEntries(files.map((file) => [file, hashFile(file)]))

/** The files that are no longer as they were recorded, or no longer there. */
export const changedSince = (recorded: Digests = {}): string[] =>
  Object.keys(recorded).filter((file) => !existsSync(file) || hashFile(file) !== recorded[file])
