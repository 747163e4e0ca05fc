import { InputError, type Place } from '../../errors'
import { decodeText } from '../../text/decode'
import { grouped } from '../limits'

const [LINE_FEED, RETURN, SPACE, PLUS, COMMA, MINUS, DOT, ZERO] = [10, 13, 32, 43, 44, 45, 46, 48]
const [LETTER_D, LETTER_E] = [100, 101]
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))
/** Far above any model, and low enough that no Jacobian overflows. */
const LARGEST_COORDINATE = 1e30

export const CUT_SHORT = 'Copy or export the file again.'

/** Text from a file, fit to be shown in a message. */
export function quoted(text: string): string {
  return `"${text.slice(0, 60).replace(/\p{C}/gu, '?')}${text.length > 60 ? '…' : ''}"`
}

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
      if (bytes[i] === LINE_FEED || (bytes[i] === RETURN && bytes[i + 1] !== LINE_FEED)) line++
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
    while (at < end && bytes[at] <= SPACE) at++
    this.at = at
    return at < end
  }

  /** Passes blanks. False at the end of the line. */
  moreOnLine(): boolean {
    const { bytes, end } = this
    let at = this.at
    while (at < end && bytes[at] <= SPACE && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++
    this.at = at
    return at < end && bytes[at] > SPACE
  }

  atComma(): boolean {
    return this.moreOnLine() && this.bytes[this.at] === COMMA
  }

  /** Passes the comma after a field. False at the end of the line. */
  nextField(): boolean {
    if (this.atComma()) this.at++
    return this.moreOnLine()
  }

  /** Moves to the end of the line, not past it. */
  skipLine(): void {
    const { bytes, end } = this
    while (this.at < end && bytes[this.at] !== LINE_FEED && bytes[this.at] !== RETURN) this.at++
  }

  restOfLine(): string {
    const start = this.at
    this.skipLine()
    return this.textSince(start).trim()
  }

  word(): string {
    this.skipSpace()
    const start = this.at
    while (this.at < this.end && this.bytes[this.at] > SPACE) this.at++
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
    this.skipSpace()
    const { bytes, end } = this
    let at = this.at
    const negative = bytes[at] === MINUS
    if (negative || bytes[at] === PLUS) at++
    const first = at
    let value = 0
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO
      if (digit < 0 || digit > 9) break
      value = value * 10 + digit
    }
    if (at === first || value > Number.MAX_SAFE_INTEGER || !this.endsNumber(at)) this.unexpected(what)
    this.at = at
    return negative ? -value : value
  }

  /** A correctly rounded number. Fortran's exponents, as in 1.5D-3 and 1.5-100, are understood. */
  real(what: string): number {
    this.skipSpace()
    const { bytes, end } = this
    let at = this.at
    const negative = bytes[at] === MINUS
    if (negative || bytes[at] === PLUS) at++
    const first = at
    let mantissa = 0
    let point = -1
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO
      if (digit >= 0 && digit <= 9) mantissa = mantissa * 10 + digit
      else if (bytes[at] === DOT && point < 0) point = at
      else break
    }
    const last = at
    if (last - first === (point < 0 ? 0 : 1) || last - first > 1000) this.unexpected(what)
    let exponent = 0
    if (!this.endsNumber(at)) {
      const lettered = (bytes[at] | 32) === LETTER_E || (bytes[at] | 32) === LETTER_D
      if (lettered) at++
      const sign = bytes[at] === MINUS ? -1 : 1
      if (bytes[at] === MINUS || bytes[at] === PLUS) at++
      const digits = at
      for (; at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) exponent = exponent * 10 + bytes[at] - ZERO
      exponent = sign * Math.min(exponent, 9999)
      if (at === digits || (!lettered && at - digits !== 3) || !this.endsNumber(at)) this.unexpected(what)
    }
    const power = exponent - (point < 0 ? 0 : last - point - 1)
    this.at = at
    // One operation on two exact doubles rounds correctly; longer numbers go to the slower, general routine.
    let value: number
    if (mantissa >= 2 ** 53 || Math.abs(power) > 22)
      value = Number(`${bytes.toString('latin1', first, last)}e${exponent}`)
    else value = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power]
    return negative ? -value : value
  }

  coordinate(): number {
    return this.checkCoordinate(this.real('a coordinate'))
  }

  checkCoordinate(value: number): number {
    if (!(Math.abs(value) <= LARGEST_COORDINATE)) this.fail(`the coordinate ${value} is out of range. ${CUT_SHORT}`)
    return value
  }

  private endsNumber(at: number): boolean {
    return at >= this.end || this.bytes[at] <= SPACE || (this.commas && this.bytes[at] === COMMA)
  }
}
