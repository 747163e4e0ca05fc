import { constants, isUtf8 } from 'node:buffer'
import { InputError } from '../errors'

/** Windows-1252 from 0x80 to 0x9F. Some releases of Node decode these bytes as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

interface WideEncoding {
  /** Bytes per code unit. */
  width: 2 | 4
  littleEndian: boolean
}

const WIDE_ENCODINGS: WideEncoding[] = [
  { width: 4, littleEndian: true },
  { width: 4, littleEndian: false },
  { width: 2, littleEndian: true },
  { width: 2, littleEndian: false },
]

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
}

function codeUnit(bytes: Buffer, index: number, { width, littleEndian }: WideEncoding): number {
  return littleEndian ? bytes.readUIntLE(index * width, width) : bytes.readUIntBE(index * width, width)
}

/** UTF-16 or UTF-32, known by its byte-order mark or by a start that is mostly ASCII. */
function wideEncoding(bytes: Buffer): WideEncoding | undefined {
  return WIDE_ENCODINGS.find((encoding) => {
    const length = Math.min(Math.floor(bytes.length / encoding.width), 256)
    const units = Array.from({ length }, (_, index) => codeUnit(bytes, index, encoding))
    const isAscii = (unit: number): boolean => unit >= 9 && unit < 127
    // Small binary integers look like ASCII too, but a binary mesh starts with narrow text.
    return units[0] === 0xfeff || (units.slice(0, 4).some(isAscii) && units.filter(isAscii).length > length / 2)
  })
}

function decodeWide(bytes: Buffer, encoding: WideEncoding, file: string): string {
  const refuse = (cause: string): never => {
    throw new InputError(`the UTF-${8 * encoding.width} text ${cause}. Save the file again as UTF-8.`, { file })
  }
  if (bytes.length % encoding.width) refuse('is cut short in the middle of a character')
  if (encoding.width === 2) return (encoding.littleEndian ? bytes : Buffer.from(bytes).swap16()).toString('utf16le')
  const narrow = Buffer.alloc(bytes.length)
  let length = 0
  for (let index = 0; index < bytes.length / 4; index++) {
    const code = codeUnit(bytes, index, encoding)
    if (code > 0x10ffff) refuse('holds an invalid character')
    length += narrow.write(String.fromCodePoint(code), length, 'utf16le')
  }
  return narrow.toString('utf16le', 0, length)
}

/**
 * Decodes a user's text: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Anything else is taken for
 * Windows-1252, which is a guess, so `warn` is told. Line ends are left as they are.
 */
export function decodeText(bytes: Uint8Array, file: string, warn?: (warning: string) => void): string {
  if (bytes.length > constants.MAX_STRING_LENGTH) {
    throw new InputError('the file is too large to decode: the limit for this kind of text is 512 MB.', { file })
  }
  const buffer = asBuffer(bytes)
  const encoding = wideEncoding(buffer)
  if (encoding) return decodeWide(buffer, encoding, file).replace(/^\ufeff+/, '')
  const narrow = withoutMark(buffer)
  if (isUtf8(narrow)) return narrow.toString('utf8')
  warn?.('The text is not UTF-8 and was read as Windows-1252. If names look wrong, save the file as UTF-8.')
  // Line by line, so that one stray byte in a UTF-8 file does not garble the names elsewhere.
  return narrow.toString('latin1').replace(/[^\r\n]+/g, (line) => {
    const raw = Buffer.from(line, 'latin1')
    if (isUtf8(raw)) return raw.toString('utf8')
    return line.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80])
  })
}

function withoutMark(bytes: Buffer): Buffer {
  let start = 0
  while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3
  return bytes.subarray(start)
}

/** For readers that scan bytes: the same text with one byte per ASCII character and no mark. Binary data is kept. */
export function narrowBytes(bytes: Uint8Array, file: string): Buffer {
  const buffer = asBuffer(bytes)
  return wideEncoding(buffer) ? Buffer.from(decodeText(buffer, file)) : withoutMark(buffer)
}
