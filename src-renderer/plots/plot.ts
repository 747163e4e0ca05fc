export interface PlotTable {
  columns: string[]
  values: ArrayLike<number>[]
}

export interface Axis {
  name: string
  unit?: string
  log?: boolean
  /** Ticks only at whole numbers. */
  whole?: boolean
  ticks?: { min: number; max: number; interval: number }
  /** Names for the positions 0, 1, 2 and so on. */
  labels?: string[]
}

export interface Curve {
  name: string
  x: ArrayLike<number>
  y: ArrayLike<number>
  /** Curves with one index share a colour. */
  colour: number
  /** `dots` and `rings` are unconnected points; `rings` and `reference` are for figures from elsewhere. */
  style?: 'solid' | 'dotted' | 'dots' | 'rings' | 'reference'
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
  /** What "export as CSV" writes. */
  table?: { columns: string[]; values: ArrayLike<number | string>[] }
}

export const TIME: Axis = { name: 'Time', unit: 's' }
export const FREQUENCY: Axis = { name: 'Frequency', unit: 'Hz' }

export function column(table: PlotTable, name: string): ArrayLike<number> {
  return table.values[table.columns.indexOf(name)] ?? []
}

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0
  for (let i = 0; i < values.length; i++)
    if (Math.abs(values[i]) > largest && Number.isFinite(values[i])) largest = Math.abs(values[i])
  return largest
}

/** The rows to draw of a long curve: the lowest and highest of each stretch, so that no peak is lost. */
export function thinnedRows(y: ArrayLike<number>, most: number): number[] {
  if (y.length <= most) return Array.from(y, (_, row) => row)
  const stretch = Math.ceil((2 * y.length) / most)
  const rows = new Set([0])
  for (let first = 0; first < y.length; first += stretch) {
    let [low, high] = [first, first]
    for (let row = first; row < Math.min(y.length, first + stretch); row++) {
      if (y[row] < y[low]) low = row
      if (y[row] > y[high]) high = row
    }
    rows.add(Math.min(low, high)).add(Math.max(low, high))
  }
  return [...rows.add(y.length - 1)]
}
