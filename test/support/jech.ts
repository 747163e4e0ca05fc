import { readFileSync } from 'node:fs'
import { parse } from 'csv-parse/sync'

/** [frequency in Hz] a column of the target strengths of Jech et al. (2015), which lie beside the checkout. */
export function jechColumn(name) {
  const file = new URL('../../../shared/benchmarks/jech-2015-frequency.csv', import.meta.url)
  const rows = parse(readFileSync(file), { columns: true })
  return new Map(rows.map((row) => [1000 * Number(row.Frequency_kHz), Number(row[name])]))
}
