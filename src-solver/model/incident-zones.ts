import { isSolid } from '../case/moduli'
import type { Fluid } from '../case/schema'
import { cellCoordinates } from '../mesh/mesh'
import { cellOfFace, topologyOf } from '../mesh/topology'
import { wavenumberOf } from '../equations/attenuation'
import { dot } from '../spectral/vector'
import type { Medium } from './exterior'
import { flood, type Flooded } from './flood'
import type { Model } from './model'

/** Connected cells of one fluid that store the field less a plane wave in that fluid. */
export interface IncidentZone extends Flooded {
  fluid: Fluid
  /** The wave's delay at the origin. */
  lag: number
  /** How far along its direction the wave has come through the medium. */
  front?: number
}

/**
 * A weak body's echo is as small as its contrast, and the error of carrying the whole incident wave through it on the
 * mesh would swamp that. So it gets a plane wave of its own, if the logarithms of its ratios are under this.
 */
const WEAK_CONTRAST = 0.15
/** And if that wave stays within this many radians of the incident one, at the top of the band. */
const MOST_PHASE = 2.5
/** And within this many nepers. */
const MOST_LOSS = 1

/** The medium's zone comes first. Behind a wall that cuts it off, the medium is in none, and stores the total field. */
export function incidentZones(model: Model, direction: number[]): IncidentZone[] {
  const { mesh, exterior, band, rules } = model
  const { cellFluid } = model.materials
  const medium = model.medium as Medium
  const cellOf = (face: number): number => cellOfFace(mesh, face)
  if (!rules.backgrounds) {
    const cells = [...medium.contains.keys()].filter((cell) => medium.contains[cell])
    return [{ fluid: medium.fluid, cells, lag: 0, faces: medium.scatterer, patches: medium.patches }]
  }

  const outlets = new Set(exterior.outlets.map(({ face }) => face))
  const seen = new Uint8Array(mesh.cellCount)

  function weakZone(seed: number): IncidentZone | undefined {
    const fluid = cellFluid[seed]
    const ratios = [fluid.density / medium.fluid.density, fluid.soundSpeed / medium.fluid.soundSpeed]
    if (isSolid(fluid) || ratios.some((ratio) => Math.abs(Math.log(ratio)) > WEAK_CONTRAST)) return undefined
    const flooded = flood(model, [seed], outlets, seen)
    let [front, back] = [Infinity, -Infinity]
    for (const cell of flooded.cells) {
      const x = cellCoordinates(mesh, cell)
      for (let at = 0; at < x.length; at += mesh.dimension) {
        front = Math.min(front, dot(direction, x, at))
        back = Math.max(back, dot(direction, x, at))
      }
    }
    const slower = 1 / fluid.soundSpeed - 1 / medium.fluid.soundSpeed
    if (2 * Math.PI * band.high * Math.abs(slower) * (back - front) > MOST_PHASE) return undefined
    const [own, outer] = [fluid, medium.fluid].map((one) => wavenumberOf(one, 2 * Math.PI * band.high)[1])
    if (Math.abs(own - outer) * (back - front) > MOST_LOSS) return undefined
    return { ...flooded, fluid, lag: -slower * front, front }
  }

  const inlets = exterior.outlets.filter(({ normal }) => dot(direction, normal) < -1e-6)
  const seeds = (inlets.length ? inlets : exterior.outlets).map(({ face }) => cellOf(face))
  const zones: IncidentZone[] = [{ fluid: medium.fluid, lag: 0, ...flood(model, seeds, outlets, seen) }]
  for (const { faces, patches } of zones) {
    const across = [
      ...faces.map((face) => (model.conditions.has(face) ? -1 : cellOf(topologyOf(mesh).neighbour[face]))),
      ...patches.map(({ patch, side }) => mesh.cut?.patches[patch].sides[1 - side]?.cell ?? -1),
    ]
    for (const cell of across) {
      const zone = cell < 0 || seen[cell] ? undefined : weakZone(cell)
      if (zone) zones.push(zone)
    }
  }
  return zones
}
