// A region's material, as one of the choices that the window offers.
import type { Fluid, FluidState, MaterialSpec } from '../../src-solver/case/schema'
import { rounded } from './starters'

/** Choices that are not in the table; no material's name starts with a colon. */
export const UNSET = ':unset'
export const CUSTOM = ':custom'
export const SOLID = ':solid'
const STATES: Record<string, FluidState> = {
  ':seawater': { fluid: 'seawater', temperature: 10, salinity: 35, depth: 0, ph: 8 },
  ':air': { fluid: 'air', temperature: 20, humidity: 50, pressure: 101_325 },
}
const LIKE_WATER: Fluid = { density: 1000, soundSpeed: 1500 }

export function choiceOf(own: MaterialSpec | undefined): string {
  if (typeof own !== 'object') return own ?? UNSET
  if ('fluid' in own) return `:${own.fluid}`
  return 'youngsModulus' in own || 'shearSpeed' in own || 'lossFactor' in own ? SOLID : CUSTOM
}

/** A custom material starts from the one that the region has `now`, or from the shear speed in its table. */
export function materialFor(
  choice: string,
  now: Fluid = LIKE_WATER,
  tabulatedShear?: number,
): MaterialSpec | undefined {
  if (choice === UNSET) return undefined
  if (Object.hasOwn(STATES, choice)) return { ...STATES[choice] }
  if (choice !== CUSTOM && choice !== SOLID) return choice
  const { density, soundSpeed, shearSpeed, attenuation, lossFactor } = now
  const fluid = {
    density: rounded(density, 6),
    soundSpeed: rounded(soundSpeed, 6),
    ...(attenuation && { attenuation: { ...attenuation } }),
  }
  if (choice === CUSTOM) return fluid
  const shear = shearSpeed ?? tabulatedShear ?? soundSpeed / 2
  return { ...fluid, shearSpeed: rounded(shear, 6), ...(lossFactor && { lossFactor }) }
}

/** In dB/m. Undefined without losses. */
export function lossAt({ attenuation, molecular = [] }: Fluid, frequency: number): number | undefined {
  if (!attenuation) return undefined
  const powerLaw = attenuation.dbPerMetre * (frequency / attenuation.frequency) ** attenuation.power
  const relaxations = molecular.map((own) => own.dbPerMetre / (1 + (own.frequency / frequency) ** 2))
  return relaxations.reduce((sum, loss) => sum + loss, powerLaw)
}
