import type { CutCells, Patch } from '../../mesh/cut/cut-cells'
import type { Field } from '../../mesh/field'
import type { Mesh } from '../../mesh/mesh'
import { shapesOf } from '../../mesh/tiles/shapes'
import { FIELD_DATA, lengthOf, meshArrays, quantityArrays, wholeCellCount } from './arrays'
import type { ArrayType, Regions, StreamedArray, Tail } from './arrays'
import { cellLayout, type CellKind } from './cells'
import { cutFieldData, CutPiece } from './cut-arrays'

/** The regions default to those of the field's mesh. With `surface`, the file holds the cut cells' true surfaces. */
export type VtuOptions = { cells: CellKind; surface?: boolean; most32BitCorners?: number } & Partial<Regions>

/** All that one file holds. */
export interface Grid {
  kind: CellKind
  pointCount: number
  cellCount: number
  /** By the start of their keys in the field data, the names that numbers in the cell data stand for. */
  names: Record<string, string[]>
  /** The arrays that are the same in every snapshot of a run. */
  unchanging: StreamedArray[]
  quantities: StreamedArray[]
}

function regionsOf(mesh: Mesh, { regionOfCell, regionNames }: VtuOptions): Regions {
  if (regionOfCell && regionNames) return { regionOfCell, regionNames }
  const own = new Int32Array(mesh.cellCount).fill(-1)
  mesh.regions.forEach(({ cells }, region) => cells.forEach((cell) => (own[cell] = region)))
  return { regionOfCell: own, regionNames: mesh.regions.map(({ name }) => name) }
}

/** The whole cells come first, and then the tiles of any cut ones. */
function volumeGrid(field: Field, kind: CellKind, regions: Regions): Grid {
  const { mesh, degree } = field
  const layout = cellLayout(kind, mesh.dimension, degree)
  const whole = wholeCellCount(mesh)
  const grid = {
    kind,
    pointCount: whole * layout.nodes.length ** mesh.dimension,
    cellCount: whole * layout.pieces,
    names: { [FIELD_DATA.region]: regions.regionNames },
    unchanging: meshArrays(mesh, degree, layout, regions),
    quantities: quantityArrays(field, layout),
  }
  if (!mesh.cut) return grid
  const piece = new CutPiece(field, 'tiles')
  const tails = new Map(Object.entries(piece.geometry(grid.pointCount, whole * layout.connectivity.length)))
  tails.set(
    'region',
    piece.cellData((cell) => regions.regionOfCell[cell]),
  )
  const extended = grid.unchanging.map((array) => ({ ...array, tail: tails.get(array.name) }))
  return {
    ...grid,
    pointCount: grid.pointCount + piece.pointCount,
    cellCount: grid.cellCount + piece.cellCount,
    unchanging: [...extended, piece.counts, ...cutFieldData(field, layout, regions)],
    quantities: grid.quantities.map((array) => ({ ...array, tail: piece.pointData(array.name, array.components) })),
  }
}

function arrayOf(
  section: StreamedArray['section'],
  name: string,
  type: ArrayType,
  tail: Tail,
  components: number = 1,
): StreamedArray {
  return { section, name, type, components, items: 0, numbersPerItem: components, fill: () => undefined, tail }
}

function surfaceGrid(field: Field, { regionOfCell, regionNames }: Regions): Grid {
  const { mesh } = field
  const { patches } = mesh.cut as CutCells
  const piece = new CutPiece(field, 'skin')
  const { skin } = shapesOf(mesh)
  const byPatch = (name: string, valueOf: (patch: Patch, index: number) => number): StreamedArray => {
    const values = patches.map(valueOf)
    const tail = piece.cellData((cell, simplex) => values[skin(cell).patches[simplex]])
    return arrayOf('CellData', name, 'Int32', tail)
  }
  const geometry = piece.geometry(0, 0)
  return {
    kind: 'linear',
    pointCount: piece.pointCount,
    cellCount: piece.cellCount,
    names: { [FIELD_DATA.region]: regionNames, [FIELD_DATA.boundary]: mesh.boundaries.map(({ name }) => name) },
    unchanging: [
      piece.counts,
      byPatch('patch', (_, index) => index),
      byPatch('region_beyond', ({ sides }) => regionOfCell[sides[1]?.cell] ?? -1),
      byPatch('region', ({ sides }) => regionOfCell[sides[0].cell]),
      byPatch('boundary', ({ boundaries }) => boundaries.at(-1) ?? -1),
      arrayOf('Points', 'Points', 'Float64', geometry.Points, 3),
      arrayOf('Cells', 'connectivity', 'Int32', geometry.connectivity),
      arrayOf('Cells', 'offsets', 'Int32', geometry.offsets),
      arrayOf('Cells', 'types', 'UInt8', geometry.types),
    ],
    quantities: Object.entries(field.quantities).map(([name, given]) => {
      const components = given === mesh.dimension ? 3 : given
      return arrayOf('PointData', name, 'Float32', piece.pointData(name, components), components)
    }),
  }
}

/** Every point is a corner of some cell, so no point's number is higher than the count of corners. */
function withRoomForIndices(arrays: StreamedArray[], most: number): StreamedArray[] {
  const isIndices = ({ section, type }: StreamedArray): boolean => section === 'Cells' && type === 'Int32'
  const overflows = arrays.some((array) => isIndices(array) && lengthOf(array) > most)
  return arrays.map((array) => (overflows && isIndices(array) ? { ...array, type: 'Int64' } : array))
}

export function gridOf(field: Field, options: VtuOptions): Grid {
  const regions = regionsOf(field.mesh, options)
  const grid = options.surface ? surfaceGrid(field, regions) : volumeGrid(field, options.cells, regions)
  return { ...grid, unchanging: withRoomForIndices(grid.unchanging, options.most32BitCorners ?? 2 ** 31 - 1) }
}
