// The tables of a run that is going on.
import type { PlotTable, Tables } from '../../src-solver/figures/plot'
import type { Sample } from '../../src-solver/hosts/protocol'

/** Live plots rest for this long, and for this many times what they took to draw, to spare the solver's processor. */
const REST = { milliseconds: 400, times: 6, longest: 10_000 }

/** A resumed run carries on its `earlier` tables. */
export function growingTables(probeColumns: string[], earlier: Tables): Tables {
  const growing = (columns: string[], old?: PlotTable): PlotTable => ({
    columns,
    values: columns.map((_, column) => Array.from(old?.values[column] ?? [])),
  })
  return {
    probes: growing(['time', ...probeColumns], earlier.probes),
    energy: growing(['time', 'energy'], earlier.energy),
  }
}

/** The rows after a checkpoint go as they are replaced. */
function addRow(table: PlotTable | undefined, row: number[]): void {
  const columns = (table?.values ?? []) as number[][]
  while ((columns[0]?.at(-1) ?? -Infinity) >= row[0]) for (const column of columns) column.pop()
  columns.forEach((column, index) => column.push(row[index]))
}

export function addSamples(tables: Tables, samples: Sample[]): void {
  for (const { time, energy, probes } of samples) {
    addRow(tables.probes, [time, ...probes])
    addRow(tables.energy, [time, energy])
  }
}

/** Makes a `redraw` do nothing while the plots rest, unless it is urgent. */
export function paced(redraw: () => void): (urgent: boolean) => void {
  let next = 0
  return (urgent) => {
    const started = performance.now()
    if (!urgent && started < next) return
    next = Infinity
    redraw()
    requestAnimationFrame(() => {
      const now = performance.now()
      next = now + Math.min(REST.longest, REST.milliseconds + REST.times * (now - started))
    })
  }
}
