import { closeSync, fstatSync, openSync } from 'node:fs'
import { InputError } from '../../errors'
import { ARRAY_TYPES, type ArrayType, type Numbers } from './arrays'
import { inflateBlocks, readAt, readBlocks } from './blocks'
import { blockwise } from './blockwise'
import { parseElements, type Element } from './xml'

const DATA_MARK = '<AppendedData encoding="raw">\n_'
const FIRST_READ_BYTES = 1 << 14
const MAX_HEADER_BYTES = 1 << 26
/** The most of one array that is kept inflated for `part`. */
const KEPT_BYTES = 1 << 26

export interface StoredArray {
  section?: string
  name: string
  components: number
  /** Numbers in all. */
  length: number
  /** Inflates on first use. Not for an array that has an entry for each point, which may be too long. */
  values(): Numbers
  /** The numbers from one place up to another. They must not be changed. */
  part(from: number, to: number): Numbers
}

export function damaged(file: string, cause: string): InputError {
  return new InputError(`the snapshot is damaged: ${cause}. Run the case again to replace it.`, { file })
}

function withFile<Result>(file: string, use: (descriptor: number, size: number) => Result): Result {
  let descriptor
  try {
    descriptor = openSync(file, 'r')
    return use(descriptor, fstatSync(descriptor).size)
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException
    if (!syscall) throw error
    throw new InputError(code === 'ENOENT' ? 'the snapshot is missing.' : `the snapshot cannot be read (${code}).`, {
      file,
    })
  } finally {
    if (descriptor !== undefined) closeSync(descriptor)
  }
}

function readHeader(file: string, descriptor: number, size: number): { elements: Element[]; start: number } {
  for (let length = FIRST_READ_BYTES; ; length *= 4) {
    const bytes = Buffer.alloc(Math.min(length, size))
    readAt(descriptor, bytes, 0)
    const mark = bytes.indexOf(DATA_MARK)
    if (mark >= 0) {
      return {
        elements: parseElements(`${bytes.toString('utf8', 0, mark)}</VTKFile>`, file),
        start: mark + DATA_MARK.length,
      }
    }
    if (length >= Math.min(size, MAX_HEADER_BYTES)) {
      throw new InputError('this is not a snapshot that Echoform wrote, or it is cut short.', { file })
    }
  }
}

function numbersIn(buffer: ArrayBuffer, type: ArrayType): Numbers {
  return type === 'Int64' ? Float64Array.from(new BigInt64Array(buffer), Number) : new ARRAY_TYPES[type](buffer)
}

/** The data arrays of a file that `writeVtu` wrote. */
export function openArrays(file: string, keptBytes: number = KEPT_BYTES): StoredArray[] {
  return withFile(file, (descriptor, size) => {
    const { elements, start } = readHeader(file, descriptor, size)
    return elements
      .filter(({ name }) => name === 'DataArray')
      .map(({ parent: section, attributes, text }) => {
        const name = attributes.Name ?? ''
        const components = Number(attributes.NumberOfComponents ?? 1)
        if (attributes.format === 'ascii') {
          const values = (): Numbers => Float64Array.of(Number(text))
          return { section, name, components, length: 1, values, part: values }
        }
        const type = attributes.type as ArrayType
        if (!Object.hasOwn(ARRAY_TYPES, type)) throw damaged(file, `"${name}" has an unknown type`)
        const blocks = readBlocks(descriptor, start + Number(attributes.offset), size)
        const [length, perBlock] = [blocks?.bytes, blocks?.blockBytes].map(
          (bytes = NaN) => bytes / ARRAY_TYPES[type].BYTES_PER_ELEMENT,
        )
        if (!blocks || ![length / components, perBlock].every(Number.isInteger))
          throw damaged(file, `"${name}" is cut short`)
        const inflate = (first: number, end: number): Numbers => {
          const buffer = withFile(file, (again) => inflateBlocks(again, blocks, first, end))
          if (!buffer) throw damaged(file, `"${name}" fails its checksum`)
          return numbersIn(buffer, type)
        }
        let whole: Numbers | undefined
        const values = (): Numbers => (whole ??= inflate(0, Infinity))
        const part: StoredArray['part'] =
          blocks.bytes <= keptBytes
            ? (from, to) => values().subarray(from, to)
            : blockwise(length, perBlock, keptBytes / blocks.blockBytes, (block) => inflate(block, block + 1))
        return { section, name, components, length, values, part }
      })
  })
}

/** Finds the arrays that a snapshot must have. */
export function finderOf(file: string, arrays: StoredArray[]): (section: string, name: string) => StoredArray {
  return (section, name) => {
    const array = arrays.find((each) => each.section === section && each.name === name)
    if (!array) throw new InputError(`this is not a snapshot that Echoform wrote: it has no "${name}".`, { file })
    return array
  }
}

/** The field data whose names start with a prefix, by the rest of their names. */
export function named(arrays: StoredArray[], prefix: string): [string, StoredArray][] {
  return arrays.flatMap((array) =>
    array.section === 'FieldData' && array.name.startsWith(prefix) ? [[array.name.slice(prefix.length), array]] : [],
  )
}
