import { cholesky } from '../../spectral/cholesky'
import { dot } from '../../spectral/vector'
import { restoreInto, wholeOf, type Kept, type Resumable, type Saved } from '../observers/observer'
import type { Clock } from '../transform/clock'
import { History } from '../transform/history'

/** A trace under this share of the loudest is as good as silent. */
const SILENT = 1e-6
/** Of the tail so far: the span in which a pulse must be faint, and that in which a tone must be steady. */
const SPAN = { pulse: 1 / 8, tone: 1 / 4, leastSamples: 12, leastPeriods: 4 }
/** A steady drift leaves a residual of its whole change over √12. */
const DRIFT = Math.sqrt(12)

/** Gives the squares of the best fit by a constant and by the angles' sines and cosines, and of what is left. */
function toneFit(angles: number[], length: number): (y: Float64Array) => { tone: number; rest: number } {
  const waves = [Math.cos, Math.sin].flatMap((part) =>
    angles.map((angle) => new Float64Array(length).map((_, n) => part(n * angle))),
  )
  const basis = [new Float64Array(length).fill(1), ...waves]
  const gram = Float64Array.from(basis.flatMap((a) => basis.map((b) => dot(a, b) * (a === b ? 1 + 1e-12 : 1))))
  const solve = cholesky(gram, basis.length)
  return (y) => {
    const factors = solve(Float64Array.from(basis, (wave) => dot(wave, y)))
    const tone = y.map((_, n) => waves.reduce((sum, wave, k) => sum + factors[1 + k] * wave[n], 0))
    const rest = y.map((value, n) => value - factors[0] - tone[n])
    return { tone: dot(tone, tone), rest: dot(rest, rest) }
  }
}

/** Watches pressures against time, for whether each has died away or settled to a steady tone. */
export class Traces implements Resumable {
  private readonly history: History
  /** [channel] Σ p² */
  private readonly squares: Float64Array

  constructor(
    readonly clock: Clock,
    channels: number,
    private readonly tones: number[],
  ) {
    this.history = new History(channels)
    this.squares = new Float64Array(channels)
  }

  add(sample: number, values: number[]): void {
    this.history.push(sample, values)
    values.forEach((value, channel) => (this.squares[channel] += value * value))
  }

  private latest(count: number): Float64Array[] {
    const { first, end } = this.history
    return this.history.between(Math.max(first, end - Math.ceil(count)), end)
  }

  private get tail(): number {
    return this.history.end - this.clock.tailStart
  }

  /** [channel] what is still to come of a pulse, as a share of its L2 norm. */
  toCome(): number[] {
    const floor = SILENT ** 2 * this.squares.reduce((most, square) => Math.max(most, square), 0)
    return this.latest(2 * Math.max(SPAN.leastSamples, SPAN.pulse * this.tail)).map((y, channel) => {
      const [before, after] = [y.subarray(0, y.length >> 1), y.subarray(y.length >> 1)].map((half) => dot(half, half))
      const ratio = Math.min(0.9, after / before)
      return after && Math.sqrt((after * ratio) / (1 - ratio) / (this.squares[channel] + floor))
    })
  }

  /** [channel] the squares of its steady tones of late, and of its departure from them. */
  unsteadiness(): { tone: number; rest: number }[] {
    const { interval } = this.clock
    const series = this.latest(
      Math.max(SPAN.leastPeriods / (Math.min(...this.tones) * interval), SPAN.tone * this.tail),
    )
    const angles = this.tones.map((tone) => 2 * Math.PI * tone * interval)
    const fits = series.map(toneFit(angles, series[0]?.length ?? 0))
    const floor = SILENT ** 2 * fits.reduce((most, { tone }) => Math.max(most, tone), 0)
    return fits.map(({ tone, rest }) => ({ tone: tone + floor, rest: DRIFT ** 2 * rest }))
  }

  save(): Saved {
    return { squares: this.squares, history: this.history.save() }
  }

  restore({ squares, history }: Kept): void {
    restoreInto(this.squares, squares)
    this.history.restore(wholeOf(history))
  }
}
