import { InputError } from '../../errors'
import type { Mesh } from '../mesh'
import { rememberQuality } from '../quality'
import { VertexNumbering } from '../split'
import type { StoredMesh } from '../stored'
import { counted } from '../wording'
import { selectCells, usedNodes, type Cells } from './cells'
import { conform } from './conform'
import { foldedCells, gapingFaces, poorCells, tangledCells } from './faults'
import { buildGeometry } from './geometry'
import { buildBoundaries, buildRegions } from './groups'
import { orient } from './orient'
import { flatten } from './plane'

export interface ReadOptions {
  /** Join bodies that touch without sharing nodes, where their faces match. */
  weld?: boolean
  /** Warn of tangled cells instead of refusing them, so that they can be looked at. Such a mesh cannot be solved. */
  allowTangled?: boolean
}

/** Cells and faces are counted as the file stores them, before any splitting. Measures are in file units. */
export interface MeshSummary {
  dimension: number
  geometryOrder: number
  cells: number
  /** Quadrilaterals or hexahedra after splitting. */
  elements: number
  measure: number
  regions: Record<string, { cells: number; measure: number }>
  boundaries: Record<string, { faces: number }>
  warnings: string[]
}

function buildMesh(stored: StoredMesh, cells: Cells, numbering: VertexNumbering): Mesh {
  const { dimension, order, elements, firstPiece } = cells
  const cellCount = firstPiece[elements.length]
  const coordinates = buildGeometry(stored, cells)
  const corners = new Int32Array(cellCount << dimension)
  const cellTags = new Float64Array(cellCount)
  for (let cell = 0, at = 0; cell < elements.length; cell++) {
    const element = elements[cell]
    at = numbering.write(
      stored.types[element].shape,
      stored.connectivity.data,
      stored.starts.data[element],
      corners,
      at,
    )
    for (let piece = firstPiece[cell]; piece < firstPiece[cell + 1]; piece++)
      cellTags[piece] = stored.tags.data[element]
  }
  return { dimension, order, cellCount, coordinates, corners, cellTags, regions: [], boundaries: [], warnings: [] }
}

function validated(mesh: Mesh, quality: Float64Array, stored: StoredMesh, file: string, options: ReadOptions): Mesh {
  const tangle = tangledCells(mesh, quality) ?? foldedCells(mesh)
  if (tangle) {
    const reason = `${tangle} ${stored.cures.tangled}`
    if (!options.allowTangled) throw new InputError(reason)
    stored.warn(reason[0].toUpperCase() + reason.slice(1))
    return mesh
  }
  const joined = conform(mesh, stored, file, options.weld ?? false)
  const fault = gapingFaces(joined)
  if (fault) throw new InputError(`${fault} Mesh both sides together, at one order.`)
  const poor = poorCells(joined, quality)
  if (poor) stored.warn(poor)
  return joined
}

/** Turns what a file stores into a conforming mesh of quadrilaterals or hexahedra, repairing or refusing it. */
export function assemble(stored: StoredMesh, file: string, options: ReadOptions): { mesh: Mesh; summary: MeshSummary } {
  const cells = selectCells(stored)
  const { dimension } = cells
  const nodes = usedNodes(stored, cells)
  if (dimension === 2) flatten(stored, nodes)
  const numbering = new VertexNumbering(stored.nodeCount, cells.split)
  const built = buildMesh(stored, cells, numbering)
  const { measures, quality, reversed } = orient(built, cells)
  if (reversed)
    stored.warn(`Reoriented ${counted(reversed, 'reversed cell')} (${dimension === 2 ? 'clockwise' : 'left-handed'}).`)
  const regions = buildRegions(stored, cells)
  built.regions = regions.map(({ name, cells }) => ({ name, cells }))
  built.boundaries = buildBoundaries(stored, built, numbering)
  const mesh = validated(built, quality, stored, file, options)
  rememberQuality(mesh, quality)
  mesh.warnings = [...stored.warnings]
  const summary = {
    dimension,
    geometryOrder: Math.max(cells.order, stored.statedOrder),
    cells: cells.elements.length,
    elements: mesh.cellCount,
    measure: measures.reduce((sum, measure) => sum + measure),
    regions: Object.fromEntries(
      regions.map((region) => [
        region.name,
        { cells: region.stored, measure: region.cells.reduce((sum, cell) => sum + measures[cell], 0) },
      ]),
    ),
    boundaries: Object.fromEntries(
      [...stored.groups[dimension - 1]].map(([name, { length }]) => [name, { faces: length }]),
    ),
    warnings: [...mesh.warnings],
  }
  return { mesh, summary }
}
