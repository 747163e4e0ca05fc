import type { CutCells } from '../mesh/cut/cut-cells'
import { topologyOf } from '../mesh/topology'
import { imagesOf, mirroredDirection, heightOver, type Mirror } from '../scheme/known/mirror'
import { facetOf, type Facet } from '../scheme/surface'
import { distance, dot, unit } from '../spectral/vector'
import type { Condition } from './assign'
import type { Exterior, Medium } from './exterior'
import type { Layout } from './flood'
import type { Model } from './model'
import { fixedToPlaneWarnings } from './solids'

/** A flat rigid or soft wall that runs into the open boundary, and so goes on for ever. */
export interface Plane extends Mirror {
  name: string
}

/** Angles in radians, and lengths as shares of the mesh, that are only the rounding of a mesh file. */
const FLAT = 1e-4
const SIGNS: Record<string, number> = { rigid: 1, soft: -1 }

const isAlong = (direction: number[], { normal }: Mirror): boolean => Math.abs(dot(direction, normal)) <= 1e-9

/** Those that reflect a plane wave. One that runs along a rigid plane is its own image, as on a plane of symmetry. */
export function reflecting(planes: Plane[], direction: number[]): Plane[] {
  return planes.filter((plane) => !isAlong(direction, plane))
}

/** Those that a direction points into. */
export function planesBefore(direction: number[], planes: Plane[]): Plane[] {
  return planes.filter(({ normal }) => dot(direction, normal) > 1e-9 * Math.hypot(...direction))
}

/** The thin screens that touch the open boundary. They have fluid on both sides, and so no image. */
function screensAtOutlets({ mesh, conditions, exterior }: Model): string[] {
  const { neighbour } = topologyOf(mesh)
  const screens = [...conditions].filter(([face]) => neighbour[face] >= 0)
  const outer = new Set(screens.length ? exterior.outlets.flatMap(({ vertices }) => vertices) : [])
  const touching = screens.filter(([face]) => facetOf(mesh, face).vertices.some((vertex) => outer.has(vertex)))
  return [...new Set(touching.map(([, { name }]) => name))]
}

export function planeWarnings(model: Model): string[] {
  const { incident, farField } = model.loaded.case
  const planes = model.medium?.planes ?? []
  const sources = planesBefore(incident?.direction.map((entry) => -entry) ?? [], planes)
  const hiding = new Set(farField?.directions?.flatMap((direction) => planesBefore(direction, planes)))
  return [
    ...screensAtOutlets(model).map(
      (name) =>
        `The thin screen "${name}" ends at the open boundary, and sound passes round its edge there. It is not an infinite plane, which has fluid on one side only.`,
    ),
    ...fixedToPlaneWarnings(model),
    ...sources.map(
      ({ name }) =>
        `The incident wave travels away from the infinite plane "${name}", so it is taken as the reflection of one that came in. Check its direction.`,
    ),
    ...[...hiding].map(
      ({ name }) =>
        `A direction of the far field points into the infinite plane "${name}". It gets the mirror image, which means something only if that is a plane of symmetry.`,
    ),
  ]
}

/**
 * Finds the planes among the medium's unbounded walls, and takes their faces off its lists. Images are exact for planes
 * at right angles, with all the open boundary before them. Any other such wall must be rigid and lie along the waves.
 */
export function withPlanes(
  medium: Medium,
  { mesh, conditions, patchConditions }: Layout,
  { facets, outlets }: Exterior,
  incident?: number[],
): Medium {
  if (!medium.unbounded.length) return medium
  const direction = incident && unit(incident)
  const slack = FLAT * facets.reduce((most, { centre }) => Math.max(most, distance(centre, facets[0].centre)), 0)
  const signOf = ({ face }: Facet): number | undefined => SIGNS[(conditions.get(face) as Condition).spec.type]
  const liesOn = (facet: Facet, plane: Plane): boolean =>
    signOf(facet) === plane.sign &&
    Math.abs(heightOver(plane, facet.centre)) < slack &&
    facet.normals.every((normal) => distance(normal, plane.normal) < 10 * FLAT)

  const found: Plane[] = []
  for (const facet of medium.unbounded) {
    if (found.some((plane) => liesOn(facet, plane))) continue
    const { normal, centre, face } = facet
    const { name } = conditions.get(face) as Condition
    const plane = { name, normal, height: dot(normal, centre), sign: signOf(facet) ?? 0 }
    // A soft plane would cancel a wave that runs along it.
    const cancels = direction && plane.sign < 0 && isAlong(direction, plane)
    if (!liesOn(facet, plane) || cancels || outlets.some((outlet) => heightOver(plane, outlet.centre) > 0)) continue
    found.push(plane)
    if (found.length > 2 * normal.length) return medium
  }

  const crosses = (plane: Plane, among: Plane[]): boolean =>
    among.every((other) => other === plane || Math.abs(dot(plane.normal, other.normal)) < FLAT)
  const areSquare = (some: Plane[]): boolean => some.every((plane) => crosses(plane, some))
  const planes = [found, direction ? reflecting(found, direction) : []].find(areSquare) ?? []
  const faces = new Set(facets.filter((facet) => planes.some((plane) => liesOn(facet, plane))).map(({ face }) => face))
  const unbounded = medium.unbounded.filter(({ face }) => !faces.has(face))
  const waves = direction ? imagesOf(planes).map((image) => mirroredDirection(image, direction)) : []
  const letsPass = (facet: Facet): boolean =>
    signOf(facet) === 1 && waves.every((wave) => facet.normals.every((normal) => Math.abs(dot(wave, normal)) < FLAT))
  if (!unbounded.every(letsPass)) return medium
  const holds = (plane: Plane, patch: number): boolean => {
    const { points } = (mesh.cut as CutCells).patches[patch]
    const isOff = (_: number, at: number): boolean =>
      at % mesh.dimension === 0 && Math.abs(heightOver(plane, points, at)) > slack
    return SIGNS[patchConditions.get(patch)?.spec.type ?? ''] === plane.sign && !points.some(isOff)
  }
  const patches = new Set([...patchConditions.keys()].filter((patch) => planes.some((plane) => holds(plane, patch))))
  return {
    ...medium,
    scatterer: medium.scatterer.filter((face) => !faces.has(face)),
    patches: medium.patches.filter(({ patch }) => !patches.has(patch)),
    unbounded,
    planes,
    onPlanes: { faces, patches },
  }
}
