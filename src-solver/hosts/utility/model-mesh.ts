import { statSync } from 'node:fs'
import { extent } from 'd3-array'
import { leavesChoice } from '../../case/choice'
import type { LoadedCase } from '../../case/load'
import { isVoidMaterial } from '../../case/materials'
import { METRES_PER_UNIT, surfaceName } from '../../case/schema'
import { InputError } from '../../errors'
import { boundingBox, type Mesh } from '../../mesh/mesh'
import { scaleMesh } from '../../mesh/quality'
import { readMesh, WeldableError } from '../../mesh/read'
import { topologyOf } from '../../mesh/topology'
import { demandsOf } from '../../model/automatic/demands'
import { settle, type Settled } from '../../model/automatic/settle'
import { RULES } from '../../model/rules'
import { topFrequency } from '../../model/signals'
import type { ModelInfo } from '../protocol'
import { bareSurfaces } from './bare-surfaces'

export interface ModelMesh extends Pick<Settled, 'chosen'> {
  mesh: Mesh
  /** Why it can only be looked at. */
  refusal?: InputError
}

/** All that cut cells are made from. They take long to make, and most edits leave them as they are. */
function cutInputs(loaded: LoadedCase): unknown {
  const { mesh, materials, method, boundaries, probes, sources } = loaded.case
  const files = ('surfaces' in mesh ? mesh.surfaces : [mesh]).flatMap((part) => ('file' in part ? part.file : []))
  const reach = [probes, sources].map((list: { position: number[] }[]) =>
    [0, 1, 2].map((axis) => extent(list, ({ position }) => position[axis])),
  )
  // A condition makes a wall of an interface, but nothing on a void's wall moves a cell.
  const voids = 'surfaces' in mesh ? mesh.surfaces.filter(({ interior }) => interior === 'void').map(surfaceName) : []
  const walls = Object.entries(boundaries).flatMap(([name, { type }]) => (voids.includes(name) ? [] : [name, type]))
  const changes = files.map((file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs)
  const asked = leavesChoice(loaded.case) && [demandsOf(loaded, RULES, 3), loaded.case.time.end]
  return [mesh, materials, method, walls, reach, topFrequency(loaded, RULES), asked, changes]
}

/** Differs whenever the mesh may. A built-in body sizes itself from the rest of the case. */
export function meshKey(loaded: LoadedCase): string {
  const { mesh, materials } = loaded.case
  const voids = Object.values(materials).some(isVoidMaterial) && materials
  if ('file' in mesh && !mesh.regrid)
    return JSON.stringify([mesh, voids, statSync(mesh.file, { throwIfNoEntry: false })?.mtimeMs])
  if ('shape' in mesh) return JSON.stringify(mesh.shape === 'box' && mesh.cells ? [mesh, voids] : loaded.case)
  return JSON.stringify(cutInputs(loaded))
}

/** The case's mesh, even if it is tangled; or its surfaces, if they give none. */
export function modelMesh(loaded: LoadedCase): ModelMesh {
  try {
    const { mesh, chosen } = settle(loaded)
    return { mesh, chosen }
  } catch (error) {
    const spec = loaded.case.mesh
    const bare = 'surfaces' in spec && error instanceof InputError && bareSurfaces(loaded, error)
    if (bare) return { mesh: bare, refusal: error }
    if (!('file' in spec) || !(error instanceof InputError) || error.place.key) throw error
    const refusal = new InputError(error.reason, {
      ...error.place,
      key: ['mesh', error instanceof WeldableError ? 'weld' : 'file'],
    })
    try {
      const mesh = readMesh(spec.file, { weld: spec.weld, allowTangled: true })
      const warnings = mesh.warnings.filter((warning) => !warning.toLowerCase().includes(refusal.reason.toLowerCase()))
      return { mesh: { ...scaleMesh(mesh, METRES_PER_UNIT[spec.unit]), warnings }, refusal }
    } catch {
      throw refusal
    }
  }
}

/** The box round the facets of the closed surfaces. */
function bodyBox({ cut, dimension }: Mesh): ModelInfo['body'] {
  const onSurfaces = cut?.patches.filter(({ facets, points }) => facets && points.length) ?? []
  const corners = onSurfaces
    .map(({ points }) => boundingBox(points, dimension))
    .flatMap(({ min, max }) => [...min, ...max])
  return corners.length ? boundingBox(Float64Array.from(corners), dimension) : undefined
}

export function meshFacts(mesh: Mesh): Omit<ModelInfo, 'changed'> {
  const { dimension, order, cellCount, warnings } = mesh
  const { neighbour } = topologyOf(mesh)
  const bounds = boundingBox(mesh.coordinates, dimension)
  const patches = mesh.cut?.patches ?? []
  const withSides = (count: number): Set<number> =>
    new Set(patches.flatMap(({ sides, boundaries }) => (sides.length === count ? boundaries : [])))
  const walls = withSides(1)
  const interfaces = withSides(2)
  const boundaries = mesh.boundaries.map(({ name, faces, origin }, index) => {
    const exists = faces.length > 0 || interfaces.has(index)
    const interior = exists && !walls.has(index) && faces.every((face) => neighbour[face] >= 0)
    const isVoid = origin === 'void' || (walls.has(index) && !faces.length)
    return isVoid ? { name, interior, rigid: true } : { name, interior }
  })
  return {
    dimension,
    order,
    cellCount,
    bounds,
    cutCells: mesh.cut?.count,
    body: bodyBox(mesh),
    regions: mesh.regions.map(({ name }) => name),
    boundaries,
    warnings,
  }
}
