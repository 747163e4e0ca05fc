import { InputError } from '../../errors'
import type { SignalSpec } from '../schema'
import type { Signal } from '../signal'
import { BAND_LEVEL, measureBand } from './spectrum'

type Spec<Type> = Extract<SignalSpec, { type: Type }>
type Waveform = (time: number) => number

const MAX_CYCLES = 100_000
/** exp(−a) is under 1e-21 beyond this. */
const NEGLIGIBLE_EXPONENT = 49
/** The share of a chirp's duration over which each end fades. */
const CHIRP_FADE = 0.1

/** Rises as sin² from 0 to 1 while x does. */
const fadeIn = (x: number): number => (x >= 1 ? 1 : Math.sin((Math.PI / 2) * x) ** 2)

/** ∫ s from `start`, constant after `end`: sums over whole panels, and three Gauss points on the last part. */
function runningIntegral(value: Waveform, start: number, end: number, panels: number): Waveform {
  const width = (end - start) / panels
  const gauss = (from: number, to: number): number => {
    const [middle, offset] = [(from + to) / 2, ((to - from) / 2) * Math.sqrt(0.6)]
    return ((to - from) / 18) * (5 * value(middle - offset) + 8 * value(middle) + 5 * value(middle + offset))
  }
  const sums = new Float64Array(panels + 1)
  for (let i = 0; i < panels; i++) sums[i + 1] = sums[i] + gauss(start + i * width, start + (i + 1) * width)
  return (time) => {
    if (time <= start) return 0
    if (time >= end) return sums[panels]
    const panel = Math.floor((time - start) / width)
    return sums[panel] + gauss(start + panel * width, time)
  }
}

export function ricker({ frequency, delay: given }: Spec<'ricker'>): Signal {
  const rate = Math.PI * frequency
  // (2a − 1) exp(−a) falls under 1e-6 at a = 17.34, and under 1e-9 at a = 24.61.
  const halfLength = Math.sqrt(17.34) / rate
  const delay = given ?? Math.sqrt(24.61) / rate
  return {
    value(time) {
      const a = (rate * (time - delay)) ** 2
      return a > NEGLIGIBLE_EXPONENT ? 0 : (1 - 2 * a) * Math.exp(-a)
    },
    integral(time) {
      const a = (rate * (time - delay)) ** 2
      return a > NEGLIGIBLE_EXPONENT ? 0 : (time - delay) * Math.exp(-a)
    },
    delay,
    start: delay - halfLength,
    end: delay + halfLength,
    // The roots of x² exp(1 − x²) = 0.05.
    band: { low: 0.1369 * frequency, peak: frequency, high: 2.3966 * frequency },
  }
}

/** exp(−a), a = (π f (t − delay))², whose spectrum is exp(−(F/f)²). */
export function gaussian({ frequency, delay: given }: Spec<'gaussian'>): Signal {
  const rate = Math.PI * frequency
  const reach = (level: number): number => Math.sqrt(-Math.log(level)) / rate
  const delay = given ?? reach(0.999e-9)
  const value: Waveform = (time) => {
    const a = (rate * (time - delay)) ** 2
    return a > NEGLIGIBLE_EXPONENT ? 0 : Math.exp(-a)
  }
  return {
    value,
    integral: runningIntegral(value, delay - reach(1e-21), delay + reach(1e-21), 256),
    delay,
    start: delay - reach(1e-6),
    end: delay + reach(1e-6),
    band: { low: 0, peak: 0, high: frequency * Math.sqrt(-Math.log(BAND_LEVEL)) },
  }
}

/** A waveform of the time since `delay` that lasts `duration`, with `cycles` periods of its top frequency in that. */
function finitePulse(shape: Waveform, delay: number, duration: number, cycles: number): Signal {
  if (cycles > MAX_CYCLES) {
    throw new InputError(`a signal may last ${MAX_CYCLES} cycles at most, and this one has ${cycles.toPrecision(3)}`)
  }
  const end = delay + duration
  const value: Waveform = (time) => (time <= delay || time >= end ? 0 : shape(time - delay))
  // The envelope adds up to five cycles. A multiple of ten panels puts the ends of every fade on panel edges.
  const periods = Math.ceil(cycles) + 5
  const integral = runningIntegral(value, delay, end, 40 * periods)
  return { value, integral, delay, start: delay, end, band: measureBand(value, delay, end, 8 * periods) }
}

/** A sine under a Hann window. */
export function toneBurst({ frequency, cycles, delay = 0 }: Omit<Spec<'tone-burst'>, 'type'>): Signal {
  const duration = cycles / frequency
  const shape: Waveform = (t) => Math.sin((Math.PI * t) / duration) ** 2 * Math.sin(2 * Math.PI * frequency * t)
  return finitePulse(shape, delay, duration, cycles)
}

/** The first half of a tone burst, and then a steady sine. It has the band of that burst. */
export function rampedSine({ frequency, rampCycles, delay = 0 }: Spec<'ramped-sine'>): Signal {
  const ramp = toneBurst({ frequency, cycles: 2 * rampCycles, delay })
  const omega = 2 * Math.PI * frequency
  const steady = delay + rampCycles / frequency
  const offset = ramp.integral(steady) + Math.cos(omega * (steady - delay)) / omega
  return {
    ...ramp,
    value: (time) => (time < steady ? ramp.value(time) : Math.sin(omega * (time - delay))),
    integral: (time) => (time < steady ? ramp.integral(time) : offset - Math.cos(omega * (time - delay)) / omega),
    end: Infinity,
    band: { ...ramp.band, peak: frequency },
  }
}

/** A sine whose frequency changes linearly. */
export function chirp({ from, to, duration, delay = 0 }: Spec<'chirp'>): Signal {
  const shape: Waveform = (t) =>
    fadeIn(Math.min(t, duration - t) / (CHIRP_FADE * duration)) *
    Math.sin(2 * Math.PI * t * (from + ((to - from) * t) / (2 * duration)))
  return finitePulse(shape, delay, duration, Math.max(from, to) * duration)
}
