import { InputError } from '../errors'

export const MAX_MEMBERS = 10_000

function range(text: string): number[] {
  const [from, to, step] = text.split(':').map((part) => (part.trim() ? Number(part) : NaN))
  const count = Math.floor((to - from) / step + 1e-9) + 1
  if (!(count >= 1 && count <= MAX_MEMBERS)) {
    throw new InputError(`"${text}" is not a range FROM:TO:STEP with 1 to ${MAX_MEMBERS} values, such as 0:180:15`)
  }
  // 0.1 + 0.2 is to be 0.3, and -0.3 + 3 · 0.1 zero.
  const decimals = Math.min(
    100,
    Math.max(0, 12 - Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to), Math.abs(step))))),
  )
  return Array.from({ length: count }, (_, index) => Number((from + index * step).toFixed(decimals)) + 0)
}

function parseItem(text: string): unknown[] {
  if (/^[\d\s.eE+-]*(:[\d\s.eE+-]*)+$/.test(text)) return range(text)
  if (text === 'true' || text === 'false') return [text === 'true']
  if (!text) throw new InputError('a list of values has an empty entry')
  return [Number.isFinite(Number(text)) ? Number(text) : text]
}

/** Values as people type them: `0:180:15`, `1,2,5`, `water,air`, or JSON such as `[1,0],[0,1]`. */
export function parseValues(text: string): unknown[] {
  if (!/^\s*[[{"]/.test(text)) return text.split(',').flatMap((item) => parseItem(item.trim()))
  try {
    return JSON.parse(`[${text}]`)
  } catch {
    throw new InputError(`${text} is not a list of JSON values, such as [1,0],[0,1]`)
  }
}

export const showValue = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value))
