/**
 * A wetted solid guides waves that are slower than sound in the fluid. They lose little, and so make narrow resonances
 * that are only as right as their speed. The cells on both sides of the surface must carry them.
 */
import { min, range, sum } from 'd3-array'
import type { Fluid, Solid } from '../case/schema'
import { largestWithin } from './automatic/error-model'

export interface WettedSolid {
  solid: Solid
  /** One for each wetted side. */
  fluids: Fluid[]
  thickness: number
}

/** Above this share of the sound speed a wave reaches far into the fluid, and soon leaves a curved surface. */
const TRAPPED = 0.9
/** Cells are made for this share of a trapped wave's speed, as it runs round many times. */
const MARGIN = 0.75
/** Parts of the band in which a round body's resonances are looked for. */
const LINES = 50

/** Kirchhoff's plate without a fluid's load: c² = ω t c_plate / √12. */
export function bendingSpeed({ soundSpeed, shearSpeed }: Solid, thickness: number, frequency: number): number {
  const plateSpeed = 2 * shearSpeed * Math.sqrt(1 - (shearSpeed / soundSpeed) ** 2)
  return Math.sqrt((2 * Math.PI * frequency * thickness * plateSpeed) / Math.sqrt(12))
}

/** How fast a wave of this speed fades away from the surface, over its wavenumber. */
const fading = (speed: number, bulkSpeed: number): number => Math.sqrt(1 - (speed / bulkSpeed) ** 2)

/** Rayleigh's equation with a fluid's load. */
export function scholteSpeed({ density, soundSpeed, shearSpeed }: Solid, fluid: Fluid): number {
  const excess = (speed: number): number => {
    const square = (speed / shearSpeed) ** 2
    const load = ((fluid.density / density) * square ** 2) / fading(speed, fluid.soundSpeed)
    return (2 - square) ** 2 + fading(speed, soundSpeed) * (load - 4 * fading(speed, shearSpeed))
  }
  return largestWithin(excess, 0, Math.min(shearSpeed, fluid.soundSpeed))
}

/** The fluid that moves with a plate adds to its mass. */
function loadedBendingSpeed({ solid, fluids, thickness }: WettedSolid, frequency: number, most: number): number {
  const dry = bendingSpeed(solid, thickness, frequency)
  const addedMass = (speed: number): number =>
    sum(fluids, ({ density, soundSpeed }) => (density * speed) / (2 * Math.PI * frequency * fading(speed, soundSpeed)))
  return largestWithin((speed) => (speed / dry) ** 4 * (1 + addedMass(speed) / (solid.density * thickness)), 1, most)
}

/** The speed of the slowest guided wave, or Infinity if none is trapped. */
function trappedSpeed(wetted: WettedSolid, frequency: number): number {
  const { solid, fluids } = wetted
  const slowest = min(fluids, ({ soundSpeed }) => soundSpeed)
  if (!slowest) return Infinity
  const speeds = fluids.map((fluid) => scholteSpeed(solid, fluid))
  const speed = Math.min(...speeds, loadedBendingSpeed(wetted, frequency, slowest))
  return speed < TRAPPED * slowest ? speed : Infinity
}

/** The speed of sound for which cells carry those waves up to a frequency. */
export const surfaceSpeed = (wetted: WettedSolid, frequency: number): number => MARGIN * trappedSpeed(wetted, frequency)

/**
 * The same for a smooth body, on which only a wave of a low order n is heard: J_n(ka)/Y_n(ka) is under 1e-4 beyond
 * n = ka + 2.6 (ka)^⅓ + ½.
 */
export function heardSurfaceSpeed(wetted: WettedSolid, top: number, radius: number, medium: Fluid): number {
  const speeds = range(1, LINES + 1).map((line) => {
    const frequency = (top * line) / LINES
    const speed = trappedSpeed(wetted, frequency)
    const [order, ka] = [speed, medium.soundSpeed].map((own) => (2 * Math.PI * frequency * radius) / own)
    return order <= ka + 2.6 * Math.cbrt(ka) + 0.5 ? (MARGIN * speed * top) / frequency : Infinity
  })
  return Math.min(...speeds)
}
