import { isElastic } from '../../equations/elasticity'
import { sumOver } from '../../ranks'
import { probeWeights } from '../../scheme/probe'
import type { Observed } from '../simulation'
import { stressNames, stressReader } from '../solid-field'
import { probeReader } from './probes'

export interface SolidProbes {
  /** Those of solid-probes.csv after `time`. There are none unless a probe lies in a solid. */
  columns: string[]
  read(): number[]
}

/** The velocity and the stress at each probe in a solid. No solid stores the field less an exact one. */
export function placeSolidProbes({ model, solver }: Pick<Observed, 'model' | 'solver'>): SolidProbes {
  const { discretisation, ranks } = solver
  const { dimension } = model.mesh
  const quantities = [
    ...['x', 'y', 'z'].slice(0, dimension).map((axis) => `velocity_${axis}`),
    ...stressNames(dimension),
  ]
  const probes = model.probes.flatMap((location, probe) => {
    const material = discretisation.materials[location.cell]
    if (!isElastic(material.equation)) return []
    const { efforts, flows } = material.equation
    const valueOf = probeReader(solver, location, probeWeights)
    const stresses = stressNames(dimension).map((name) => stressReader(material, dimension, name))
    const read = (): number[] => {
      const state = [...efforts, ...flows].map((_, variable) => valueOf(variable))
      return [...state.slice(efforts.length), ...stresses.map((stressOf) => stressOf(state, 0))]
    }
    return { name: model.loaded.case.probes[probe].name, read }
  })
  return {
    columns: probes.flatMap(({ name }) => quantities.map((quantity) => `${name}:${quantity}`)),
    read: () =>
      sumOver(
        ranks,
        probes.flatMap(({ read }) => read()),
      ),
  }
}
