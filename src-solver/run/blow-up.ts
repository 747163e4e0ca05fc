import { RunError } from '../errors'
import type { Simulation } from './simulation'
import type { CheckReport } from './types'

/** A stable field stays well within this many times the bound that its forcing sets. */
const BLOW_UP = 100
/**
 * No bound is proved for the PML's energy, so it counts for less. Only noise put inside the PML was seen to swell;
 * whatever came from the user's cells stayed under the forcing's bound.
 */
const PML_ALLOWANCE = 100

/** The energy in the user's cells after a step, unless the field has blown up. */
export function checkedEnergy(
  { solver, timeline, stable }: Simulation,
  { limitingElement: { tag, region } }: CheckReport,
  step: number,
  time: number,
): number {
  const energy = solver.energy()
  const norm = Math.sqrt(2 * energy.inside + (2 * energy.all) / PML_ALLOWANCE)
  if (norm <= BLOW_UP * solver.driveIntegral && norm < Infinity) return energy.inside
  const cause =
    timeline.timeStep > stable.timeStep
      ? `time.step is above the stable step of ${stable.timeStep.toPrecision(3)} s, which element ${tag} in "${region}" sets. Lower it or leave it out.`
      : `Try a time.step below ${timeline.timeStep.toPrecision(3)} s, a smaller amplitude, or "absorbing" in place of "open".`
  throw new RunError(
    `the field blew up at step ${step}, t = ${time.toPrecision(4)} s: it holds more energy than was put in. ${cause}`,
  )
}
