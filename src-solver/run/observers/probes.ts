import type { Solver } from '../../kernels/solver'
import type { Location } from '../../mesh/locate'
import { sumOver } from '../../ranks'
import { pressureOf } from '../../scheme/known/field'
import { probeWeights, valueWeights } from '../../scheme/probe'
import { addendsOf, termsOf, type Part } from '../field'
import type { Simulation } from '../simulation'

/** A column of probes.csv. */
export interface ProbeColumn {
  name: string
  probe: number
  part: Part
}

export interface Probes {
  /** Those after `time`. */
  columns: ProbeColumn[]
  read(time: number): number[]
}

/** With an incident wave each probe's two columns stand together. With sources alone, all the totals come first. */
function columnsOf({ model, drives }: Pick<Simulation, 'model' | 'drives'>): ProbeColumn[] {
  const totals = model.loaded.case.probes.map(({ name }, probe): ProbeColumn => ({ name, probe, part: 'total' }))
  const scattered = ({ name, probe }: ProbeColumn): ProbeColumn => ({
    name: `${name}:scattered`,
    probe,
    part: 'scattered',
  })
  if (drives.incident) return totals.flatMap((total) => [total, scattered(total)])
  if (!drives.list.some(({ free }) => free)) return totals
  const taken = new Set(totals.map(({ name }) => name))
  return [...totals, ...totals.map(scattered).filter(({ name }) => !taken.has(name))]
}

/** Gives a variable at a point, or zero if that is in another rank's cell. */
export function probeReader(
  solver: Solver,
  location: Location,
  weigh: typeof probeWeights,
): (variable: number) => number {
  const subdomain = solver.subdomainOf(location.cell)
  if (!subdomain) return () => 0
  const entries = [...weigh(subdomain.discretisation, location)].filter(([, weight]) => weight !== 0)
  const nodes = Int32Array.from(entries, ([node]) => node)
  const factors = Float64Array.from(entries, ([, weight]) => weight)
  return (variable) => subdomain.field.weightedSum(nodes, factors, variable)
}

export function placeProbes(observed: Pick<Simulation, 'model' | 'drives' | 'solver'>): Probes {
  const { model, solver, drives } = observed
  const weigh = model.rules.backgrounds ? probeWeights : valueWeights
  const readers = model.probes.map((location) => probeReader(solver, location, weigh))
  const columns = columnsOf(observed)
  const terms = columns.map(({ probe, part }) =>
    termsOf(addendsOf(drives.list, model.probes[probe].cell, part), model.loaded.case.probes[probe].position),
  )
  return {
    columns,
    read(time) {
      const stored = sumOver(
        solver.ranks,
        readers.map((read) => read(0)),
      )
      return columns.map(({ probe }, k) => stored[probe] + pressureOf(terms[k], time))
    },
  }
}
