import type { Signal } from '../../case/signal'
import type { Timeline } from '../../model/timeline'
import { ALONE } from '../../ranks'
import { phasor, scaled, type Complex } from '../../spectral/complex'
import { restoreInto, type Kept, type Saved } from '../observers/observer'
import { everywhere, type Placement } from '../placement'
import type { Clock } from './clock'
import { Sums, type Review, type Spectra } from './sums'

const PERIODS = 8

/** Spectra over a tone's last periods, in a Hann window. Checkpoints of version 1 hold their sums in this form. */
export class HannSpectra implements Spectra {
  readonly sums: Sums
  readonly isClosing = true
  private readonly from: number
  private readonly to: number

  constructor(
    readonly frequencies: number[],
    readonly clock: Clock,
    placement: Placement,
    { start, mostSteps, timeStep }: Timeline,
    lowestTone: number,
  ) {
    const duration = mostSteps * timeStep
    this.sums = new Sums(frequencies.length, placement)
    this.to = start + duration
    this.from = this.to - Math.max(2, Math.min(PERIODS, Math.floor((duration * lowestTone) / 3))) / lowestTone
  }

  private addAt(time: number, sums: Sums, values: Float64Array[]): void {
    if (time < this.from || time > this.to) return
    const weight = this.clock.interval * Math.sin((Math.PI * (time - this.from)) / (this.to - this.from)) ** 2
    this.frequencies.forEach((frequency, f) =>
      sums.add(f, scaled(phasor(2 * Math.PI * frequency * time), weight), values),
    )
  }

  add(sample: number, values: Float64Array[]): void {
    this.addAt(this.clock.timeOf(sample), this.sums, values)
  }

  ofSignal(signal: Signal): Complex[] {
    const sums = new Sums(this.frequencies.length, everywhere(ALONE, 1))
    for (let time = this.from; time <= this.to; time += this.clock.interval)
      this.addAt(time, sums, [Float64Array.of(signal.value(time))])
    return this.frequencies.map((_, f) => [...sums.at(f, 0)] as Complex)
  }

  /** It cannot tell whether the tone has settled. */
  review(): Review {
    return { now: this.finish(), closed: this.finish(), closingSteps: 0, canGrow: false }
  }

  prepareToEnd(): void {}

  finish(): number[] {
    return this.frequencies.map(() => Infinity)
  }

  save(): Saved {
    return { '': this.sums.spread() }
  }

  restore(kept: Kept): void {
    restoreInto(this.sums.spread(), kept[''])
  }
}
