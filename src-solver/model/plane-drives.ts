// The drives that are plane waves: the incident one, and that which enters a duct.
import type { Case } from '../case/schema'
import type { CutCells } from '../mesh/cut/cut-cells'
import { cellOfFace, topologyOf } from '../mesh/topology'
import { patchScattering } from '../scheme/cut/forcing'
import type { Quadrature } from '../scheme/discretise'
import { scatteringForcings } from '../scheme/forcing'
import type { KnownField } from '../scheme/known/field'
import { lossyPlaneWave } from '../scheme/known/lossy-waves'
import { imagesOf, mirrored, mirroredDirection, mirroredPoint, sumOf } from '../scheme/known/mirror'
import { planeWave, type PlaneWave } from '../scheme/known/plane-wave'
import { dot, unit } from '../spectral/vector'
import type { Drive, DriveContext } from './drives'
import type { Medium } from './exterior'
import { incidentZones } from './incident-zones'
import { requireNearOrigin } from './losses'
import { reflecting } from './planes'

function spanOf(values: number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)]
}

/** A rigid wall that runs along the wave does not scatter it. */
export function scatters(quadrature: Quadrature, face: number, direction: number[]): boolean {
  const facing = (_: number, at: number, normals: Float64Array): boolean =>
    at % direction.length === 0 && Math.abs(dot(direction, normals, at)) > 1e-9
  const isRigid = quadrature.walls.get(face)?.impedances[0] === Infinity
  return !isRigid || quadrature.facePoints(face).normals.some(facing)
}

function fieldOf(wave: PlaneWave, highest: number, entry?: Parameters<typeof lossyPlaneWave>[2]): KnownField {
  return wave.fluid.fit || entry?.fluid.fit ? lossyPlaneWave(wave, highest, entry) : planeWave(wave)
}

export function incidentDrive(
  context: DriveContext,
  given: NonNullable<Case['incident']>,
): Drive & { wave: PlaneWave } {
  const { model, quadrature, rootCell, signalOf, highest } = context
  const { dimension } = model.mesh
  const { fluid, scatterer, patches, planes, onPlanes } = model.medium as Medium
  const { amplitude } = given
  const direction = unit(given.direction)
  const images = imagesOf(reflecting(planes, direction))
  const directions = images.map((image) => mirroredDirection(image, direction))
  const scattering = (faces: number[]): number[] =>
    faces.filter((face) => !onPlanes.faces.has(face) && directions.some((own) => scatters(quadrature, face, own)))
  const heads = images.map((image) =>
    dot(
      direction,
      mirroredPoint(
        image,
        direction.map(() => 0),
      ),
    ),
  )
  /** Of the wave and each image. */
  const lagsAt = (points: ArrayLike<number>, at: number = 0): number[] =>
    directions.map((own, k) => (heads[k] + dot(own, points, at)) / fluid.soundSpeed)
  const lags = scattering(scatterer).flatMap((face) => {
    const { points } = quadrature.facePoints(face)
    const { coordinates } = quadrature.geometry(cellOfFace(model.mesh, face))
    return Array.from(points).flatMap((point) => lagsAt(coordinates, point * dimension))
  })
  for (const { patch } of patches) {
    const { points } = (model.mesh.cut as CutCells).patches[patch]
    lags.push(
      ...spanOf(Array.from({ length: points.length / dimension }, (_, k) => lagsAt(points, k * dimension)).flat()),
    )
  }
  const whole = spanOf(model.exterior.facets.flatMap(({ centre }) => lagsAt(centre)))
  requireNearOrigin(model, whole)
  const lag = lags.length ? spanOf(lags) : whole
  const earliest = Math.min(lag[0], ...model.loaded.case.probes.flatMap(({ position }) => lagsAt(position)))
  const delay = given.signal.delay ?? signalOf(['incident'], given.signal).delay - earliest
  const spec = { ...given.signal, delay }
  const signal = signalOf(['incident'], spec)
  const wave = { direction, amplitude, fluid, signal }

  const zones = incidentZones(model, direction).map(({ cells, faces, patches: cutFaces, front, ...own }) => {
    const direct = fieldOf({ ...wave, ...own }, highest, front === undefined ? undefined : { fluid, at: front })
    const parts = images.map((image) => image.reduce(mirrored, direct))
    const field = sumOf(parts)
    const inside = new Uint8Array(model.mesh.cellCount)
    for (const cell of cells) inside[cell] = 1
    const covers = (cell: number): boolean => inside[rootCell(cell)] === 1
    const exposed = cutFaces.filter(({ patch }) => !onPlanes.patches.has(patch))
    const scattered = scattering(faces)
    const forcingsOn: Drive['forcingsOn'] = (discretisation) => [
      ...scatteringForcings(discretisation, scattered, field, highest),
      ...parts.flatMap((part, k) => patchScattering(discretisation, exposed, part, directions[k], highest)),
    ]
    return { field, covers, forcingsOn }
  })
  const forcingsOn: Drive['forcingsOn'] = (discretisation) => zones.flatMap((zone) => zone.forcingsOn(discretisation))
  return { kind: 'incident', amplitude, spec, signal, forcingsOn, backgrounds: zones, free: zones[0].field, lag, wave }
}

/** The PML beyond the inlet stores the field less the wave that enters. An absorbing inlet holds for that field. */
export function portDrives({ model, quadrature, signalOf, highest }: DriveContext): Drive[] {
  const given = model.loaded.case.ports
  if (!given || !model.ports) return []
  const { faces, patches, fluid, normal, centre } = model.ports.inlet
  const { amplitude } = given
  const signal = signalOf(['ports'], given.signal)
  const { neighbour } = topologyOf(quadrature.mesh)
  const hasPml = neighbour[faces[0]] >= 0
  const direction = normal.map((entry) => -entry)
  const at = dot(direction, centre)
  const wave = { direction, amplitude: hasPml ? amplitude : -amplitude, fluid, signal, lag: -at / fluid.soundSpeed }
  const field = fieldOf(wave, highest, { fluid: { ...fluid, fit: undefined }, at })
  const walls = patches.map((patch) => ({ patch, side: 0 }))
  const forcingsOn: Drive['forcingsOn'] = (discretisation) => [
    ...scatteringForcings(discretisation, hasPml ? faces.map((face) => neighbour[face]) : faces, field, highest),
    ...patchScattering(discretisation, walls, field, direction, highest),
  ]
  const spec = { ...given.signal, delay: signal.delay }
  return [{ kind: 'port', amplitude, spec, signal, forcingsOn, backgrounds: [], lag: [0, 0] }]
}
