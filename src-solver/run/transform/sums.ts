import type { Signal } from '../../case/signal'
import type { Complex } from '../../spectral/complex'
import type { SpreadArray } from '../../spread'
import type { Resumable } from '../observers/observer'
import { spreadRows, type Placement } from '../placement'
import type { Clock } from './clock'

function accumulate(sums: Float64Array, re: number, im: number, values: Float64Array): void {
  for (let k = 0, count = values.length; k < count; k++) {
    sums[k] += re * values[k]
    sums[k + count] += im * values[k]
  }
}

/** Complex sums at some frequencies, of values that come in blocks. */
export class Sums {
  /** [frequency][block] */
  private readonly rows: Float64Array[][]

  constructor(
    frequencies: number,
    private readonly placement: Placement,
  ) {
    this.rows = Array.from({ length: frequencies }, () =>
      placement.blocks.map(({ size }) => new Float64Array(2 * size)),
    )
  }

  /** [re, im][value] */
  at(f: number, block: number): Float64Array {
    return this.rows[f][block]
  }

  /** Adds (re + i im) times the values. */
  add(f: number, [re, im]: Complex, blocks: Float64Array[]): void {
    blocks.forEach((values, block) => accumulate(this.rows[f][block], re, im, values))
  }

  addSums(f: number, other: Sums): void {
    this.rows[f].forEach((sums, block) => other.at(f, block).forEach((value, at) => (sums[at] += value)))
  }

  /** [frequency][re, im][value] */
  spread(): SpreadArray {
    return spreadRows(this.placement, 2 * this.rows.length, (row, block) => {
      const sums = this.rows[row >> 1][block]
      return row & 1 ? sums.subarray(sums.length / 2) : sums
    })
  }
}

/** How far a transform is from its limit at each frequency, relative to the result. */
export interface Review {
  /** If the run ended now. */
  now: number[]
  /** If it ended after `closingSteps` more. */
  closed: number[]
  closingSteps: number
  /** A later closing would be a longer one. */
  canGrow: boolean
}

/** The spectra of many values at a few frequencies, summed while the run goes on. */
export interface Spectra extends Resumable {
  readonly frequencies: number[]
  readonly clock: Clock
  /** Whole after `finish`. */
  readonly sums: Sums
  /** Takes a sample's blocks, with a few channels that stand for the result and are the same on every rank. */
  add(sample: number, values: Float64Array[], watched: ArrayLike<number>): void
  /** The same spectrum of a signal. */
  ofSignal(signal: Signal): Complex[]
  /** Errors under `target` need not be told apart. Those that come of watching the sums move count `caution` times. */
  review(target: number, caution: number): Review
  /** Called after each step, with the step at which the run will end at the latest. */
  prepareToEnd(step: number, lastStep: number): void
  /** The last samples are being weighted, so the run must go on to that step. */
  readonly isClosing: boolean
  /** Completes the sums, and gives the error that is left at each frequency. */
  finish(caution: number): number[]
}
