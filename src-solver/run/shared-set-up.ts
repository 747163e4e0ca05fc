import { isDeepStrictEqual } from 'node:util'
import type { LoadedCase } from '../case/load'
import type { GivenCase } from '../case/schema'
import { settle } from '../model/automatic/settle'
import { buildModel } from '../model/model'
import { RULES } from '../model/rules'
import { prepare, prepareAgain, type SetUpOptions, type Simulation } from './simulation'

/** Cases with the same key differ only in where the wave comes from and where the far field is wanted. */
export function setUpKey({ case: spec, folder }: LoadedCase<GivenCase>): string {
  const incident = spec.incident && { ...spec.incident, direction: undefined }
  const farField = spec.farField && { ...spec.farField, directions: undefined }
  return JSON.stringify([folder, { ...spec, incident, farField }])
}

/**
 * Keeps the latest run's mesh, discretisation, solver and step for the next run that has the same. The runs must
 * follow one another, and their input files must not change.
 */
export class SharedSetUp {
  private latest?: { key: string; simulation: Simulation }

  async prepare(given: LoadedCase<GivenCase>, threads: number | undefined, options: SetUpOptions): Promise<Simulation> {
    const { rules = RULES, earlier } = options
    const key = JSON.stringify([setUpKey(given), rules, threads, earlier])
    const mesh = this.latest?.key === key ? this.latest.simulation.model.mesh : undefined
    const choice = mesh ? this.latest?.simulation.chosen : earlier
    const model = mesh && buildModel(settle(given, rules, mesh, choice).loaded, mesh, rules)
    // Which walls scatter may depend on the direction, and the PML on those. Two solvers need not fit in memory.
    if (!model || !isDeepStrictEqual(model.medium, this.latest?.simulation.model.medium)) this.latest = undefined
    const simulation = await (model && this.latest
      ? prepareAgain(this.latest.simulation, model)
      : prepare(given, threads, mesh, { ...options, earlier: choice }))
    this.latest = { key, simulation }
    return simulation
  }
}
