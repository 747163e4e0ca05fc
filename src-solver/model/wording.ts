export function hertz(frequency: number): string {
  const [factor, prefix] = frequency >= 1e6 ? [1e6, 'M'] : frequency >= 1e3 ? [1e3, 'k'] : [1, '']
  return `${Number((frequency / factor).toPrecision(3))} ${prefix}Hz`
}

export const seconds = (time: number): string => `${Number(time.toPrecision(3))} s`

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`

/** Longer lists are summed up. */
const MOST_LISTED = 5

export function listed(frequencies: number[]): string {
  const sorted = [...new Set([...frequencies].sort((a, b) => a - b).map(hertz))]
  return sorted.length > MOST_LISTED
    ? `${frequencies.length} frequencies from ${sorted[0]} to ${sorted.at(-1)}`
    : sorted.join(', ')
}

/** `probe "a"`, or `probes "a", "b"`. */
export function quoted(noun: string, names: string[]): string {
  return `${noun}${names.length > 1 ? 's' : ''} ${names.map((name) => `"${name}"`).join(', ')}`
}
