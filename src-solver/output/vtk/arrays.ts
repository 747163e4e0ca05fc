import { cellCoordinates, type Mesh } from '../../mesh/mesh'
import type { Field } from '../../mesh/field'
import { lobatto } from '../../spectral/lobatto'
import { resampler } from '../../spectral/tensor'
import { smoothForm, type Nodal } from '../phasors'
import type { CellLayout } from './cells'

/** In memory, 64-bit integers are doubles. */
export const ARRAY_TYPES = {
  Float64: Float64Array,
  Float32: Float32Array,
  Int64: Float64Array,
  Int32: Int32Array,
  UInt8: Uint8Array,
}
export type ArrayType = keyof typeof ARRAY_TYPES
export type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array

/** Names of the field data that let a snapshot be read back as a mesh. */
export const FIELD_DATA = {
  time: 'TimeValue',
  corners: 'element_corners',
  tags: 'element_tags',
  region: 'region: ',
  boundary: 'boundary: ',
}

/** A VTK data array that is produced item by item, so that it never stands in memory whole. */
export interface StreamedArray {
  section: 'FieldData' | 'PointData' | 'CellData' | 'Points' | 'Cells'
  name: string
  type: ArrayType
  components: number
  items: number
  numbersPerItem: number
  fill(item: number, block: Numbers, at: number): void
  tail?: Tail
}

/** Numbers that follow an array's items, in chunks of any length. */
export interface Tail {
  length: number
  chunks(): Iterable<Numbers>
}

export const lengthOf = ({ items, numbersPerItem, tail }: StreamedArray): number =>
  items * numbersPerItem + (tail?.length ?? 0)

export const wholeCellCount = ({ cellCount, cut }: Mesh): number => cellCount - (cut?.count ?? 0)

/** The cell that is at some place among those that are not cut. */
export const wholeCell = ({ cut }: Pick<Mesh, 'cut'>, item: number): number =>
  cut && item >= cut.firstCell ? item + cut.count : item

export interface Regions {
  /** [cell] an index into `regionNames`, or -1. */
  regionOfCell: Int32Array
  regionNames: string[]
}

/** Copies [point][component], padding or trimming the components. */
export function copyTuples(source: Numbers, from: number, target: Numbers, to: number, at: number = 0): void {
  if (from === to) return target.set(source, at)
  for (let i = 0; i < source.length; i += from) {
    for (let k = 0; k < to; k++) target[at++] = k < from ? source[i + k] : 0
  }
}

export type CellReader = (cell: number, values: Float64Array) => void

/** Reads a quantity that is given on the grid `from` onto the grid `to`. That of a map must have the same size. */
export function regridded(
  source: Nodal,
  name: string,
  from: Float64Array,
  to: Float64Array,
  dimension: number,
): CellReader {
  const points = from.length ** dimension
  const { components, read, restore } = smoothForm(source, name)
  const spread = resampler(from, to, dimension, components)
  const [given, pairs] = [new Float64Array(points * components), new Float64Array(2 * points)]
  return (cell, values) => {
    read(cell, given)
    spread(given, restore ? pairs : values)
    if (restore)
      for (let point = 0; point < points; point++) values[point] = restore(pairs[2 * point], pairs[2 * point + 1])
  }
}

export function fieldData(name: string, values: Int32Array | Float64Array, components: number = 1): StreamedArray {
  return {
    section: 'FieldData',
    name,
    type: values instanceof Int32Array ? 'Int32' : 'Float64',
    components,
    items: values.length / components,
    numbersPerItem: components,
    fill(item, block, at) {
      for (let k = 0; k < components; k++) block[at + k] = values[item * components + k]
    },
  }
}

/** Geometry of higher order than the degree goes through the degree's Lobatto nodes, as in the solver. */
function pointsArray(mesh: Mesh, degree: number, nodes: Float64Array): StreamedArray {
  const { dimension } = mesh
  const kept = lobatto(Math.min(mesh.order, degree))
  const reduce = resampler(lobatto(mesh.order).nodes, kept.nodes, dimension, dimension)
  const spread = resampler(kept.nodes, nodes, dimension, dimension)
  const reduced = new Float64Array(kept.size ** dimension * dimension)
  const points = new Float64Array(nodes.length ** dimension * dimension)
  return {
    section: 'Points',
    name: 'Points',
    type: 'Float64',
    components: 3,
    items: wholeCellCount(mesh),
    numbersPerItem: 3 * nodes.length ** dimension,
    fill(item, block, at) {
      reduce(cellCoordinates(mesh, wholeCell(mesh, item)), reduced)
      spread(reduced, points)
      copyTuples(points, dimension, block, 3, at)
    },
  }
}

/** The arrays that are the same in every snapshot of a run. */
export function meshArrays(mesh: Mesh, degree: number, layout: CellLayout, regions: Regions): StreamedArray[] {
  const { pieces, connectivity } = layout
  const points = layout.nodes.length ** mesh.dimension
  const perPiece = {
    section: 'Cells',
    type: 'Int32',
    components: 1,
    items: wholeCellCount(mesh),
    numbersPerItem: pieces,
  } as const
  return [
    fieldData(FIELD_DATA.corners, mesh.corners, 2 ** mesh.dimension),
    fieldData(FIELD_DATA.tags, mesh.cellTags),
    ...mesh.boundaries
      .filter(({ faces }) => faces.length)
      .map(({ name, faces }) => fieldData(FIELD_DATA.boundary + name, faces)),
    {
      ...perPiece,
      section: 'CellData',
      name: 'region',
      fill: (item, block, at) => block.fill(regions.regionOfCell[wholeCell(mesh, item)] ?? -1, at, at + pieces),
    },
    pointsArray(mesh, degree, layout.nodes),
    {
      ...perPiece,
      name: 'connectivity',
      numbersPerItem: connectivity.length,
      fill(cell, block, at) {
        for (let k = 0; k < connectivity.length; k++) block[at + k] = cell * points + connectivity[k]
      },
    },
    {
      ...perPiece,
      name: 'offsets',
      fill(cell, block, at) {
        for (let k = 0; k < pieces; k++) block[at + k] = (cell * pieces + k + 1) * (connectivity.length / pieces)
      },
    },
    { ...perPiece, name: 'types', type: 'UInt8', fill: (_, block, at) => block.fill(layout.type, at, at + pieces) },
  ]
}

/** Vectors get three components, also in 2D, as ParaView's filters expect. */
export function quantityArrays(field: Field, { nodes }: CellLayout): StreamedArray[] {
  const { dimension } = field.mesh
  const points = nodes.length ** dimension
  return Object.entries(field.quantities).map(([name, given]) => {
    const components = given === dimension ? 3 : given
    const read = regridded(field, name, lobatto(field.degree).nodes, nodes, dimension)
    const values = new Float64Array(points * given)
    return {
      section: 'PointData',
      name,
      type: 'Float32',
      components,
      items: wholeCellCount(field.mesh),
      numbersPerItem: points * components,
      fill(item, block, at) {
        read(wholeCell(field.mesh, item), values)
        copyTuples(values, given, block, components, at)
      },
    }
  })
}
