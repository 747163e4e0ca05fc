import { parse } from 'csv-parse/sync'
import { InputError } from '../../errors'

export interface Samples {
  /** In seconds; absent where the file has only values. */
  times?: number[]
  values: number[]
}

interface Row {
  cells: string[]
  line: number
}

const SECONDS_PER_UNIT: Record<string, number> = { ms: 1e-3, us: 1e-6, μs: 1e-6, ns: 1e-9 }
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/i
/** What programs write in place of a number. It is a faulty sample, not a title or a comment. */
const NO_VALUE = /^\s*[+-]?(nan|inf(inity)?|#?n\/a|#[a-z/0]+[!?])\s*($|[,;\t])/i
const STARTS_WITH_NUMBER = /^[\s"',;|]*[+-]?[.,]?\d/

/** `valuesOnly` settles whether "0,5" is one number or two. */
function findDelimiter(lines: string[], valuesOnly: boolean): string {
  const data = lines.filter((line) => STARTS_WITH_NUMBER.test(line)).map((line) => line.replace(/"[^"]*"/g, '0').trim())
  const common = (pattern: RegExp): boolean => 2 * data.filter((line) => pattern.test(line)).length > data.length
  if (common(/;/)) return ';'
  if (common(/\|/)) return '|'
  if (common(/[\d.]\s+[+-]?[.,]?\d/)) return common(/\t/) ? '\t' : ' '
  return valuesOnly && data.every((line) => NUMBER.test(line)) ? ';' : ','
}

function splitRows(text: string, file: string, valuesOnly: boolean): Row[] {
  const lines = text
    .replace(/[−–]/g, '-')
    .normalize('NFKC')
    .split(/\r\n?|\n/)
    .map((line) => (/^\s*(#|%|\/\/)/.test(line) && !NO_VALUE.test(line) ? '' : line))
  const delimiter = findDelimiter(lines, valuesOnly)
  const rows: Row[] = []
  try {
    parse(lines.join('\n'), {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter.trim() !== '',
      on_record(record: string[], { lines: line }) {
        const cells = record.map((cell) => cell.trim().replace(/^'/, '')).filter(Boolean)
        if (cells.length) rows.push({ cells, line })
        return null
      },
    })
  } catch (error) {
    throw new InputError(`this is not a CSV or WAV file that can be read: ${(error as Error).message}`, { file })
  }
  return rows
}

function readNumbers(rows: Row[], file: string): number[][] {
  const width = rows[0].cells.length
  let decimalMark: string | undefined
  return rows.map(({ cells, line }) => {
    const numbers = cells.map((cell) => {
      const number = NUMBER.test(cell) ? Number(cell.replace(',', '.').replace(/d/i, 'e')) : NaN
      if (!Number.isFinite(number)) {
        const reason = `${JSON.stringify(cell.slice(0, 40))} is not a plain number (no units or thousands separators)`
        throw new InputError(reason, { file, line })
      }
      const mark = /[.,]/.exec(cell)?.[0]
      decimalMark ??= mark
      if (mark && mark !== decimalMark) {
        const reason = `"${cell}" has "${mark}" where earlier numbers have "${decimalMark}"; use one decimal mark, and no thousands separators`
        throw new InputError(reason, { file, line })
      }
      return number
    })
    if (cells.length > 2 || cells.length !== width) {
      const expected = cells.length > 2 ? 'a time and a value, or only a value' : `${width}, as on line ${rows[0].line}`
      const reason = `found ${cells.length} ${cells.length > 1 ? 'numbers' : 'number'} but expected ${expected}; with decimal commas, separate columns by semicolons, or give "sampleRate" for one column`
      throw new InputError(reason, { file, line })
    }
    return numbers
  })
}

/** The unit in a heading such as "Time (ms)" or "t_us", or in a row of units under it. */
function secondsPerUnit(headings: string[]): number {
  const words = headings.flatMap((heading) => heading.toLowerCase().split(/[^a-zμ]+/))
  const unit = words.find((word) => Object.hasOwn(SECONDS_PER_UNIT, word))
  return unit ? SECONDS_PER_UNIT[unit] : 1
}

/** Reads one column of values, or columns of time and value, under any titles and headings. */
export function readSignalCsv(text: string, file: string, valuesOnly: boolean): Samples {
  const rows = splitRows(text, file, valuesOnly)
  const first = rows.findIndex(({ cells }) => NUMBER.test(cells[0]) || NO_VALUE.test(cells[0]))
  if (first < 0) throw new InputError('there is no row of numbers; expected a time and a value on each line', { file })
  const body = rows.slice(first)
  // Words after the time and the value are remarks.
  const hasRemarks = body.every(({ cells }) =>
    cells.slice(2).every((cell) => !NUMBER.test(cell) && /\p{L}/u.test(cell)),
  )
  const data = hasRemarks ? body.map(({ cells, line }) => ({ cells: cells.slice(0, 2), line })) : body
  const numbers = readNumbers(data, file)
  if (numbers[0].length === 1) return { values: numbers.flat() }

  const headings = rows.slice(Math.max(0, first - 2), first).map(({ cells }) => cells)
  const isTime = (heading = ''): boolean => /^(t|time)(\b|_)/i.test(heading)
  const column = headings.some((cells) => cells.length === 2 && isTime(cells[1]) && !isTime(cells[0])) ? 1 : 0
  // Spaces may have split a heading such as "time (ms)", so all but its last word are searched.
  const named = headings.flatMap((cells) => (column ? cells.slice(1) : cells.slice(0, -1)))
  const scale = secondsPerUnit(named)
  const times = numbers.map((row) => row[column] * scale)
  const fault = times.findIndex((time, index) => index > 0 && time <= times[index - 1])
  if (fault > 0) {
    const reason = `times must rise, but ${data[fault].cells[column]} follows ${data[fault - 1].cells[column]}; if they were rounded, save more digits, and if this is one column with decimal commas, give "sampleRate"`
    throw new InputError(reason, { file, line: data[fault].line })
  }
  return { times, values: numbers.map((row) => row[1 - column]) }
}
