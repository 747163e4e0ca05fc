import type { Comparison, Curve, Plot, PlotTable, Tables } from './plot'

/** A plot of one of a run's tables. */
export interface Drawn extends Omit<Plot, 'curves'> {
  table: keyof Tables
  errors?: keyof Tables
  curves(table: PlotTable, errors?: PlotTable): Curve[]
}

export function overlaid(curves: Curve[], { name }: Comparison): Curve[] {
  return curves.map((curve) => ({
    ...curve,
    name: `${curve.name} (${name})`,
    column: `${curve.column ?? curve.name} (${name})`,
    against: curve.name,
    style: 'dotted',
  }))
}

/** With the same curves of an `other` run laid over it. Undefined if the run has no such table. */
export function plotOf(
  { table, errors, curves, ...plot }: Drawn,
  tables: Tables,
  other?: Comparison,
): Plot | undefined {
  const [own, compared] = [tables[table], other?.tables[table]]
  if (!own || own.columns.length < 2) return undefined
  return {
    ...plot,
    curves: [...curves(own, errors && tables[errors]), ...(other && compared ? overlaid(curves(compared), other) : [])],
  }
}
