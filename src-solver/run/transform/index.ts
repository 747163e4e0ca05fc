import type { Drives } from '../../model/drives'
import type { Model } from '../../model/model'
import type { Timeline } from '../../model/timeline'
import { Clock } from './clock'
import { HannSpectra } from './hann-spectra'
import { toneOf } from './signal-spectrum'
import type { Spectra } from './sums'
import { Transform, type TransformOptions } from './transform'

/** What says when to sample. */
export interface Pace {
  model: Pick<Model, 'band' | 'rules'>
  drives: Pick<Drives, 'list' | 'cutOff'>
  timeline: Timeline
}

export const tonesOf = ({ drives }: Pace): number[] => [
  ...new Set(drives.list.flatMap(({ signal }) => toneOf(signal) ?? [])),
]

export function clockFor({ model, drives, timeline }: Pace, frequencies: number[] = []): Clock {
  return new Clock(timeline, Math.max(model.band.high, ...frequencies), drives.cutOff)
}

export function spectraFor(pace: Pace, options: Omit<TransformOptions, 'tones'>): Spectra {
  const tones = tonesOf(pace)
  if (pace.model.rules.convergence || !tones.length) return new Transform({ ...options, tones })
  return new HannSpectra(options.frequencies, options.clock, options.placement, pace.timeline, Math.min(...tones))
}
