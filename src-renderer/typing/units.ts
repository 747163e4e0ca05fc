/** A power of ten, which shifts the exponent and so keeps "100 us" exactly 1e-4; or else a factor. */
export interface Multiple {
  symbol: string
  power?: number
  factor?: number
}

const PREFIXES: Record<string, number> = { n: -9, µ: -6, m: -3, c: -2, '': 0, k: 3, M: 6, G: 9 }
const PREFIXED = ['m', 's', 'Hz', 'Pa', 'J', 'J/m', 'm/s']

const OTHERS: Record<string, Multiple[]> = {
  '': [{ symbol: '%', power: -2 }],
  m: [
    { symbol: 'in', factor: 0.0254 },
    { symbol: 'ft', factor: 0.3048 },
  ],
  s: [{ symbol: 'min', factor: 60 }],
  Pa: [{ symbol: 'bar', power: 5 }],
  'm/s': [{ symbol: 'ft/s', factor: 0.3048 }],
  'kg/m³': [{ symbol: 'g/cm³', power: 3 }],
  'Pa·s/m': [{ symbol: 'Rayl' }, { symbol: 'MRayl', power: 6 }],
  'Pa·s/m²': [{ symbol: 'Rayl/m' }, { symbol: 'kPa·s/m²', power: 3 }],
  'dB/m': [
    { symbol: 'dB/cm', power: 2 },
    { symbol: 'dB/km', power: -3 },
    { symbol: 'Np/m', factor: 20 / Math.LN10 },
  ],
  '°C': [{ symbol: 'C' }],
  '‰': [{ symbol: 'ppt' }, { symbol: 'PSU' }],
}
const SPELLINGS: [RegExp, string][] = [
  [/^[uμ]/i, 'µ'],
  [/^("|″|inch(es)?)$/i, 'in'],
  [/^(feet|foot)$/i, 'ft'],
  [/^deg(rees?)?$/i, '°'],
  [/^sec$/i, 's'],
  [/\^?3$/, '³'],
]
/** What sloppy capitals cannot mean in acoustics: "mhz" is MHz, and "MM" is mm. */
const UNLIKELY = ['mHz', 'Mm', 'Ms', 'Mm/s']

/** What follows a number in a field of this unit. A prefix alone stands for that multiple of the unit. */
export function multipleOf(typed: string, unit: string): Multiple | undefined {
  const suffix = SPELLINGS.reduce((text, [pattern, usual]) => text.replace(pattern, usual), typed)
  const prefixes = PREFIXED.includes(unit) ? Object.entries(PREFIXES) : [['', 0] as const]
  const multiples = [...prefixes.map(([prefix, power]) => ({ symbol: prefix + unit, power })), ...(OTHERS[unit] ?? [])]
  const exact = [suffix, suffix.replace(/^K$/, 'k') + unit].flatMap((text) =>
    multiples.filter(({ symbol }) => symbol === text),
  )
  const alike = multiples.filter(
    ({ symbol }) => symbol.toLowerCase() === suffix.toLowerCase() && !UNLIKELY.includes(symbol),
  )
  return exact[0] ?? (alike.length === 1 ? alike[0] : undefined)
}
