import { InputError } from '../../errors'
import { decodeText } from '../../text/decode'
import { readInput } from '../read-input'
import type { Signal } from '../signal'
import { readSignalCsv, type Samples } from './csv'
import { measureBand } from './spectrum'
import { cubicSpline } from './spline'
import { readWav } from './wav'

const MAX_SIGNAL_MEGABYTES = 64

function readSamples(file: string, sampleRate: number | undefined): Required<Samples> {
  const bytes = readInput(file, 'a signal file', MAX_SIGNAL_MEGABYTES)
  const isWav = /^(RIFF|RIFX|RF64)/.test(String.fromCharCode(...bytes.subarray(0, 4)))
  const { times, values } = isWav ? readWav(bytes, file) : readSignalCsv(decodeText(bytes, file), file, !!sampleRate)
  if (values.length < 2)
    throw new InputError(`a signal needs two samples or more, and this has ${values.length}`, { file })
  if (!times) {
    if (sampleRate) return { values, times: values.map((_, index) => index / sampleRate) }
    throw new InputError('there is no time column; add one, or give "sampleRate" in the case', { file })
  }
  const ownRate = (times.length - 1) / (times[times.length - 1] - times[0])
  if (sampleRate && Math.abs(sampleRate / ownRate - 1) > 1e-3) {
    const reason = `this file has its own rate of ${ownRate.toPrecision(6)} Hz, not ${sampleRate}; remove "sampleRate" from the case`
    throw new InputError(reason, { file })
  }
  return { times, values }
}

/** A cubic spline through the samples of a CSV or WAV file, shifted by `delay`. */
export function sampledSignal(file: string, spec: { sampleRate?: number; delay?: number }): Signal {
  const { times, values } = readSamples(file, spec.sampleRate)
  const peak = values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0)
  if (!Number.isFinite(peak)) throw new InputError('a sample is not a finite number', { file })
  if (peak === 0) throw new InputError('every sample is zero', { file })
  const delay = spec.delay ?? Math.max(0, -times[0])

  // A zero one interval beyond each end spares the solver a jump.
  const last = times.length - 1
  const knots = [2 * times[0] - times[1], ...times, 2 * times[last] - times[last - 1]].map((time) => time + delay)
  const heights = [0, ...values, 0]
  const audible = heights.map((value) => Math.abs(value) > 1e-7 * peak)
  const [first, final] = [audible.indexOf(true) - 1, audible.lastIndexOf(true) + 1]
  const spline = cubicSpline(knots.slice(first, final + 1), heights.slice(first, final + 1))
  const [start, end] = [knots[first], knots[final]]
  const intervals = Math.min(4 * (final - first), Math.max(final - first, 2 ** 20))
  return { ...spline, delay, start, end, band: measureBand(spline.value, start, end, intervals) }
}
