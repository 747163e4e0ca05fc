// How far the curves of one run lie from those of another, in dB.
import { max } from 'd3-array'
import { largestMagnitude, rowAt, type Curve, type Plot } from './plot'
import { formatNumber } from './quantities'

/** Of a finely sampled curve, what lies further than this below its peak is not compared: nulls differ by any amount. */
const DEPTH_DECIBELS = 40
/** Equal traces would differ by minus infinity. */
const FLOOR_DECIBELS = -120
const DECIBELS_PER_DECADE = { power: 10, amplitude: 20 }

/** The curve at one of its own points or, if it is `dense`, by the cubic through the nearest four. NaN elsewhere. */
export function valueOn({ x, y }: Curve, at: number, dense: boolean = false): number {
  const row = rowAt(x, at + 1e-9 * Math.abs(at))
  if (Math.abs(x[row] - at) <= 1e-9 * Math.abs(at)) return y[row]
  if (!dense || row < 0 || row === x.length - 1 || x.length < 4) return NaN
  const rows = [0, 1, 2, 3].map((k) => Math.max(0, Math.min(x.length - 4, row - 1)) + k)
  const weight = (i: number): number => rows.reduce((w, j) => (j === i ? w : (w * (at - x[j])) / (x[i] - x[j])), 1)
  return rows.reduce((sum, i) => sum + weight(i) * y[i], 0)
}

function pairsIn({ curves }: Plot): [own: Curve, other: Curve][] {
  return curves.flatMap((own) =>
    curves.filter(({ against }) => against === own.name).map((other): [Curve, Curve] => [own, other]),
  )
}

function differenceOf(own: Curve, other: Curve, plot: Plot): number[] {
  const { dense } = plot
  const measure = own.measure ?? plot.measure
  const there = Array.from(own.x, (at) => valueOn(other, at, dense))
  const here = Array.from(own.y)
  if (measure === 'amplitude' && dense) {
    const peak = largestMagnitude(other.y)
    return here.map((value, row) => Math.max(FLOOR_DECIBELS, 20 * Math.log10(Math.abs(value - there[row]) / peak)))
  }
  const level = (value: number): number => (measure ? DECIBELS_PER_DECADE[measure] * Math.log10(value) : value)
  const [ownLevels, otherLevels] = [here, there].map((values) => {
    const levels = values.map(level)
    const least = dense ? (max(levels) ?? -Infinity) - DEPTH_DECIBELS : -Infinity
    return levels.map((value) => (value > least ? value : NaN))
  })
  return ownLevels.map((value, row) => value - otherLevels[row])
}

/** This run less the other, and the upshot in words. There is no plot if their curves share no point. */
export function differencePlot(plot: Plot): { plot?: Plot; upshot: string } {
  const pairs = pairsIn(plot)
  const curves = pairs
    .map(([own, other]): Curve => {
      const { name, column = name, x, colour } = own
      return { name, column: `${column}:difference_db`, x, y: differenceOf(own, other, plot), colour }
    })
    .filter(({ y }) => Array.from(y).some(Number.isFinite))
  if (!curves.length) return { upshot: 'the two have no point of this plot in common' }

  const traces = plot.measure === 'amplitude' && plot.dense
  const y = traces
    ? { name: 'Difference', unit: 'dB re the other’s peak' }
    : { name: 'This run less the other', unit: 'dB' }
  const gaps = traces
    ? pairs.map(([own, other]) => 20 * Math.log10(largestMagnitude(own.y) / largestMagnitude(other.y)))
    : curves.map((curve) => largestMagnitude(curve.y))
  const upshot = `${traces ? 'the peaks' : 'the curves'} differ by up to ${formatNumber(largestMagnitude(gaps), 3)} dB`
  return { plot: { name: `${plot.name}, difference`, x: plot.x, y, curves }, upshot }
}
