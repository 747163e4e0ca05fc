import Complex from 'complex.js'
import type { LoadedCase } from '../case/load'
import { isVoidMaterial, resolveMaterial } from '../case/materials'
import { isSolid } from '../case/moduli'
import type { BoundarySpec, Case, Fluid } from '../case/schema'
import { wallRows } from '../case/wall-table'
import { impedanceOf } from '../equations/acoustics'
import { withLossLaw } from '../equations/attenuation'
import { porousReflection } from '../equations/walls/porous'
import { tabulatedReflection, type Reflection } from '../equations/walls/tabulated'
import { memoised } from '../memoised'
import { bodyLayers } from '../mesh/bodies'
import { bodyCutoff } from '../mesh/bodies/plane'
import { PLANE } from '../mesh/cutoff'
import { hollowWall, letsOut, wallImpedance } from '../model/assign'
import { caseBand } from '../model/signals'
import { dot, unit } from '../spectral/vector'
import { scatterOverPlane } from './exact/over-plane'
import { scatter, type RoundBody } from './exact/series'
import { withBuiltInBody } from './round-surfaces'

/** The series costs about ka terms, and no run comes near this. Clear of a plane it costs their fifth power. */
const MAX_KA = { alone: 1e4, overPlane: { 2: 60, 3: 12 } as Record<number, number> }

/** As the wall was given, and not as it is fitted. */
function impedanceAt(wall: BoundarySpec, fluid: Fluid, folder: string): NonNullable<RoundBody['cavity']>['impedance'] {
  if (wall.type !== 'table' && wall.type !== 'porous') return wallImpedance(wall, fluid)
  const reflection: Reflection =
    wall.type === 'table'
      ? tabulatedReflection(wall, wallRows(wall, folder, ['boundaries', 'body']), fluid)
      : (frequency) => porousReflection(wall, fluid, frequency)
  return (frequency) => {
    const r = new Complex(...reflection(frequency))
    return r.add(1).div(Complex.ONE.sub(r)).mul(impedanceOf(fluid))
  }
}

/** The case's built-in disc or sphere, if a plane wave is all that drives it. */
export function roundBodyOf(spec: Case, folder: string = '.'): RoundBody | undefined {
  const { mesh, materials, boundaries, sources, method } = spec
  if (!('interior' in mesh) || sources.length || method.interface !== 'physical') return undefined
  if (Object.values(materials).some(isVoidMaterial)) return undefined
  if (Object.keys(mesh.selections ?? {}).some((name) => name in boundaries)) return undefined
  const layers = bodyLayers(mesh)
  const { semiAxes } = layers[0]
  const hollow = mesh.interior === 'void'
  const regions = ['medium', ...layers.slice(0, hollow ? -1 : undefined).map(({ region }) => region)]
  const given = regions.map((region) => (region in materials ? region : '*'))
  const [outer, stated] = ['outer', 'body'].map((name) => boundaries[name] ?? boundaries['*'] ?? { type: 'open' })
  if (semiAxes.some((length) => length !== semiAxes[0]) || given.some((key) => !(key in materials))) return undefined
  if (!letsOut(outer)) return undefined

  const fluids = given.map((key) => {
    const material = resolveMaterial(spec, key)
    const band = material.lossFactor && caseBand({ case: spec, folder })
    return band ? withLossLaw(material, band) : material
  })
  const radii = layers.map((layer) => layer.semiAxes[0])
  const last = fluids.length - 1
  const wall = isSolid(fluids[last]) && !boundaries.body && letsOut(stated) ? hollowWall(fluids[last]) : stated
  if (hollow && ['open', 'velocity'].includes(wall.type)) return undefined
  if (isSolid(fluids[0]) || (hollow && isSolid(fluids[last]) && !['rigid', 'soft'].includes(wall.type)))
    return undefined
  const sliding = 'sliding' in wall && wall.sliding
  return {
    dimension: semiAxes.length,
    medium: fluids[0],
    layers: fluids.slice(1).map((fluid, i) => ({ fluid, radius: radii[i] })),
    cavity: hollow ? { radius: radii[last], impedance: impedanceAt(wall, fluids[last], folder), sliding } : undefined,
  }
}

/** Either vector may have a third entry of zero in 2D. */
export function cosineBetween(first: number[], second: number[]): number {
  const [short, long] = first.length < second.length ? [first, second] : [second, first]
  return dot(short, long) / (Math.hypot(...first) * Math.hypot(...second) || 1)
}

type Pattern = (direction: number[]) => Complex

function patternOf(spec: Case, body: RoundBody, incident: number[], frequency: number): Pattern | undefined {
  const { radius } = body.layers[0] ?? body.cavity
  const slowest = Math.min(body.medium.soundSpeed, ...body.layers.map(({ fluid }) => fluid.soundSpeed))
  const ka = (2 * Math.PI * frequency * radius) / slowest
  if (!(ka > 0 && ka < MAX_KA.alone)) return undefined
  const plane = 'plane' in spec.mesh ? spec.mesh.plane : undefined
  const wall = spec.boundaries[PLANE] ?? { type: 'rigid', sliding: true }
  const { type } = wall
  // A solid that is fixed to the plane, or free there, is not half of a whole one.
  const isMirror = 'sliding' in wall && wall.sliding
  if (plane?.at === 0 && !isMirror && body.layers.some(({ fluid }) => isSolid(fluid))) return undefined
  if (!plane || type === 'open') {
    if (plane?.at === 0) return undefined
    const { farField } = scatter(body, frequency)
    return (direction) => farField(cosineBetween(incident, direction))
  }
  const outside = (2 * Math.PI * frequency * radius) / body.medium.soundSpeed
  const isCostly = plane.at !== 0 && outside > MAX_KA.overPlane[body.dimension]
  if ((type !== 'rigid' && type !== 'soft') || isCostly) return undefined
  const { axis, sign, reach } = bodyCutoff(plane, new Array<number>(body.dimension).fill(radius))
  const rise = (direction: number[]): number => -sign * unit(direction)[axis]
  const level = (direction: number[]): number[] => direction.map((entry, n) => (n === axis ? 0 : entry))
  const ground = { height: reach, sign: type === 'rigid' ? 1 : -1, incidence: rise(incident) }
  const pattern = scatterOverPlane(body, ground, frequency)
  return (direction) =>
    pattern(rise(direction), Math.acos(Math.max(-1, Math.min(1, cosineBetween(level(incident), level(direction))))))
}

/** A case is asked for many directions at each frequency. */
const PATTERNS = new WeakMap<LoadedCase, (frequency: number) => Pattern | undefined>()

function patternsOf(loaded: LoadedCase): (frequency: number) => Pattern | undefined {
  const spec = withBuiltInBody(loaded)
  const body = roundBodyOf(spec, loaded.folder)
  return memoised((frequency) => body && spec.incident && patternOf(spec, body, spec.incident.direction, frequency))
}

/** The far field f of the modal series, for the cases that have one. */
export function exactFarField(
  loaded: LoadedCase,
  frequency: number,
  direction: number[],
): { re: number; im: number } | undefined {
  if (!PATTERNS.has(loaded)) PATTERNS.set(loaded, patternsOf(loaded))
  const value = PATTERNS.get(loaded)?.(frequency)?.(direction)
  return value?.isFinite() ? { re: value.re, im: value.im } : undefined
}

/** |f| at each point, or undefined if the case has no series. */
export function exactModuli(
  loaded: LoadedCase,
  points: { frequency: number; direction: number[] }[],
): number[] | undefined {
  const exact = points.map(({ frequency, direction }) => exactFarField(loaded, frequency, direction))
  return exact.every((value) => value !== undefined) ? exact.map(({ re, im }) => Math.hypot(re, im)) : undefined
}
