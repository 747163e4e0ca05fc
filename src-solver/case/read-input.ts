import { readFileSync, statSync } from 'node:fs'
import { InputError } from '../errors'

const REASONS: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EACCES: 'no permission to read this file',
  EPERM: 'no permission to read this file',
}

/** The bytes of a file that the user named; `kind` reads like "a case file". */
export function readInput(file: string, kind: string, maxMegabytes: number): Uint8Array {
  try {
    const stats = statSync(file)
    if (!stats.isFile()) throw new InputError(`this is not a file; expected ${kind}`, { file })
    if (stats.size > maxMegabytes * 2 ** 20)
      throw new InputError(`${kind} may hold ${maxMegabytes} MB at most`, { file })
    return readFileSync(file)
  } catch (error) {
    if (error instanceof InputError) throw error
    const { code = '', message } = error as NodeJS.ErrnoException
    throw new InputError(REASONS[code] ?? message, { file })
  }
}
