import { InputError, type Place } from '../../errors'
import { decodeText } from '../../text/decode'
import { grouped, quoted } from '../wording'
import { decimalValue } from './decimal'

// prettier-ignore
const enum Byte { LineFeed = 10, Return = 13, Space = 32, Plus = 43, Comma, Minus, Dot, Zero = 48, LetterD = 100, LetterE }

/** Far above any model, and low enough that no Jacobian overflows. */
const LARGEST_COORDINATE = 1e30

export const CUT_SHORT = 'Copy or export the file again.'

/** Reads numbers and words straight from a file's bytes. Each `what` names the thing expected, for the message. */
export class Scanner {
  at: number = 0
  /** Reading stops here. */
  end: number
  /** Whether a comma may end a number. */
  commas: boolean = false
  /** Lines mean nothing in a binary file, so its places are byte offsets. */
  binary: boolean = false

  constructor(
    readonly bytes: Buffer,
    readonly file: string,
    readonly warn: (warning: string) => void,
  ) {
    this.end = bytes.length
  }

  place(at: number = this.at): Place {
    const { bytes, file } = this
    let line = 1
    for (let i = 0; i < Math.min(at, bytes.length - 1); i++) {
      if (bytes[i] === Byte.LineFeed || (bytes[i] === Byte.Return && bytes[i + 1] !== Byte.LineFeed)) line++
    }
    return { file, line }
  }

  fail(reason: string, at: number = this.at): never {
    if (this.binary) throw new InputError(`at byte ${at}: ${reason}`, { file: this.file })
    throw new InputError(reason, this.place(at))
  }

  /** Fails over the word that starts here. */
  unexpected(what: string): never {
    this.skipSpace()
    const start = this.at
    const word = this.word()
    if (this.at >= this.bytes.length) this.cutShort(what)
    const hint = !this.commas && /^[-+]?\d+,\d/.test(word) ? ' Numbers need a decimal point, not a comma.' : ''
    return this.fail(`expected ${what}, but found ${word ? quoted(word) : 'no more data'}.${hint}`, start)
  }

  cutShort(what: string): never {
    return this.fail(`the file is cut short: it ends where ${what} should be. ${CUT_SHORT}`, this.bytes.length)
  }

  /** Refuses, before anything is allocated, a count beyond the limit or beyond what the rest of the file can hold. */
  checkCount(count: number, what: string, leastBytesEach: number, limit: number = Infinity): number {
    const claim = `the file claims ${grouped(count)} ${what}`
    if (count < 0) this.fail(`${claim}, so it is damaged. ${CUT_SHORT}`)
    if (count > limit) this.fail(`${claim}; the limit is ${grouped(limit)}. If it is damaged, export it again.`)
    const left = this.end - this.at
    if (count * leastBytesEach > left) {
      this.fail(`${claim}, but only ${grouped(left)} bytes follow: it is cut short or damaged. ${CUT_SHORT}`)
    }
    return count
  }

  /** Passes blanks and line ends. False at the end. */
  skipSpace(): boolean {
    const { bytes, end } = this
    let at = this.at
    while (at < end && bytes[at] <= Byte.Space) at++
    this.at = at
    return at < end
  }

  /** Passes blanks. False at the end of the line. */
  moreOnLine(): boolean {
    const { bytes, end } = this
    let at = this.at
    while (at < end && bytes[at] <= Byte.Space && bytes[at] !== Byte.LineFeed && bytes[at] !== Byte.Return) at++
    this.at = at
    return at < end && bytes[at] > Byte.Space
  }

  atComma(): boolean {
    return this.moreOnLine() && this.bytes[this.at] === Byte.Comma
  }

  /** Passes the comma after a field. False at the end of the line. */
  nextField(): boolean {
    if (this.atComma()) this.at++
    return this.moreOnLine()
  }

  /** Moves to the end of the line, not past it. */
  skipLine(): void {
    const { bytes, end } = this
    while (this.at < end && bytes[this.at] !== Byte.LineFeed && bytes[this.at] !== Byte.Return) this.at++
  }

  restOfLine(): string {
    const start = this.at
    this.skipLine()
    return this.textSince(start).trim()
  }

  word(): string {
    this.skipSpace()
    const start = this.at
    while (this.at < this.end && this.bytes[this.at] > Byte.Space) this.at++
    return this.textSince(start)
  }

  /** The words of the next few lines that are not blank, without moving. */
  peekLines(count: number): string[][] {
    const start = this.at
    const lines = Array.from({ length: count }, () => (this.skipSpace() ? this.restOfLine().split(/\s+/) : []))
    this.at = start
    return lines
  }

  textSince(start: number): string {
    const { bytes, at } = this
    let plain = at - start < 1000
    for (let i = start; plain && i < at; i++) plain = bytes[i] < 128
    return plain ? bytes.toString('latin1', start, at) : decodeText(bytes.subarray(start, at), this.file, this.warn)
  }

  integer(what: string): number {
    const { bytes, end } = this
    const first = this.firstDigit()
    const negative = bytes[this.at] === Byte.Minus
    let at = first
    let value = 0
    for (; at < end; at++) {
      const digit = bytes[at] - Byte.Zero
      if (digit < 0 || digit > 9) break
      value = value * 10 + digit
    }
    if (at === first || value > Number.MAX_SAFE_INTEGER || !this.endsNumber(at)) this.unexpected(what)
    this.at = at
    return negative ? -value : value
  }

  /** Fortran's exponents, as in 1.5D-3 and 1.5-100, are understood. */
  real(what: string): number {
    const { bytes, end } = this
    const first = this.firstDigit()
    const negative = bytes[this.at] === Byte.Minus
    let at = first
    let head = 0
    let tail = 0
    let tailDigits = 0
    let point = -1
    for (; at < end; at++) {
      const digit = bytes[at] - Byte.Zero
      if (bytes[at] === Byte.Dot && point < 0) point = at
      else if (digit < 0 || digit > 9) break
      else if (head < 9e14) head = head * 10 + digit
      else {
        tail = tail * 10 + digit
        tailDigits++
      }
    }
    const last = at
    if (last - first === (point < 0 ? 0 : 1) || last - first > 1000) this.unexpected(what)
    let exponent = 0
    if (!this.endsNumber(at)) {
      const lettered = (bytes[at] | 32) === Byte.LetterE || (bytes[at] | 32) === Byte.LetterD
      if (lettered) at++
      const sign = bytes[at] === Byte.Minus ? -1 : 1
      if (bytes[at] === Byte.Minus || bytes[at] === Byte.Plus) at++
      const digits = at
      for (; at < end && bytes[at] >= Byte.Zero && bytes[at] <= Byte.Zero + 9; at++)
        exponent = exponent * 10 + bytes[at] - Byte.Zero
      exponent = sign * Math.min(exponent, 9999)
      if (at === digits || (!lettered && at - digits !== 3) || !this.endsNumber(at)) this.unexpected(what)
    }
    const power = exponent - (point < 0 ? 0 : last - point - 1)
    this.at = at
    let value = decimalValue(head, tail, tailDigits, power)
    if (value < 0) value = Number(`${bytes.toString('latin1', first, last)}e${exponent}`)
    return negative ? -value : value
  }

  coordinate(): number {
    return this.checkCoordinate(this.real('a coordinate'))
  }

  checkCoordinate(value: number): number {
    if (!(Math.abs(value) <= LARGEST_COORDINATE)) this.fail(`the coordinate ${value} is out of range. ${CUT_SHORT}`)
    return value
  }

  /** Moves to the next number, and tells where it goes on after its sign. */
  private firstDigit(): number {
    this.skipSpace()
    const byte = this.bytes[this.at]
    return byte === Byte.Minus || byte === Byte.Plus ? this.at + 1 : this.at
  }

  private endsNumber(at: number): boolean {
    return at >= this.end || this.bytes[at] <= Byte.Space || (this.commas && this.bytes[at] === Byte.Comma)
  }
}
