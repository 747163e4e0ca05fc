// A schematic of a case, from its own keys: the body, and what drives the field.
import { isSolid } from '../../../src-solver/case/moduli'
import type { BodySpec, Case, Fluid, PlaneSpec } from '../../../src-solver/case/schema'
import { builtInNames } from '../../case/adapt'
import { fileStem } from '../../format'
import { ellipse, FILE_SKETCHES, fronts, GRID, incidentWave, LOBES, rings, source, type Part } from './parts'

/** The named materials. */
type Table = (Fluid & { name: string })[]

const RADIUS = 21
/** In kg/m³. */
const DENSEST_GAS = 20
/** A body within this share of the medium's density hardly scatters. */
const WEAK_CONTRAST = 0.01

function fluidOf({ materials }: Case, region: string, table: Table): Fluid | undefined {
  const given = materials[region] ?? materials['*']
  if (typeof given === 'string') return table.find(({ name }) => name === given)
  if (given && 'youngsModulus' in given) return { density: given.density, soundSpeed: 2, shearSpeed: 1 }
  return given && 'soundSpeed' in given ? given : undefined
}

function lookOf(example: Case, region: string, table: Table): string {
  const own = fluidOf(example, region, table)
  const medium = fluidOf(example, 'medium', table)
  if (!own) return 'liquid'
  if (isSolid(own)) return 'solid'
  if (own.density < DENSEST_GAS) return 'gas'
  if (own.attenuation) return 'lossy'
  return medium && Math.abs(own.density / medium.density - 1) < WEAK_CONTRAST ? 'weak' : 'liquid'
}

function bodyParts(example: Case, body: BodySpec, table: Table): Part[] {
  const aspect = 'semiAxes' in body ? Math.max(0.3, Math.min(...body.semiAxes) / Math.max(...body.semiAxes)) : 1
  const [rx, ry] = [RADIUS / Math.sqrt(aspect), RADIUS * Math.sqrt(aspect)]
  const wall = example.boundaries.body?.type === 'soft' ? 'soft' : 'rigid'
  const shells = (body.shells ?? []).map((_, index) => lookOf(example, `shell${index + 1}`, table))
  const looks = [...shells, body.interior === 'void' ? wall : lookOf(example, 'body', table)]
  const layers = looks.map((look, depth) => ({ path: ellipse(rx - 5 * depth, ry - 5 * depth), look }))
  const parts = [...rings(RADIUS, looks[0] === 'weak' ? 0.25 : 1), ...layers]
  const isRound = body.shape === 'sphere' || body.shape === 'ellipsoid'
  if (isRound) parts.push({ path: `M${-rx} 0a${rx} ${0.3 * ry} 0 0 0 ${2 * rx} 0`, look: 'equator' })
  return [...parts, ...planeParts(body.plane)]
}

/** A plane through the body is one of symmetry, and any other is the ground. */
function planeParts(plane: PlaneSpec | undefined): Part[] {
  if (!plane) return []
  return [
    plane.at === 0
      ? { path: 'M-122 0h244v52h-244z', look: 'mirror' }
      : { path: 'M-120 31h240v19h-240z', look: 'rigid' },
  ]
}

function boxParts(example: Case, table: Table): Part[] {
  const fluid = fluidOf(example, 'medium', table)
  if (fluid && isSolid(fluid)) {
    const surface = `M-122 -18h110${'q7 -14 14 0t14 0'.repeat(3)}h50v70h-244z`
    return [
      { path: surface, look: 'solid' },
      { path: ellipse(4, 4, -95, -10), look: 'point' },
    ]
  }
  if (example.sources.length) {
    const isClosed = example.boundaries['*']?.type === 'rigid'
    return [...source(0, 0), ...(isClosed ? [{ path: 'M-117 -47h234v94h-234z', look: 'walls' }] : [])]
  }
  const ends: Record<string, Part[]> = {
    impedance: [{ path: 'M97 -19h8v38h-8z', look: 'liquid' }],
    porous: [{ path: 'M72 -19h33v38h-33z', look: 'lossy' }],
    table: [{ path: 'M80 -19q-7 19 0 38', look: 'walls' }],
  }
  const end = ends[example.boundaries.xmax?.type]
  const tube = { path: end ? 'M-105 -21H107V21H-105' : 'M-105 -21H107M107 21H-105', look: 'walls' }
  return [...fronts(fluid?.attenuation ? 0.3 : 0), ...(end ?? []), tube]
}

export function sketchOf(example: Case, table: Table): { dimension?: number; parts: Part[] } {
  const { mesh, incident, farField } = example
  const wave = incident ? incidentWave(incident.direction) : []
  const dimension = builtInNames(mesh)?.dimension
  if ('interior' in mesh) return { dimension, parts: [...bodyParts(example, mesh, table), ...wave] }
  if ('shape' in mesh) return { dimension, parts: boxParts(example, table) }
  const first = 'surfaces' in mesh ? mesh.surfaces[0] : mesh
  const known = 'file' in first ? FILE_SKETCHES[fileStem(first.file)] : undefined
  const parts = [
    ...('file' in mesh ? [GRID] : []),
    ...(incident ? rings(RADIUS) : []),
    ...(known?.parts ?? []),
    ...('surfaces' in mesh ? planeParts(mesh.plane) : []),
    ...wave,
    ...(farField && !incident ? [LOBES] : []),
  ]
  return { dimension: known?.dimension, parts }
}
