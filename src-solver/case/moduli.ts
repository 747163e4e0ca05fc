import type { Fluid, Moduli, Solid } from './schema'

export const isSolid = (material: Fluid): material is Solid => Boolean(material.shearSpeed)

export type Speeds = Pick<Fluid, 'soundSpeed' | 'shearSpeed'>

/** That of its shortest waves. */
export const slowestSpeed = ({ soundSpeed, shearSpeed }: Speeds): number => shearSpeed || soundSpeed

export function speedsOf({ density, youngsModulus, poissonsRatio, ...losses }: Moduli): Solid {
  const shearSpeed = Math.sqrt(youngsModulus / (2 * (1 + poissonsRatio) * density))
  const soundSpeed = shearSpeed * Math.sqrt((1 - poissonsRatio) / (0.5 - poissonsRatio))
  return { density, soundSpeed, shearSpeed, ...losses }
}

export function moduliOf({ density, soundSpeed, shearSpeed, attenuation, lossFactor }: Solid): Moduli {
  const poissonsRatio = (soundSpeed ** 2 / 2 - shearSpeed ** 2) / (soundSpeed ** 2 - shearSpeed ** 2)
  const youngsModulus = 2 * density * shearSpeed ** 2 * (1 + poissonsRatio)
  return { density, youngsModulus, poissonsRatio, ...(attenuation ? { attenuation } : lossFactor && { lossFactor }) }
}
