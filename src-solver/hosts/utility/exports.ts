import { existsSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { InputError } from '../../errors'
import { writeTable } from '../../output/table'
import { readSeries, readSnapshot } from '../../output/vtk/read'
import { FieldSeries, SERIES_FILE } from '../../output/vtk/series'
import type { Input } from '../protocol'

/** Writes a run's snapshots again, with the other kind of cell for instance. Returns how many. */
export async function exportSeries({ from, to, cells }: Input<'exportSeries'>): Promise<number> {
  if (existsSync(join(to, SERIES_FILE))) {
    throw new InputError('this folder holds a series already; choose an empty one', { file: to })
  }
  mkdirSync(to, { recursive: true })
  const series = new FieldSeries(to, { cells })
  for (const { file } of readSeries(from)) {
    series.add(readSnapshot(join(from, file)))
    // The view goes on answering meanwhile.
    await setImmediate()
  }
  return series.entries.length
}

export function exportTable({ file, columns, values }: Input<'exportTable'>): void {
  const rows = Array.from({ length: values[0]?.length ?? 0 }, (_, row) => values.map((column) => column[row]))
  writeTable(file, columns, rows)
}
