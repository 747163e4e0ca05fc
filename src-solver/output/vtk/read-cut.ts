import { existsSync } from 'node:fs'
import { cumsum, range } from 'd3-array'
import { memoised } from '../../memoised'
import type { CutCells, Patch } from '../../mesh/cut/cut-cells'
import type { Boundary, Dimension } from '../../mesh/mesh'
import { cutCellsToShow, giveShapes, type ShapeName } from '../../mesh/tiles/shapes'
import { copyTuples, type Numbers } from './arrays'
import { CUT_DATA } from './cut-arrays'
import { surfaceFileOf } from './series'
import { damaged, finderOf, named, openArrays, type StoredArray } from './vtu-file'

/** What comes before the cut cells in a file. */
interface Before {
  points: number
  corners: number
}

/** The linear cells of each cut cell in one file. `sizes` are the corners of each of their types. */
class StoredPiece {
  readonly find: ReturnType<typeof finderOf>
  private readonly counts: Numbers
  /** [cut cell] where its points, its cells and their corners end. */
  private readonly ends: Float64Array[]

  constructor(
    file: string,
    arrays: StoredArray[],
    private readonly sizes: number[],
    private readonly before: Before,
    cellCount: number,
  ) {
    const find = (this.find = finderOf(file, arrays))
    const counts = (this.counts = find('FieldData', CUT_DATA.counts).values())
    const width = 1 + sizes.length
    const endsOf = (weights: number[]): Float64Array =>
      cumsum(range(cellCount), (cell) => weights.reduce((sum, weight, k) => sum + weight * counts[cell * width + k], 0))
    this.ends = [[1], [0, ...sizes.map(() => 1)], [0, ...sizes]].map(endsOf)
    const [points, , corners] = this.ends.map((ends) => ends[cellCount - 1])
    const fits =
      counts.length === cellCount * width &&
      find('Cells', 'connectivity').length === before.corners + corners &&
      arrays.every(
        ({ section, length, components }) =>
          !section?.startsWith('Point') || length === (before.points + points) * components,
      )
    if (!fits) throw damaged(file, 'the sizes of its arrays disagree')
  }

  private span(kind: number, index: number): number[] {
    return [this.ends[kind][index - 1] ?? 0, this.ends[kind][index]]
  }

  tuples(array: StoredArray, index: number, components: number, target?: Float64Array): Float64Array {
    const [from, to] = this.span(0, index).map((point) => (this.before.points + point) * array.components)
    const values = target ?? new Float64Array(((to - from) / array.components) * components)
    copyTuples(array.part(from, to), array.components, values, components)
    return values
  }

  cellData(name: string, index: number): Int32Array {
    const [from, to] = this.span(1, index)
    return new Int32Array(this.find('CellData', name).part(from, to))
  }

  /** [type][cell][corner] */
  blocks(index: number): Int32Array[] {
    const all = this.find('Cells', 'connectivity')
    const first = this.before.points + this.span(0, index)[0]
    let at = this.before.corners + this.span(2, index)[0]
    return this.sizes.map((size, k) => {
      const length = size * this.counts[index * (1 + this.sizes.length) + 1 + k]
      return new Int32Array(all.part(at, (at += length))).map((point) => point - first)
    })
  }
}

/** Adds the boundaries that only patches are in. */
function readPatches(arrays: StoredArray[], rows: Numbers, boundaries: Boundary[]): Patch[] {
  const patches = Array.from({ length: rows.length / 5 }, (_, patch): Patch => {
    const sides = [5 * patch, 5 * patch + 2].flatMap((at) =>
      rows[at] < 0 ? [] : { cell: rows[at], face: rows[at + 1] < 0 ? undefined : rows[at + 1] },
    )
    const facets = rows[5 * patch + 4] ? new Int32Array(0) : undefined
    return { sides, points: new Float64Array(0), facets, boundaries: [] }
  })
  for (const [name, members] of named(arrays, CUT_DATA.boundary)) {
    if (!boundaries.some((boundary) => boundary.name === name)) boundaries.push({ name, faces: new Int32Array(0) })
    const index = boundaries.findIndex((boundary) => boundary.name === name)
    for (const patch of members.values()) patches[patch]?.boundaries.push(index)
  }
  return patches
}

export interface StoredCut {
  cut: CutCells
  read(shape: ShapeName, quantity: string, components: number, cell: number, values: Float64Array): void
}

/** The cut cells of a snapshot. Their skins are in the file of its surface, and are empty without that. */
export function readCutCells(file: string, arrays: StoredArray[], before: Before, boundaries: Boundary[]): StoredCut {
  const find = finderOf(file, arrays)
  const [firstCell, dimension] = find('FieldData', CUT_DATA.layout).values() as unknown as [number, Dimension]
  const sides = [...find('FieldData', CUT_DATA.spacings).values()]
  const count = sides.length / dimension
  const spacings = Array.from({ length: count }, (_, k) => sides.slice(k * dimension, (k + 1) * dimension))
  const patches = readPatches(arrays, find('FieldData', CUT_DATA.patches).values(), boundaries)
  const cut = cutCellsToShow(dimension, firstCell, spacings, patches)

  const volume = new StoredPiece(file, arrays, [1 << dimension, dimension + 1], before, count)
  const surfaceIn = memoised((own: string) =>
    existsSync(own) ? new StoredPiece(own, openArrays(own), [dimension], { points: 0, corners: 0 }, count) : undefined,
  )
  const surface = (): StoredPiece | undefined => surfaceIn(surfaceFileOf(file))
  const pointsOf = (piece: StoredPiece, cell: number): Float64Array =>
    piece.tuples(piece.find('Points', 'Points'), cell - firstCell, dimension)
  giveShapes(cut, {
    tiles: memoised((cell: number) => {
      const [boxes, simplices] = volume.blocks(cell - firstCell)
      return { points: pointsOf(volume, cell), boxes, simplices }
    }),
    skin: memoised((cell: number) => {
      const piece = surface()
      if (!piece) return { points: new Float64Array(0), simplices: new Int32Array(0), patches: new Int32Array(0) }
      const [simplices] = piece.blocks(cell - firstCell)
      return { points: pointsOf(piece, cell), simplices, patches: piece.cellData('patch', cell - firstCell) }
    }),
  })
  return {
    cut,
    read(shape, quantity, components, cell, values) {
      const piece = shape === 'tiles' ? volume : surface()
      piece?.tuples(piece.find('PointData', quantity), cell - firstCell, components, values)
    },
  }
}
