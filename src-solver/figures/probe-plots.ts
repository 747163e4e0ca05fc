import {
  bandAround,
  bandInDecibels,
  decibels,
  FREQUENCY,
  largestMagnitude,
  TIME,
  type Comparison,
  type Curve,
  type Plot,
  type PlotTable,
  type Tables,
} from './plot'
import { plotOf, type Drawn } from './table-plot'

export type Part = 'total' | 'scattered' | 'both'

const SCATTERED = ':scattered'
/** How far below its peak a spectrum is drawn. */
const SPECTRUM_FLOOR = 1e-4
/** More would be unreadable; probes.csv has them all. */
const MOST_CURVES = 32

function isScattered(name: string, { columns }: PlotTable): boolean {
  return name.endsWith(SCATTERED) && columns.includes(name.slice(0, -SCATTERED.length), 1)
}

export function hasScattered(table: PlotTable | undefined): boolean {
  return table?.columns.some((name) => isScattered(name, table)) ?? false
}

function probeCurves(table: PlotTable, part: Part, errors?: PlotTable): Curve[] {
  const paired = hasScattered(table)
  const curves = table.columns.slice(1).map((name, index) => {
    const scattered = isScattered(name, table)
    const label = scattered ? `${name.slice(0, -SCATTERED.length)}, scattered` : name
    return { name: label, column: name, x: table.values[0], y: table.values[index + 1], colour: index, scattered }
  })
  return curves
    .filter(({ scattered }) => !paired || part === 'both' || scattered === (part === 'scattered'))
    .slice(0, MOST_CURVES)
    .map((curve) => ({ ...curve, band: errors && bandAround(curve.y, errors.values[curve.colour + 1]) }))
}

function inDecibels(curves: Curve[]): Curve[] {
  const floor = SPECTRUM_FLOOR * Math.max(...curves.map(({ y }) => largestMagnitude(y)))
  return curves.map((curve) => ({
    ...curve,
    column: `${curve.column}:db`,
    y: decibels(curve.y, floor),
    band: curve.band && bandInDecibels(curve.band, floor),
  }))
}

export function probePlot(tables: Tables, part: Part, other?: Comparison): Plot | undefined {
  const y = { name: 'Pressure', unit: 'Pa' }
  const curves: Drawn['curves'] = (table, errors) => probeCurves(table, part, errors)
  return plotOf(
    { name: 'Probes', table: 'probes', errors: 'probeErrors', x: TIME, y, curves, measure: 'amplitude', dense: true },
    tables,
    other,
  )
}

const SOLID_AXES = { velocity: { name: 'Velocity', unit: 'm/s' }, stress: { name: 'Stress', unit: 'Pa' } }
export type SolidQuantity = keyof typeof SOLID_AXES

export function solidProbePlot(tables: Tables, quantity: SolidQuantity, other?: Comparison): Plot | undefined {
  const pattern = new RegExp(`:${quantity}_([xyz]+)$`)
  const curves: Drawn['curves'] = ({ columns, values }) =>
    [...columns.entries()]
      .filter(([, column]) => pattern.test(column))
      .slice(0, MOST_CURVES)
      .map(([k, column], colour) => ({
        name: column.replace(pattern, ', $1'),
        column,
        x: values[0],
        y: values[k],
        colour,
      }))
  const y = SOLID_AXES[quantity]
  return plotOf(
    { name: y.name, table: 'solidProbes', x: TIME, y, curves, measure: 'amplitude', dense: true },
    tables,
    other,
  )
}

/** The largest pressure at each probe, in their order: the profile along a line or a ring of them. */
export function peakPlot(tables: Tables, other?: Comparison): Plot | undefined {
  const peaksIn = (table: PlotTable, scattered: boolean): [name: string, peak: number][] =>
    table.columns.flatMap((name, index): [string, number][] =>
      index && isScattered(name, table) === scattered ? [[name, largestMagnitude(table.values[index])]] : [],
    )
  const curves: Drawn['curves'] = (table) =>
    ['Total', 'Scattered']
      .map((name, colour) => {
        const y = peaksIn(table, colour === 1).map(([, peak]) => peak)
        return { name, column: `${name.toLowerCase()}_peak`, x: y.map((_, probe) => probe), y, colour }
      })
      .filter(({ y }) => y.length)
  const labels = tables.probes && peaksIn(tables.probes, false).map(([name]) => name)
  const x = { name: 'Probe', column: 'probe', labels, whole: true }
  const y = { name: 'Peak pressure', unit: 'Pa' }
  return plotOf({ name: 'Probe peaks', table: 'probes', x, y, curves, measure: 'amplitude' }, tables, other)
}

export function spectrumPlot(tables: Tables, part: Part, other?: Comparison): Plot | undefined {
  const y = { name: 'Level', unit: 'dB re 1 Pa/Hz' }
  const curves: Drawn['curves'] = (table, errors) => inDecibels(probeCurves(table, part, errors))
  return plotOf(
    { name: 'Spectra', table: 'spectra', errors: 'spectrumErrors', x: FREQUENCY, y, curves, dense: true },
    tables,
    other,
  )
}
