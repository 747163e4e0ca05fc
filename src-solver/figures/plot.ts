import { bisectRight } from 'd3-array'
import type { Case } from '../case/schema'

export interface PlotTable {
  columns: string[]
  values: ArrayLike<number>[]
}

export type Tables = Partial<
  Record<
    | 'probes'
    | 'energy'
    | 'farField'
    | 'pattern'
    | 'crossSection'
    | 'ports'
    | 'solidProbes'
    | 'spectra'
    | `${'probe' | 'spectrum' | 'farField'}Errors`,
    PlotTable
  >
>

/** A run: its case, and what it found. */
export interface Solved {
  case: Case
  tables: Tables
}

export type Comparison = Solved & { name: string }

export interface Axis {
  name: string
  /** Its heading in a CSV file, if not its name. */
  column?: string
  unit?: string
  log?: boolean
  /** Ticks only at whole numbers. */
  whole?: boolean
  ticks?: { min: number; max: number; interval: number }
  /** Names for the positions 0, 1, 2 and so on. */
  labels?: string[]
}

/** The range in which each true value is estimated to lie. */
export interface Band {
  low: ArrayLike<number>
  high: ArrayLike<number>
}

export interface Curve {
  name: string
  /** Its heading in a CSV file, if not its name. */
  column?: string
  /** Of another run's curve: the name of the one that it is compared with. */
  against?: string
  x: ArrayLike<number>
  y: ArrayLike<number>
  band?: Band
  /** Where it is not that of the plot. */
  measure?: Plot['measure']
  /** Curves with one index share a colour. */
  colour: number
  /** `dots` and `rings` are unconnected points; `rings` and `reference` are for figures from elsewhere. */
  style?: 'solid' | 'dotted' | 'dots' | 'rings' | 'reference'
}

/** Levels on a grid, as values[row][column]. */
export interface Grid {
  columns: number[]
  rows: number[]
  values: number[][]
  level: Axis
}

/** Where a viewer stands, in degrees: round the z axis from x, and above the xy plane. */
export interface Bearing {
  azimuth: number
  elevation: number
}

/** A plot, in SI units, before any thought of how it is drawn. In a polar one x is the angle in degrees. */
export interface Plot {
  name: string
  x: Axis
  y: Axis
  curves: Curve[]
  polar?: boolean
  /** Names a lone curve too. */
  legend?: boolean
  /** A vertical line, with the range beyond it shaded if that is out of bounds. */
  mark?: { x: number; label: string; shadeBeyond?: boolean }
  /** Drawn in colour in place of curves, with its columns along x and its rows along y. */
  grid?: Grid
  /** Draws the grid as a lobed surface seen from here: x is then the azimuth, and y the angle from the z axis. */
  solid?: Bearing & { incident?: number[] }
  /** How a difference from another run is put in dB, unless y is in dB already. */
  measure?: 'power' | 'amplitude'
  /** The curves are so finely sampled that they can be read between their points. */
  dense?: boolean
}

export const TIME: Axis = { name: 'Time', column: 'time', unit: 's' }
export const FREQUENCY: Axis = { name: 'Frequency', column: 'frequency', unit: 'Hz' }

/** The last row of a rising list that is not beyond `wanted`, or -1. */
export const rowAt = (rising: ArrayLike<number>, wanted: number): number => bisectRight(rising, wanted) - 1

export function column(table: PlotTable, name: string): ArrayLike<number> {
  return table.values[table.columns.indexOf(name)] ?? []
}

export function bandAround(values: ArrayLike<number>, errors: ArrayLike<number>): Band {
  const edge = (sign: number): Float64Array => Float64Array.from(values, (value, row) => value + sign * errors[row])
  return { low: edge(-1), high: edge(1) }
}

/** Magnitudes as levels, which go no lower than that of `floor`. */
export function decibels(values: ArrayLike<number>, floor: number): Float64Array {
  return Float64Array.from(values, (value) => 20 * Math.log10(Math.max(value, floor)))
}

export function bandInDecibels({ low, high }: Band, floor: number): Band {
  return { low: decibels(low, floor), high: decibels(high, floor) }
}

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0
  for (let i = 0; i < values.length; i++)
    if (Math.abs(values[i]) > largest && Number.isFinite(values[i])) largest = Math.abs(values[i])
  return largest
}

/** The lowest and highest of each stretch of rows, so that no peak is lost. */
function extremeRows(y: ArrayLike<number>, from: number, to: number, most: number): number[] {
  if (to - from <= most) return Array.from({ length: to - from }, (_, row) => from + row)
  const stretch = Math.ceil((2 * (to - from)) / most)
  const rows = new Set([from])
  for (let first = from; first < to; first += stretch) {
    let [low, high] = [first, first]
    for (let row = first; row < Math.min(to, first + stretch); row++) {
      if (y[row] < y[low]) low = row
      if (y[row] > y[high]) high = row
    }
    rows.add(Math.min(low, high)).add(Math.max(low, high))
  }
  return [...rows.add(to - 1)]
}

/** The rows to draw of a curve with rising x: about `most` within the range that is in view, and a few outside it. */
export function thinnedRows(
  { x, y }: Pick<Curve, 'x' | 'y'>,
  most: number,
  [low, high] = [-Infinity, Infinity],
): number[] {
  let [from, to] = [0, y.length]
  while (from < to && x[from + 1] < low) from++
  while (to > from && x[to - 2] > high) to--
  return [
    ...extremeRows(y, 0, from, most / 10),
    ...extremeRows(y, from, to, most),
    ...extremeRows(y, to, y.length, most / 10),
  ]
}
