/** Surfaces that are spheres or circles round the origin have the series of a built-in body. */
import { range } from 'd3-array'
import type { LoadedCase } from '../case/load'
import { resolveMaterial } from '../case/materials'
import type { Case } from '../case/schema'
import { InputError } from '../errors'
import { bodyCutoff } from '../mesh/bodies/plane'
import { PLANE } from '../mesh/cutoff'
import { measureSurface } from '../mesh/surfaces/describe'
import type { FacetedSurface } from '../mesh/surfaces/surface'
import { hollowWall, letsOut } from '../model/assign'
import { placedSurfaces, type PlacedSurface } from '../model/case-surfaces'

/** No vertex of a round surface lies further from its radius than this share. */
const ROUND = 0.01

/** That of the ball with the surface's volume, or NaN if it is not round. */
function radiusOf(surface: FacetedSurface): number {
  const { dimension, vertices } = surface
  const radius = (measureSurface(surface).volume / (dimension === 3 ? (4 * Math.PI) / 3 : Math.PI)) ** (1 / dimension)
  const isOnBall = (at: number): boolean =>
    Math.abs(Math.hypot(...vertices.subarray(at, at + dimension)) / radius - 1) < ROUND
  return range(0, vertices.length, dimension).every(isOnBall) ? radius : NaN
}

/** The entries of a table under other names. */
function renamed<Entry>(table: Record<string, Entry>, names: string[][]): Record<string, Entry> {
  return Object.fromEntries(names.flatMap(([from, to]) => (from in table ? [[to, table[from]]] : [])))
}

function builtInCase(spec: Case, bodies: PlacedSurface[]): Case | undefined {
  const radii = bodies.map(({ surface }) => radiusOf(surface))
  const shells = radii.slice(1).map((radius, k) => radii[k] - radius)
  const core = bodies[bodies.length - 1]
  if (![...radii, ...shells].every((length) => length > 0)) return undefined
  if (bodies.some((body) => body.isVoid && body !== core)) return undefined

  const kept = (...names: string[]): string[][] => names.map((name) => [name, name])
  const layers = bodies.map(({ name }, k) => [name, k < shells.length ? `shell${k + 1}` : 'body'])
  const materials = renamed(spec.materials, [...kept('*', 'medium'), ...layers])
  const boundaries = renamed(spec.boundaries, [
    ...kept('*', 'outer', PLANE),
    ...(core.isVoid ? [[core.name, 'body']] : []),
  ])
  // Any other condition is on a part of a surface, or makes a screen of one.
  if (Object.keys(boundaries).length < Object.keys(spec.boundaries).length) return undefined

  const wetting = [layers.at(-2)?.[1] ?? 'medium', '*'].find((name) => name in materials)
  if (wetting && core.isVoid && letsOut(boundaries['*'] ?? { type: 'open' }))
    boundaries.body ??= hollowWall(resolveMaterial({ ...spec, materials }, wetting))

  const { dimension } = core.surface
  const plane = 'plane' in spec.mesh ? spec.mesh.plane : undefined
  // Surfaces may touch a plane, and that is refused here.
  if (plane) bodyCutoff(plane, new Array<number>(dimension).fill(radii[0]))
  const shape = dimension === 3 ? 'sphere' : 'disc'
  const mesh = { shape, radius: radii[0], shells, interior: core.isVoid ? 'void' : 'body', plane } as const
  return { ...spec, mesh, materials, boundaries }
}

/** The same case with a built-in body, if its surfaces make one. Any other is given back as it is. */
export function withBuiltInBody(loaded: LoadedCase): Case {
  const { mesh, incident } = loaded.case
  if (!('surfaces' in mesh) || mesh.domain === 'inside' || !incident) return loaded.case
  try {
    return builtInCase(loaded.case, placedSurfaces(loaded, Infinity)) ?? loaded.case
  } catch (error) {
    if (error instanceof InputError) return loaded.case
    throw error
  }
}
