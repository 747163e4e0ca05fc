import { resolve } from 'node:path'
import type { LoadedCase } from '../case/load'
import { resolveFluid } from '../case/materials'
import { METRES_PER_UNIT, type BodySpec, type Case } from '../case/schema'
import { InputError } from '../errors'
import { bodyMesh } from '../mesh/bodies'
import { boxMesh, type Box } from '../mesh/box'
import type { Mesh } from '../mesh/mesh'
import { readMesh } from '../mesh/read'
import { refineMesh } from '../mesh/refine'
import { requireMemory } from './memory'
import { resolvedCellSize } from './resolution'
import { askedFrequencies, caseBand } from './signals'

/** Built-in bodies get cells this much smaller than the band needs, to be accurate up to its very top. */
const BODY_REFINEMENT = 1.25

function requireRoom({ method, mesh }: Case, dimension: number, unrefined: number): void {
  const cells = unrefined * 2 ** (dimension * (mesh.refine ?? 0))
  const meshBytes = cells * 2 ** dimension * (8 * dimension + 24)
  requireMemory({ dimension, cells, curvedCells: 0, layerCells: 0, fluxSides: 0, meshBytes, mapValues: 0 }, method)
}

function checkedBox(spec: Case, box: Box): Mesh {
  const dimension = box.cells.length
  for (const key of ['min', 'max'] as const) {
    if (box[key].length !== dimension)
      throw new InputError(`needs ${dimension} entries, as "cells" has`, { key: ['mesh', key] })
  }
  const flat = box.min.findIndex((lower, axis) => !(lower < box.max[axis]))
  if (flat >= 0) throw new InputError(`must be above min, ${box.min[flat]}`, { key: ['mesh', 'max', flat] })
  requireRoom(
    spec,
    dimension,
    box.cells.reduce((product, count) => product * count),
  )
  return boxMesh(box)
}

function sizedBody(loaded: LoadedCase, body: BodySpec): Mesh {
  const { materials, method, probes, sources } = loaded.case
  const dimension = body.shape === 'disc' || body.shape === 'ellipse' ? 2 : 3
  const frequency = Math.max(caseBand(loaded)?.high ?? 0, ...askedFrequencies(loaded))
  return bodyMesh(body, {
    degree: method.degree,
    enclose: [...probes, ...sources].map(({ position }) => position).filter(({ length }) => length === dimension),
    cellSize(region) {
      const name = region in materials ? region : '*'
      if (!(name in materials)) return Infinity
      const fluid = resolveFluid(materials[name], { key: ['materials', name] })
      return resolvedCellSize(fluid, frequency, method.degree) / BODY_REFINEMENT
    },
  })
}

function unrefinedMesh(loaded: LoadedCase): Mesh {
  const spec = loaded.case.mesh
  if (!('file' in spec)) return spec.shape === 'box' ? checkedBox(loaded.case, spec) : sizedBody(loaded, spec)
  const mesh = readMesh(resolve(loaded.folder, spec.file), { weld: spec.weld })
  const metres = METRES_PER_UNIT[spec.unit]
  return metres === 1 ? mesh : { ...mesh, coordinates: mesh.coordinates.map((x) => x * metres) }
}

/** The mesh of a case, in metres. */
export function caseMesh(loaded: LoadedCase): Mesh {
  const mesh = unrefinedMesh(loaded)
  const times = loaded.case.mesh.refine
  if (!times) return mesh
  requireRoom(loaded.case, mesh.dimension, mesh.cellCount)
  return refineMesh(mesh, times)
}
