import { resolve } from 'node:path'
import type { LoadedCase } from '../case/load'
import { isVoidMaterial, resolveMaterial } from '../case/materials'
import { slowestSpeed } from '../case/moduli'
import { METRES_PER_UNIT, type Case, type SurfacesSpec } from '../case/schema'
import { InputError } from '../errors'
import { boxMesh, type Box } from '../mesh/box'
import type { Mesh } from '../mesh/mesh'
import { scaleMesh } from '../mesh/quality'
import { readMesh } from '../mesh/read'
import { refineMesh } from '../mesh/refine'
import { withSelectedFaces } from '../mesh/select-faces'
import type { Partition } from '../mesh/surfaces/partition'
import { casePartition } from './case-partition'
import { cutCaseMesh } from './cut-case'
import { requireMemory } from './memory'
import { RULES, type Rules } from './rules'
import { topFrequency } from './signals'
import { sizedBody, sizingFrequency } from './sized-body'
import { withoutVoids } from './voids'

function requireCells({ method }: Case, dimension: number, cells: number): void {
  const meshBytes = cells * 2 ** dimension * (8 * dimension + 24)
  requireMemory({ dimension, cells, curvedCells: 0, pmlCells: 0, fluxSides: 0, meshBytes, mapValues: 0 }, method)
}

function requireRoom(spec: Case, dimension: number, unrefined: number): void {
  requireCells(spec, dimension, unrefined * 2 ** (dimension * (spec.mesh.refine ?? 0)))
}

/** `leading` is the key whose length sets the dimension. */
export function requireBox(box: Box, leading: 'cells' | 'min' = 'cells'): void {
  const dimension = box[leading].length
  for (const key of ['min', 'max'] as const) {
    if (box[key].length !== dimension)
      throw new InputError(`needs ${dimension} entries, as "${leading}" has`, { key: ['mesh', key] })
  }
  const flat = box.min.findIndex((lower, axis) => !(lower < box.max[axis]))
  if (flat >= 0) throw new InputError(`must be above min, ${box.min[flat]}`, { key: ['mesh', 'max', flat] })
}

function checkedBox(spec: Case, box: Box): Mesh {
  requireBox(box)
  requireRoom(
    spec,
    box.cells.length,
    box.cells.reduce((product, count) => product * count),
  )
  return boxMesh(box)
}

/** That of a case which is solved on cut cells. */
export function cutPartition(loaded: LoadedCase, rules: Rules): Partition | undefined {
  const { mesh, materials } = loaded.case
  if (!('surfaces' in mesh) && !('regrid' in mesh && mesh.regrid)) return undefined
  const frequency = topFrequency(loaded, rules)
  const speeds = Object.entries(materials).map(([name, material]) =>
    isVoidMaterial(material) ? Infinity : slowestSpeed(resolveMaterial(loaded.case, name)),
  )
  return casePartition(loaded, Math.min(...speeds) / frequency)
}

function unrefinedMesh(loaded: LoadedCase, rules: Rules): Mesh {
  const spec = loaded.case.mesh as Exclude<Case['mesh'], SurfacesSpec>
  if (!('file' in spec)) return spec.shape === 'box' ? checkedBox(loaded.case, spec) : sizedBody(loaded, spec, rules)
  const mesh = readMesh(resolve(loaded.folder, spec.file), { weld: spec.weld })
  return scaleMesh(mesh, METRES_PER_UNIT[spec.unit])
}

/** The mesh of a settled case, in metres. */
export function caseMesh(
  loaded: LoadedCase,
  rules: Rules = RULES,
  partition: Partition | undefined = cutPartition(loaded, rules),
): Mesh {
  if (partition) {
    const admit = (cells: number): void => requireCells(loaded.case, partition.dimension, cells)
    return cutCaseMesh(loaded, partition, sizingFrequency(loaded, rules), admit, rules)
  }
  const mesh = withSelectedFaces(withoutVoids(loaded.case, unrefinedMesh(loaded, rules)), loaded.case.mesh.selections)
  const times = loaded.case.mesh.refine
  if (!times) return mesh
  requireRoom(loaded.case, mesh.dimension, mesh.cellCount)
  return refineMesh(mesh, times)
}
