const PREFIXES: Record<number, string> = {
  '-18': 'a',
  '-15': 'f',
  '-12': 'p',
  '-9': 'n',
  '-6': 'µ',
  '-3': 'm',
  0: '',
  3: 'k',
  6: 'M',
  9: 'G',
  12: 'T',
}
const TYPED_PREFIXES: Record<string, number> = { n: -9, u: -6, µ: -6, μ: -6, m: -3, c: -2, '': 0, k: 3, M: 6, G: 9 }
const PREFIXED_UNITS = ['m', 's', 'Hz', 'Pa', 'J', 'J/m']

/** The multiple of a unit in which a value of this size reads best. Other units, such as m², stay as they are. */
export function scaledUnit(size: number, unit: string): { factor: number; unit: string } {
  const exponent = size > 0 && PREFIXED_UNITS.includes(unit) ? 3 * Math.floor(Math.log10(size * 1.0005) / 3) : 0
  const prefix = unit === 's' && exponent > 0 ? undefined : PREFIXES[exponent]
  return prefix ? { factor: 10 ** exponent, unit: prefix + unit } : { factor: 1, unit }
}

export function formatNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits))
  const size = Math.abs(rounded)
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential().replace('+', '') : String(rounded)
}

export function formatQuantity(value: number, unit: string, digits = 3): string {
  const scaled = scaledUnit(Math.abs(value), unit)
  return `${formatNumber(value / scaled.factor, digits)} ${scaled.unit}`.trim()
}

export function formatCount(count: number, noun = '', plural = `${noun}s`): string {
  return `${count.toLocaleString('en-US')} ${noun && (count === 1 ? noun : plural)}`.trim()
}

export function formatBytes(bytes: number): string {
  const exponent = 3 * Math.min(4, Math.max(0, Math.floor(Math.log10(bytes * 1.0005) / 3)))
  return `${formatNumber(bytes / 10 ** exponent, 3)} ${PREFIXES[exponent]}B`
}

export function formatDuration(seconds: number): string {
  const whole = Math.max(1, Math.round(seconds))
  if (whole < 90) return `${whole} s`
  const minutes = Math.round(whole / 60)
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`
}

export function formatVector(vector: number[]): string {
  return `(${vector.map((entry) => formatNumber(Math.abs(entry) < 1e-12 ? 0 : entry, 3)).join(', ')})`
}

/** A number as typed: 40000, 4e4 or, in a field of that unit, "40 kHz". Undefined if it is not one. */
export function parseNumber(text: string, unit = ''): number | undefined {
  const match = /^([-+]?(?:\d+\.?\d*|\.\d+))(?:e([-+]?\d+))?\s*(.*)$/i.exec(text.trim().replaceAll('−', '-'))
  if (!match) return undefined
  const [, mantissa, exponent = '0', suffix] = match
  const prefix = suffix.endsWith(unit) ? suffix.slice(0, suffix.length - unit.length) : suffix
  const allowed = prefix === '' || (PREFIXED_UNITS.includes(unit) && Object.hasOwn(TYPED_PREFIXES, prefix))
  // Shifting the exponent keeps "100 us" exactly 1e-4, which multiplying would not.
  const value = allowed ? Number(`${mantissa}e${Number(exponent) + TYPED_PREFIXES[prefix]}`) : NaN
  return Number.isFinite(value) ? value : undefined
}

const MAX_LIST = 10_000

/** Numbers parted by commas or semicolons; "from:to:step" stands for a range. Undefined if the text is not that. */
export function parseNumbers(text: string, unit = ''): number[] | undefined {
  const values: number[] = []
  for (const item of text.split(/[,;]/).filter((part) => part.trim())) {
    const parts = item.split(':').map((part) => parseNumber(part, unit) ?? NaN)
    const [start, end, step] = parts
    const count = parts.length === 1 ? 1 : Math.floor((end - start) / step + 1e-9) + 1
    if (parts.some(Number.isNaN) || parts.length > 3 || !(count >= 1 && values.length + count <= MAX_LIST))
      return undefined
    values.push(start)
    for (let i = 1; i < count; i++) values.push(Number((start + i * step).toPrecision(14)))
  }
  return values
}

/** The reverse of parseNumbers. */
export function formatNumbers(values: number[]): string {
  const step = Number((values[1] - values[0]).toPrecision(12))
  const range = `${values[0]}:${values.at(-1)}:${step}`
  return values.length > 3 && parseNumbers(range)?.join() === values.join() ? range : values.join(', ')
}

export function fileName(path: string): string {
  return path.split(/[\\/]/).filter(Boolean).at(-1) ?? path
}

export function fileStem(path: string): string {
  return fileName(path).replace(/(?<=.)\.[^.]*$/, '')
}

/** A message that the solver wrote to follow a place, as a sentence of its own. */
export function sentence(text: string): string {
  return text.replace(/^[a-z](?=[a-z]*[ ,])/, (first) => first.toUpperCase()).replace(/(?<![.?!])$/, '.')
}
