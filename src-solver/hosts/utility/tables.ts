import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { SignalSpec } from '../../case/schema'
import { createSignal } from '../../case/signal'
import { amplitudeSpectrum } from '../../case/signals/spectrum'
import { CHECKPOINT_FILES } from '../../output/checkpoint'
import { readResults, readSummary, TABLE_FILES, tablesIn } from '../../output/results'
import { readSeries } from '../../output/vtk/read'
import { SERIES_FILE } from '../../output/vtk/series'
import type { Output, SignalCurves, StoredResults } from '../protocol'
import { matchFiles } from './case-files'

const SAMPLES_PER_PERIOD = 24
const MAX_SAMPLES = 2 ** 17
/** How much of a tone that never ends is drawn. */
const LASTING_PERIODS = 24

export function folderState(folder: string): Output<'folder'> {
  const has = (name: string): boolean => existsSync(join(folder, name))
  if (CHECKPOINT_FILES.some(has) && readSummary(folder)?.status !== 'complete') return 'resumable'
  return ['summary.json', 'case.json', SERIES_FILE, ...Object.values(TABLE_FILES)].some(has) ? 'taken' : 'free'
}

export function storedResults(folder: string, files: string[]): StoredResults | undefined {
  if (!readSummary(folder)) return undefined
  const results = readResults(folder)
  const maps = join(folder, 'maps.vtu')
  return {
    summary: results.summary,
    ...matchFiles(results.case, results.summary.inputs, files),
    resumable: results.resumable,
    tables: tablesIn(results),
    snapshots: readSeries(folder).map(({ time, file }) => ({ time, file: join(folder, file) })),
    maps: existsSync(maps) ? maps : undefined,
  }
}

export function signalCurves(spec: SignalSpec): SignalCurves {
  const { value, start, end, band } = createSignal(spec, '/')
  const first = Math.min(0, start)
  const duration = (Number.isFinite(end) ? end : start + LASTING_PERIODS / band.peak) - first
  const count = Math.min(MAX_SAMPLES, Math.max(400, Math.ceil(SAMPLES_PER_PERIOD * band.high * duration)))
  const times = new Float64Array(count + 1).map((_, index) => first + (index * duration) / count)
  const values = times.map(value)
  const { spacing, amplitudes } = amplitudeSpectrum(values, duration / count, Math.min(32 * count, 2 * MAX_SAMPLES))
  const shown = amplitudes.slice(0, Math.ceil((2 * band.high) / spacing))
  const peak = shown.reduce((largest, amplitude) => Math.max(largest, amplitude), 0)
  return {
    trace: { columns: ['time', 'signal'], values: [times, values] },
    spectrum: {
      columns: ['frequency', 'relative_amplitude'],
      values: [shown.map((_, bin) => bin * spacing), shown.map((amplitude) => amplitude / peak)],
    },
    band,
  }
}
