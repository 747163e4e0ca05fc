import { nearestFrequency, ownFrequency } from '../case/signals/centre'
import type { Case } from '../case/schema'
import {
  bandOf,
  farFieldOf,
  indexOfDirection,
  isBackscatter,
  overAngle,
  overFrequency,
  type FarField,
  type Section,
} from './far-field'
import { column, FREQUENCY, type Axis, type Comparison, type Curve, type Plot, type Solved } from './plot'
import { formatQuantity } from './quantities'
import { overlaid } from './table-plot'

const FEW_FREQUENCIES = 12
const ANGLE: Axis = {
  name: 'Angle from the incident direction',
  column: 'angle',
  unit: '°',
  ticks: { min: 0, max: 360, interval: 45 },
}

/** Round the body at the frequency of this index, or else over frequency in the direction of this index. */
export interface Cut {
  polar: boolean
  index: number
}

/** A duct has what its ports find instead. Without an incident wave, the level is per unit of the drive. */
export function strengthAxis({ incident, ports }: Case): Axis {
  if (ports?.outlet) return { name: 'Transmission loss', column: 'transmission_loss', unit: 'dB' }
  if (ports) return { name: 'Absorption', column: 'absorption' }
  const column = 'target_strength'
  if (!incident) return { name: 'Far-field level', column, unit: 'dB' }
  return { name: 'Target strength', column, unit: incident.direction.length === 2 ? 'dB re 1 m' : 'dB re 1 m²' }
}

export const usualFrequency = (frequencies: number[], spec: Case): number =>
  nearestFrequency(frequencies, ownFrequency(spec))

export function sectionOf(table: FarField, { polar, index }: Cut, { incident }: Case): Section {
  return polar ? overAngle(table, index, incident?.direction) : overFrequency(table, index)
}

function curveOf(table: FarField, points: Section): Curve {
  const y = points.map(({ frequency, direction }) => table.strength(frequency, direction))
  return {
    name: 'Computed',
    column: 'target_strength',
    x: points.map(({ x }) => x),
    y,
    band: bandOf(table, points),
    colour: 0,
  }
}

/** Backscatter is compared with backscatter, from whichever side the other wave came. */
function matchingIndex(own: FarField, other: FarField, { polar, index }: Cut, cases: Case[]): number {
  if (polar) return nearestFrequency(other.frequencies, own.frequencies[index])
  const [here, there] = cases.map(({ incident }) => incident?.direction)
  if (!isBackscatter(own.directions[index], here)) return indexOfDirection(other, own.directions[index])
  return other.directions.findIndex((direction) => isBackscatter(direction, there))
}

/** The compared run's curve in the same direction, or at its nearest frequency, which the name then gives. */
function comparedCurves(own: FarField, cut: Cut, spec: Case, compared?: Comparison): Curve[] {
  const other = farFieldOf(compared?.tables.farField)
  if (!compared || !other) return []
  const index = matchingIndex(own, other, cut, [spec, compared.case])
  if (index < 0) return []
  const [curve] = overlaid(
    [{ ...curveOf(other, sectionOf(other, { ...cut, index }, compared.case)), colour: 1 }],
    compared,
  )
  return [
    cut.polar ? { ...curve, name: `${formatQuantity(other.frequencies[index], 'Hz', 4)} (${compared.name})` } : curve,
  ]
}

export function farFieldPlot(table: FarField, spec: Case, cut: Cut, exact?: Curve, compared?: Comparison): Plot {
  const own = curveOf(table, sectionOf(table, cut, spec))
  // Straight lines between a few frequencies would hide what the exact curve does there.
  if (exact && own.y.length <= FEW_FREQUENCIES) own.style = 'dots'
  const angle = spec.incident ? ANGLE : { ...ANGLE, name: 'Angle from the x axis' }
  const y = strengthAxis(spec)
  return {
    name: cut.polar ? 'Far field' : 'Target strength',
    x: cut.polar ? angle : FREQUENCY,
    y: cut.polar ? { ...y, name: `${y.name} at ${formatQuantity(table.frequencies[cut.index], 'Hz', 4)}` } : y,
    curves: [own, ...(exact ? [exact] : []), ...comparedCurves(table, cut, spec, compared)],
  }
}

export const asPolar = (plot: Plot): Plot => ({ ...plot, name: 'Polar pattern', polar: true, legend: false })

export const patternFrequencies = ({ tables: { pattern } }: Solved): number[] =>
  pattern ? [...new Set(Array.from(column(pattern, 'frequency')))] : []

/** pattern.csv at one of its frequencies. Its rows run by the polar angle and then by the azimuth. */
export function patternPlot(
  { tables: { pattern }, case: spec }: Solved,
  frequency: number,
  from = { azimuth: -65, elevation: 24 },
): Plot | undefined {
  if (!pattern) return undefined
  const frequencies = column(pattern, 'frequency')
  const [polar, azimuth, strengths] = ['polar', 'azimuth', 'target_strength'].map((name) =>
    Array.from(column(pattern, name)).filter((_, row) => frequencies[row] === frequency),
  )
  const [rows, columns] = [[...new Set(polar)], [...new Set(azimuth)]]
  const values = rows.map((_, row) => strengths.slice(row * columns.length, (row + 1) * columns.length))
  const level = strengthAxis(spec)
  return {
    name: '3D pattern',
    x: { name: 'Azimuth', column: 'azimuth', unit: '°' },
    y: { name: 'Polar angle', column: 'polar', unit: '°' },
    curves: [],
    grid: {
      columns,
      rows,
      values,
      level: { ...level, name: `${level.name} at ${formatQuantity(frequency, 'Hz', 4)}` },
    },
    solid: { ...from, incident: spec.incident?.direction },
  }
}
