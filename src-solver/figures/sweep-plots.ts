import { strengthAxis, usualFrequency } from './far-field-plots'
import { traceLabel } from './labels'
import { FREQUENCY, type Curve, type Plot } from './plot'
import { formatQuantity } from './quantities'
import {
  describeSwept,
  findingsOf,
  frequenciesIn,
  rowsAlong,
  signalAxis,
  type Finding,
  type Swept,
} from './sweep-table'
import { meanStrength, tiltWeights, type Tilt } from './tilt'

/** In place of a frequency: that of each run's own signal. */
export const OWN_FREQUENCY = 0
const LEAST_COVERED = 0.95
/** More would be unreadable; the map has them all. */
const MOST_CURVES = 32

/** The plots of one sweep. */
export class SweepPlots {
  readonly frequencies: number[]
  /** The index of the incidence angle among the axes, or -1. */
  readonly angleAxis: number
  private readonly findings: Finding[]

  constructor(private readonly swept: Swept) {
    this.findings = findingsOf(swept)
    this.frequencies = frequenciesIn(this.findings)
    this.angleAxis = swept.axes.findIndex(({ key }) => key === 'angle')
  }

  get usualFrequency(): number {
    const frequency = this.frequencies[usualFrequency(this.frequencies, this.swept.case)]
    const shared = this.findings.every(({ strengths }) => strengths.has(frequency))
    return signalAxis(this.swept) < 0 && shared ? frequency : OWN_FREQUENCY
  }

  /** About broadside, if the sweep reaches it. */
  get usualTilt(): Tilt {
    const angles = (this.swept.axes[this.angleAxis]?.values ?? [0]) as number[]
    const [low, high] = [Math.min(...angles), Math.max(...angles)]
    return { mean: low < 90 && high > 90 ? 90 : (low + high) / 2, deviation: 10 }
  }

  /** The names of the maps: one for each combination of the other axes. */
  get mapNames(): string[] {
    return this.along(Math.max(0, this.angleAxis)).rows.map(({ name }) => name)
  }

  /** Target strength at one frequency against the values of one axis. */
  strengths(frequency: number, axis: number = 0): Plot {
    const { x, rows } = this.along(axis)
    const at = frequency === OWN_FREQUENCY ? 'each signal’s frequency' : formatQuantity(frequency, 'Hz', 4)
    const curves = rows.map((row, colour): Curve => {
      const y = row.findings.map(({ strengths, ownStrength }) =>
        frequency === OWN_FREQUENCY ? ownStrength : (strengths.get(frequency) ?? NaN),
      )
      return {
        name: row.name || at,
        column: [strengthAxis(this.swept.case).column, row.name].filter(Boolean).join(', '),
        x: row.x,
        y,
        colour,
      }
    })
    const y = strengthAxis(this.swept.case)
    return { name: 'Sweep', x, y: { ...y, name: `${y.name} at ${at}` }, curves }
  }

  /** One curve for each run. */
  overFrequency(): Plot {
    const y = strengthAxis(this.swept.case)
    const curves = this.findings.slice(0, MOST_CURVES).map((finding, colour): Curve => {
      const name = describeSwept(this.swept.axes, finding.values)
      const x = frequenciesIn([finding])
      return { name, x, y: x.map((frequency) => finding.strengths.get(frequency) ?? NaN), colour }
    })
    return { name: 'Sweep, over frequency', x: FREQUENCY, y, legend: true, curves }
  }

  polar(frequency: number): Plot {
    const plot = this.strengths(frequency, this.angleAxis)
    return { ...plot, name: 'Sweep, polar', polar: true }
  }

  peaks(axis: number = 0): Plot {
    const { x, rows } = this.along(axis)
    const traces = [...(this.findings[0]?.peaks.keys() ?? [])]
    const curves = rows.flatMap(({ name, x, findings }) =>
      traces.map((trace) => ({
        name: [traceLabel(trace), name].filter(Boolean).join(', '),
        column: [`${trace}:peak`, name].filter(Boolean).join(', '),
        x,
        y: findings.map(({ peaks }) => peaks.get(trace) ?? NaN),
      })),
    )
    const y = { name: 'Peak pressure', unit: 'Pa' }
    return { name: 'Sweep, peaks', x, y, legend: true, curves: curves.map((curve, colour) => ({ ...curve, colour })) }
  }

  /** Target strength over the angle, or else the first axis, and the frequency. */
  map(index: number): Plot {
    const { x, rows } = this.along(Math.max(0, this.angleAxis))
    const { x: columns, findings } = rows[index] ?? rows[0]
    const frequencies = frequenciesIn(findings)
    const values = frequencies.map((frequency) => findings.map(({ strengths }) => strengths.get(frequency) ?? NaN))
    const grid = { columns, rows: frequencies, values, level: strengthAxis(this.swept.case) }
    return { name: 'Sweep, map', x, y: FREQUENCY, curves: [], grid }
  }

  /** The mean target strength against frequency, and why it may mislead. */
  mean(tilt: Tilt): { plot: Plot; doubts: string[] } {
    const doubts = new Set<string>()
    const curves = this.along(this.angleAxis).rows.map(({ name, x: angles, findings }, colour): Curve => {
      const { weights, covered } = tiltWeights(angles, tilt)
      const percent = Math.floor(100 * covered)
      if (covered < LEAST_COVERED)
        doubts.add(`The sweep covers ${percent}% of this distribution, and the mean is over that part.`)
      if (weights.filter((weight) => weight > 0.01).length < 5)
        doubts.add('Few angles lie within this distribution. Sweep in finer steps.')
      const x = frequenciesIn(findings)
      const y = x.map((frequency) =>
        meanStrength(
          findings.map(({ strengths }) => strengths.get(frequency) ?? NaN),
          weights,
        ),
      )
      return { name: name || 'Mean', column: ['mean_target_strength', name].filter(Boolean).join(', '), x, y, colour }
    })
    const y = { ...strengthAxis(this.swept.case), name: `Mean target strength over ${tilt.mean}° ± ${tilt.deviation}°` }
    return { plot: { name: 'Sweep, mean', x: FREQUENCY, y, curves }, doubts: [...doubts] }
  }

  private along(axis: number): ReturnType<typeof rowsAlong> {
    return rowsAlong(this.swept, this.findings, axis)
  }
}
