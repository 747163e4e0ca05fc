import { column, FREQUENCY, TIME, type Comparison, type Plot, type PlotTable, type Tables } from './plot'
import { plotOf, type Drawn } from './table-plot'

const firstColumn = (name: string) => (table: PlotTable) => [
  { name, column: table.columns[1], x: table.values[0], y: table.values[1], colour: 0 },
]

export function energyPlot(tables: Tables, dimension: number, log: boolean, other?: Comparison): Plot | undefined {
  const y = { name: 'Energy', unit: dimension === 2 ? 'J/m' : 'J', log }
  return plotOf(
    { name: 'Energy', table: 'energy', x: TIME, y, curves: firstColumn('Energy'), measure: 'power', dense: true },
    tables,
    other,
  )
}

export function crossSectionPlot(tables: Tables, dimension: number, other?: Comparison): Plot | undefined {
  const y = { name: 'Cross-section', unit: dimension === 2 ? 'm' : 'm²' }
  const curves = firstColumn('Scattering cross-section')
  return plotOf(
    { name: 'Cross-section', table: 'crossSection', x: FREQUENCY, y, curves, measure: 'power' },
    tables,
    other,
  )
}

export function transmissionPlot(tables: Tables, other?: Comparison): Plot | undefined {
  const heading = 'transmission_loss'
  if (!tables.ports?.columns.includes(heading)) return undefined
  const y = { name: 'Transmission loss', unit: 'dB' }
  const curves: Drawn['curves'] = (table) =>
    table.columns.includes(heading)
      ? [{ name: y.name, column: heading, x: table.values[0], y: column(table, heading), colour: 0 }]
      : []
  return plotOf({ name: y.name, table: 'ports', x: FREQUENCY, y, curves }, tables, other)
}

/** At the inlet: the size of the reflection, and the share of the power that does not come back. */
export function reflectionPlot(tables: Tables, other?: Comparison): Plot | undefined {
  const curves: Drawn['curves'] = ({ values: [x, re, im] }) => {
    const sizes = Float64Array.from(x, (_, row) => Math.hypot(re[row], im[row]))
    return [
      { name: 'Reflection |R|', column: 'reflection', x, y: sizes, colour: 0 },
      {
        name: 'Absorption 1 − |R|²',
        column: 'absorption',
        x,
        y: sizes.map((size) => 1 - size ** 2),
        colour: 1,
        measure: 'power',
      },
    ]
  }
  const y = { name: 'At the inlet' }
  return plotOf({ name: 'Reflection', table: 'ports', x: FREQUENCY, y, curves, measure: 'amplitude' }, tables, other)
}
