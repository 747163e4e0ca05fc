/** Names come from users' files, and must not steer the terminal. */
const plain = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '\ufffd')

let silent = false

/** Of the processes that share a run, one speaks for all. */
export const setSilent = (value: boolean): void => void (silent = value)
export const isSilent = (): boolean => silent

/** Messages go to stderr, over any progress bar. */
export function note(text: string): void {
  if (!silent) process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${plain(text)}\n`)
}

export const warn = (text: string): void => note(`warning: ${text}`)

/** A command's answer goes to stdout: `value` with --json, and otherwise `text`. */
export function answer(json: boolean | undefined, value: unknown, text: () => string): void {
  if (!silent) process.stdout.write(`${json ? JSON.stringify(value, null, 2) : plain(text())}\n`)
}

export function aligned(rows: (string | number)[][]): string {
  const widths: number[] = []
  for (const row of rows)
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, String(cell).length)))
  const pad = (cell: string | number, column: number): string => String(cell).padEnd(widths[column])
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n')
}

/** toLocaleString would load 3 MB of locale data. */
export const whole = (count: number): string => String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',')
export const rounded = (value: number, digits = 3): string => String(Number(value.toPrecision(digits)))

/** 38000 and "Hz" as "38 kHz". */
export function withPrefix(value: number, unit: string): string {
  const power = value ? Math.max(-4, Math.min(4, Math.floor(Math.log10(Math.abs(Number(rounded(value)))) / 3))) : 0
  return `${rounded(value / 1000 ** power)} ${'pnµm kMGT'[power + 4].trim()}${unit}`
}

export function duration(seconds: number): string {
  if (seconds < 100) return `${seconds < 10 ? seconds.toFixed(1) : Math.round(seconds)} s`
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`
}
