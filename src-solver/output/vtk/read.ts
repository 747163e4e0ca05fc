import { existsSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { MAX_DEGREE } from '../../case/schema'
import { InputError } from '../../errors'
import { isCutCell, type CutCells } from '../../mesh/cut/cut-cells'
import { allocateCoordinates, geometryBytes } from '../../mesh/limits'
import { pointsPerCell, type Dimension, type Mesh, type Region } from '../../mesh/mesh'
import type { Field } from '../../mesh/field'
import { lobatto } from '../../spectral/lobatto'
import { resampler } from '../../spectral/tensor'
import type { Nodal } from '../phasors'
import { copyTuples, FIELD_DATA, regridded, wholeCell, wholeCellCount, type CellReader } from './arrays'
import { cellLayout, describeCellType, type CellLayout } from './cells'
import { CUT_DATA } from './cut-arrays'
import { readCutCells } from './read-cut'
import { SERIES_FILE, type SeriesEntry } from './series'
import { damaged, finderOf, named, openArrays, type StoredArray } from './vtu-file'
import { parseElements } from './xml'

/** The snapshots of a results folder; none if it has no field.pvd. */
export function readSeries(out: string): SeriesEntry[] {
  const index = join(out, SERIES_FILE)
  if (!existsSync(index)) return []
  return parseElements(readFileSync(index, 'utf8'), index)
    .filter(({ name }) => name === 'DataSet')
    .map(({ attributes: { timestep, file } }, position) => {
      const time = Number(timestep || NaN)
      if (!Number.isFinite(time) || !file?.endsWith('.vtu') || file !== basename(file)) {
        throw new InputError(`data set ${position + 1} needs a time and a .vtu file in the same folder.`, {
          file: index,
        })
      }
      return { time, file }
    })
}

/** Readers that bring each point array from the file's `nodes` back onto the Lobatto nodes of a degree. */
function cellReaders(
  arrays: StoredArray[],
  nodes: Float64Array,
  dimension: Dimension,
  degree: number,
): Map<string, CellReader> {
  const byName = new Map(arrays.map((array) => [array.name, array]))
  const stored: Nodal = {
    quantities: componentsOf(arrays, dimension),
    read(name, cell, values) {
      const array = byName.get(name) as StoredArray
      const length = nodes.length ** dimension * array.components
      copyTuples(array.part(cell * length, (cell + 1) * length), array.components, values, stored.quantities[name])
    },
  }
  const solutionNodes = lobatto(degree).nodes
  return new Map(arrays.map(({ name }) => [name, regridded(stored, name, nodes, solutionNodes, dimension)]))
}

function componentsOf(arrays: StoredArray[], dimension: Dimension): Record<string, number> {
  return Object.fromEntries(arrays.map(({ name, components }) => [name, Math.min(components, dimension)]))
}

/** How the whole cells are stored. A file with cut cells says so, as it may have no others. */
function storedLayout(file: string, arrays: StoredArray[]): { layout: CellLayout; dimension: Dimension; cut: number } {
  const find = finderOf(file, arrays)
  const stated = arrays.find(({ name }) => name === CUT_DATA.layout)?.values()
  const [, axes, statedDegree, isLagrange] = stated ?? []
  const cellType = stated
    ? {
        kind: isLagrange ? ('lagrange' as const) : ('linear' as const),
        dimension: axes === 2 ? (2 as const) : (3 as const),
      }
    : describeCellType(find('Cells', 'types').part(0, 1)[0])
  if (!cellType) throw damaged(file, 'its cells are of an unknown type')
  const { kind, dimension } = cellType
  const pointsPerCell = find('Points', 'Points').length / 3 / find('FieldData', FIELD_DATA.tags).length
  const degree = statedDegree ?? Math.round(pointsPerCell ** (1 / dimension)) - 1
  if (!(degree >= 1 && degree <= MAX_DEGREE)) throw damaged(file, 'the sizes of its arrays disagree')
  const cut = stated ? find('FieldData', CUT_DATA.regions).length : 0
  return { layout: cellLayout(kind, dimension, degree), dimension, cut }
}

function readRegions(
  file: string,
  arrays: StoredArray[],
  { pieces }: CellLayout,
  cellCount: number,
  cut?: CutCells,
): Region[] {
  const find = finderOf(file, arrays)
  const ofPiece = find('CellData', 'region')
  const ofCell = new Int32Array(cellCount)
  for (let item = 0; item < cellCount - (cut?.count ?? 0); item++)
    ofCell[wholeCell({ cut }, item)] = ofPiece.part(item * pieces, item * pieces + 1)[0]
  if (cut) ofCell.set(find('FieldData', CUT_DATA.regions).values(), cut.firstCell)
  const regions = named(arrays, FIELD_DATA.region).map(([name]) => ({ name, cells: [] as number[] }))
  ofCell.forEach((region, cell) => regions[region]?.cells.push(cell))
  return regions.map(({ name, cells }) => ({ name, cells: Int32Array.from(cells) }))
}

/** At the Lobatto nodes. A cut cell has its box. */
function readCoordinates(file: string, arrays: StoredArray[], { nodes }: CellLayout, mesh: Mesh): Float64Array {
  const find = finderOf(file, arrays)
  const { dimension, order, cut, cellCount } = mesh
  const length = dimension * pointsPerCell(mesh)
  const all = allocateCoordinates(cellCount * length)
  const inCell = (cell: number): Float64Array => all.subarray(cell * length, (cell + 1) * length)
  const [read] = cellReaders([find('Points', 'Points')], nodes, dimension, order).values()
  for (let item = 0; item < wholeCellCount(mesh); item++) read(item, inCell(wholeCell(mesh, item)))
  const spread = resampler(lobatto(1).nodes, lobatto(order).nodes, dimension, dimension)
  for (let index = 0; cut && index < cut.count; index++) {
    const boxes = find('FieldData', CUT_DATA.boxes).values()
    const corners = new Float64Array(dimension << dimension).map((_, at) => {
      const [corner, axis] = [Math.floor(at / dimension), at % dimension]
      return boxes[(2 * index + ((corner >> axis) & 1)) * dimension + axis]
    })
    spread(corners, inCell(cut.firstCell + index))
  }
  return all
}

/** The geometry of a very large mesh is drawn as well, and far sooner, at a lower order. */
const DRAWN_GEOMETRY_BYTES = 6e8

export const readToDraw = (file: string): Field => readSnapshot(file, { geometry: DRAWN_GEOMETRY_BYTES })

/**
 * One of our own snapshots. Coordinates and quantities are inflated on first use, since playback needs few of them.
 * `room` gives the most bytes for the mesh's geometry, and for what is kept of each array.
 */
export function readSnapshot(file: string, room: { geometry?: number; array?: number } = {}): Field {
  const arrays = openArrays(file, room.array)
  const find = finderOf(file, arrays)
  const corners = find('FieldData', FIELD_DATA.corners)
  const tags = find('FieldData', FIELD_DATA.tags)
  const time = find('FieldData', FIELD_DATA.time).values()[0]
  const pointData = arrays.filter(({ section }) => section === 'PointData')
  const { layout, dimension, cut: cutCount } = storedLayout(file, arrays)
  const cellCount = tags.length
  const whole = cellCount - cutCount
  const before = { points: whole * layout.nodes.length ** dimension, corners: whole * layout.connectivity.length }
  const wholeFits = (): boolean =>
    find('CellData', 'region').length === whole * layout.pieces &&
    [find('Points', 'Points'), ...pointData].every(({ length, components }) => length === before.points * components)
  if (!Number.isFinite(time) || corners.length !== cellCount << dimension || !(cutCount || wholeFits()))
    throw damaged(file, 'the sizes of its arrays disagree')

  const boundaries = named(arrays, FIELD_DATA.boundary).map(([name, faces]) => ({
    name,
    faces: Int32Array.from(faces.values()),
  }))
  const stored = cutCount ? readCutCells(file, arrays, before, boundaries) : undefined
  const degree = layout.nodes.length - 1
  let order = degree
  while (order > 1 && geometryBytes(cellCount, order, dimension) > (room.geometry ?? Infinity)) order--
  let coordinates: Float64Array | undefined
  const mesh: Mesh = {
    dimension,
    order,
    cellCount,
    get coordinates(): Float64Array {
      return (coordinates ??= readCoordinates(file, arrays, layout, mesh))
    },
    corners: Int32Array.from(corners.values()),
    cellTags: Float64Array.from(tags.values()),
    regions: readRegions(file, arrays, layout, cellCount, stored?.cut),
    boundaries,
    warnings: [],
    ...(stored && { cut: stored.cut }),
  }
  const quantities = componentsOf(pointData, dimension)
  const readers = cellReaders(pointData, layout.nodes, dimension, degree)
  const [read, readSkin] = (['tiles', 'skin'] as const).map((shape): Field['read'] => (quantity, cell, values) => {
    const readWhole = readers.get(quantity)
    if (!readWhole) throw new InputError(`the snapshot has no "${quantity}".`, { file })
    if (stored && isCutCell(mesh, cell)) stored.read(shape, quantity, quantities[quantity], cell, values)
    else readWhole(stored && cell > stored.cut.firstCell ? cell - cutCount : cell, values)
  })
  return { mesh, degree, time, quantities, read, readSkin }
}
