import type { Signal } from '../../case/signal'
import { multiply, phasor, scaled, type Complex } from '../../spectral/complex'
import { restoreInto, wholeOf, type Kept, type Saved } from '../observers/observer'
import type { Placement } from '../placement'
import type { Clock } from './clock'
import { History } from './history'
import { isSameFrequency, signalSpectrum, toneAmplitude, toneOf } from './signal-spectrum'
import { Sums, type Review, type Spectra } from './sums'
import { CLOSING, closingLength, gaps, Tail, type Line } from './tail'

export interface TransformOptions {
  frequencies: number[]
  clock: Clock
  /** The frequencies of the lasting tones. */
  tones: number[]
  /** The values of a sample, and how many channels are watched. */
  placement: Placement
  channels: number
  /** [channel] the size of the result at a frequency so far, against which a channel's error counts. */
  scales(frequency: number): number[]
}

/** The last samples of a run, which get weights of their own. */
interface Closing {
  from: number
  /** [frequency][sample − from] */
  weights: Complex[][]
  sums: Sums
}

/** An error this small is left as it is. */
const NEGLIGIBLE = 1e-4

/** ∫ v(t) e^(iωt) dt with its tail extrapolated, or half the amplitude where a lasting tone has the frequency. */
export class Transform implements Spectra {
  readonly frequencies: number[]
  readonly clock: Clock
  readonly sums: Sums
  private readonly lines: Line[]
  private readonly history: History
  private closing?: Closing
  /** The last step for which a closing has been considered. */
  private preparedFor = -1

  constructor(private readonly options: TransformOptions) {
    const { frequencies, clock, tones, placement, channels } = options
    this.frequencies = frequencies
    this.clock = clock
    this.sums = new Sums(frequencies.length, placement)
    this.history = new History(channels)
    this.lines = frequencies.map((frequency) => ({
      omega: 2 * Math.PI * frequency,
      isTone: tones.some((tone) => isSameFrequency(frequency, tone)),
    }))
  }

  add(sample: number, values: Float64Array[], watched: ArrayLike<number>): void {
    const { clock, closing } = this
    this.history.push(sample, watched)
    this.lines.forEach(({ omega, isTone }, f) => {
      const turn = phasor(omega * clock.timeOf(sample))
      if (!isTone) this.sums.add(f, scaled(turn, clock.interval), values)
      const weight = closing?.weights[f][sample - closing.from]
      if (weight) closing.sums.add(f, multiply(weight, turn), values)
    })
  }

  ofSignal(signal: Signal): Complex[] {
    const { clock, frequencies } = this
    const steady = clock.timeOf(clock.tailStart)
    const spectrum = signalSpectrum(signal, frequencies, clock.interval / 2, steady)
    return frequencies.map((frequency, f) => {
      if (!this.lines[f].isTone) return spectrum[f]
      return isSameFrequency(frequency, toneOf(signal)) ? toneAmplitude(signal, frequency, steady) : [0, 0]
    })
  }

  /** Gives the worst of the channels' errors, relative to the result, which for a tone is in its `amplitudes`. */
  private judge(f: number, amplitudes: Complex[] = []): (errors: number[]) => number {
    const { channels, scales } = this.options
    const sizes = this.lines[f].isTone
      ? new Array<number>(channels).fill(Math.hypot(...amplitudes.flat()) / Math.sqrt(channels))
      : scales(f)
    return (errors) => Math.max(...errors.map((error, c) => (error === 0 ? 0 : error / sizes[c])))
  }

  review(target: number, caution: number): Review {
    const tail = new Tail(this.history, this.clock)
    const guesses = tail.guesses([0, 1 / 8, 1 / 4])
    const errors = this.lines.map((line, f): [now: number, closed: number] => {
      const forPulse = line.isTone ? undefined : this.judge(f)
      const wander = caution * (forPulse?.(tail.wander(line)) ?? Infinity)
      if (wander <= target || !guesses.length) return [wander, wander]
      const [latest, ...earlier] = guesses.map((guess) => guess(line))
      const relative = forPulse ?? this.judge(f, latest)
      const closed = caution * Math.max(...earlier.map((guess) => relative(gaps(latest, guess))))
      const rest = forPulse?.(latest.map((part) => Math.hypot(...part))) ?? Infinity
      return [Math.min(wander, closed + rest), Math.min(wander, closed)]
    })
    return {
      now: errors.map(([now]) => now),
      closed: errors.map(([, closed]) => closed),
      closingSteps: (closingLength(tail.length) + 1) * this.clock.stride,
      canGrow: closingLength(tail.length) < CLOSING.most,
    }
  }

  get isClosing(): boolean {
    return this.closing !== undefined
  }

  prepareToEnd(step: number, lastStep: number): void {
    const { clock, history, lines } = this
    const sample = clock.sampleAt(step)
    if (sample === undefined || this.preparedFor === lastStep) return
    const left = Math.floor(lastStep / clock.stride) - sample
    if (left > Math.max(CLOSING.least, closingLength(sample - Math.max(history.first, clock.tailStart)))) return
    this.preparedFor = lastStep
    const tail = new Tail(history, clock)
    // A field that has died away needs no closing, nor the memory for one.
    const isSettled = (line: Line, f: number): boolean => !line.isTone && this.judge(f)(tail.wander(line)) < NEGLIGIBLE
    if (left < 2 || lines.every(isSettled)) return
    this.closing = {
      from: history.end,
      weights: lines.map(tail.weights(left)),
      sums: new Sums(lines.length, this.options.placement),
    }
  }

  finish(caution: number): number[] {
    const { closing, sums } = this
    const { now } = this.review(NEGLIGIBLE, caution)
    if (!closing) return now
    const tail = new Tail(this.history, this.clock)
    const guesses = tail.guesses([0, 1 / 8])
    return this.lines.map((line, f) => {
      if (now[f] <= NEGLIGIBLE) return now[f]
      const found = tail.weighted(line, closing.from, closing.weights[f])
      const relative = this.judge(f, found)
      const closed = guesses.length
        ? caution * Math.max(...guesses.map((guess) => relative(gaps(found, guess(line)))))
        : Infinity
      if (!line.isTone && !(closed < now[f])) return now[f]
      sums.addSums(f, closing.sums)
      return closed
    })
  }

  save(): Saved {
    const { closing } = this
    return {
      '': this.sums.spread(),
      history: this.history.save(),
      preparedFor: Float64Array.of(this.preparedFor),
      ...(closing && {
        closingSums: closing.sums.spread(),
        closingWeights: Float64Array.from([closing.from, ...closing.weights.flat(2)]),
      }),
    }
  }

  restore(kept: Kept): void {
    restoreInto(this.sums.spread(), kept[''])
    this.history.restore(wholeOf(kept.history))
    this.preparedFor = wholeOf(kept.preparedFor)?.[0] ?? -1
    const closingWeights = wholeOf(kept.closingWeights)
    if (!closingWeights) return
    const length = (closingWeights.length - 1) / (2 * this.lines.length)
    const weights = this.lines.map((_, f) =>
      Array.from({ length }, (_, j): Complex => {
        const at = 1 + 2 * (f * length + j)
        return [closingWeights[at], closingWeights[at + 1]]
      }),
    )
    this.closing = { from: closingWeights[0], weights, sums: new Sums(this.lines.length, this.options.placement) }
    restoreInto(this.closing.sums.spread(), kept.closingSums)
  }
}
