import type { Mesh } from '../../mesh/mesh'
import { addScaled, dot } from '../../spectral/vector'
import type { Layer } from '../problem'
import { turnBetween, type Facet, type Surface } from '../surface'
import { dampingTensors } from './damping'
import { extrude, type Extrusion } from './extrude'

const T = (name: string, value: number): number => Number(process.env[name] ?? value)
/** Nodes across the layer. */
const DEPTH_NODES = 15
/** ∫ d/c dζ across it: the echo of the continuous layer is exp(−2 cos θ) to this power. */
const ATTENUATION = T('LA', 9)
const PROFILE_POWER = 2
/** α over the band's highest angular frequency. Without it, rounding errors grow in the layer like a power of time. */
const RELATIVE_SHIFT = T('LS', 0.01)

/** A faceted convex surface may dent by this angle at an edge, and by this share of its size overall. */
const DENT = { angle: 0.3, share: 0.02 }

/** Whether a connected set of open facets can carry a layer. */
export function isConvex(patch: Facet[], skin: Surface): boolean {
  const members = new Set(patch)
  const dented = (facet: Facet): boolean =>
    skin.neighbours(facet).some((other) => members.has(other) && turnBetween(facet, other) < -DENT.angle)
  const samples = patch.filter((_, k) => k % Math.ceil(patch.length / 200) === 0).map(({ centre }) => centre)
  const size = Math.max(...samples.map((centre) => Math.hypot(...addScaled(centre, -1, samples[0]))))
  const overlooked = ({ normal, centre }: Facet): boolean => {
    const height = dot(normal, centre) + DENT.share * size
    return samples.some((other) => dot(normal, other) > height)
  }
  return patch.length === 1 || !patch.some((facet) => dented(facet) || overlooked(facet))
}

export interface LayerSizing {
  degree: number
  /** The fastest sound at the open boundary. */
  soundSpeed: number
  /** The top of the signals' band, and the longest cell edge that resolves it at the open boundary. */
  frequency: number
  resolvedCell: number
}

export function addLayer(
  mesh: Mesh,
  exterior: Facet[],
  open: Facet[],
  sizing: LayerSizing,
): Extrusion & { layer: Layer } {
  const levels = Math.max(2, Math.ceil(DEPTH_NODES / sizing.degree))
  const sizes = Float64Array.from(open, ({ depth }) => depth).sort()
  const adjoining = sizes[sizes.length >> 1]
  const cellThickness = Math.max(adjoining, Math.min(0.6 * sizing.resolvedCell, 4 * adjoining))
  const extrusion = extrude(mesh, exterior, open, levels, cellThickness)
  const peak = (ATTENUATION * (PROFILE_POWER + 1) * sizing.soundSpeed) / (levels * cellThickness)
  const damping = dampingTensors(extrusion, sizing.degree, { levels, cellThickness, peak, power: PROFILE_POWER })
  return {
    ...extrusion,
    layer: { firstCell: mesh.cellCount, shift: RELATIVE_SHIFT * 2 * Math.PI * sizing.frequency, damping },
  }
}
