import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Case } from '../case/schema'
import { TABLE_FILES, type Results } from '../output/results'
import type { EstimatedError } from '../output/summary'
import { writeTable, type Table } from '../output/table'
import { readSnapshot } from '../output/vtk/read'
import { compareFarFields } from './far-field'
import { compareMaps } from './maps'
import { comparePorts } from './ports'
import type { SecondSolve } from './second-solve'
import { compareSolidProbes } from './solids'
import { compareTraces, onTimesOf, spectrumErrors } from './traces'

export type Solved = Results & { folder: string }

/** A probe's scattered trace has the same absolute error as its total, so this gives it relative to that. */
function againstTotals(errors: Record<string, number>, { probes }: Case): Record<string, number> {
  const totalOf = (column: string): string =>
    probes.some(({ name }) => name === column) ? column : column.replace(/:scattered$/, '')
  return Object.fromEntries(Object.keys(errors).map((column) => [column, errors[totalOf(column)]]))
}

/** Writes the error of every value into tables beside the first solve's, and returns the figures for its summary. */
export function compare(first: Solved, second: Solved, plan: SecondSolve): EstimatedError {
  const { factor, countsTail, freeField, notes } = plan
  const write = (name: string, { columns, rows }: Table): void => writeTable(join(first.folder, name), columns, rows)
  const figures: Omit<EstimatedError, 'secondSolve' | 'notes'> = { farField: undefined, probes: {} }

  if (first.case.probes.length && first.probes && second.probes) {
    const end = countsTail ? second.probes.rows[second.probes.rows.length - 1][0] : -Infinity
    const traces = onTimesOf(first.probes, second.probes, end)
    const { probes, table } = compareTraces(first.probes, traces, factor)
    figures.probes = freeField ? againstTotals(probes, first.case) : probes
    write(TABLE_FILES.probeErrors, table)
    if (first.spectra) write(TABLE_FILES.spectrumErrors, spectrumErrors(first.spectra, first.probes, traces, factor))
  }
  if (first.solidProbes && second.solidProbes)
    Object.assign(figures.probes, compareSolidProbes(first.solidProbes, second.solidProbes, factor))
  if (first.farField && second.farField) {
    const { table, ...farField } = compareFarFields(first.farField, second.farField, factor)
    Object.assign(figures, farField)
    write(TABLE_FILES.farFieldErrors, table)
  }
  if (first.ports && second.ports) figures.ports = comparePorts(first.ports, second.ports, factor)
  const maps = [first, second].map(({ folder }) => join(folder, 'maps.vtu'))
  // Another release may have given a built-in body other cells.
  const sameCells = first.summary.elements === second.summary.elements
  if (sameCells && maps.every(existsSync))
    figures.maps = compareMaps(readSnapshot(maps[0]), readSnapshot(maps[1]), factor)

  const { degree, precision } = second.case.method
  const { nodes, steps, seconds } = second.summary
  const secondSolve = { degree, precision, nodes, steps, seconds: seconds.setup + seconds.stepping + seconds.output }
  return { ...figures, secondSolve, notes }
}
