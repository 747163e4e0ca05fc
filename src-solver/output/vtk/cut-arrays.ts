import { sum } from 'd3-array'
import type { CutCells } from '../../mesh/cut/cut-cells'
import { readShape, type Field } from '../../mesh/field'
import type { Mesh } from '../../mesh/mesh'
import { cutCellsIn, shapesOf, type ShapeName } from '../../mesh/tiles/shapes'
import { copyTuples, fieldData, type Numbers, type Regions, type StreamedArray, type Tail } from './arrays'
import type { CellLayout } from './cells'

/** Names of the field data that let cut cells be read back. */
export const CUT_DATA = {
  /** The first cut cell, the dimension, the degree, and 1 if whole cells are Lagrange cells. */
  layout: 'cut_layout',
  boxes: 'cut_boxes',
  spacings: 'cut_spacings',
  regions: 'cut_regions',
  /** [cut cell] its points, then its cells of each type. */
  counts: 'cut_counts',
  /** [patch] the cell and face of either side or -1, and 1 if it lies on a surface. */
  patches: 'cut_patches',
  boundary: 'patches: ',
}

/** VTK's linear cells by their dimension. */
const TYPES: Record<string, number[]> = { simplex: [1, 3, 5, 10], box: [1, 3, 9, 12] }

interface Block {
  type: number
  corners: number
  connectivity: Int32Array
}

function blocksOf(mesh: Mesh, shape: ShapeName, cell: number): Block[] {
  const { dimension } = mesh
  if (shape === 'skin') {
    const connectivity = shapesOf(mesh).skin(cell).simplices
    return [{ type: TYPES.simplex[dimension - 1], corners: dimension, connectivity }]
  }
  const { boxes, simplices } = shapesOf(mesh).tiles(cell)
  return [
    { type: TYPES.box[dimension], corners: 1 << dimension, connectivity: boxes },
    { type: TYPES.simplex[dimension], corners: dimension + 1, connectivity: simplices },
  ]
}

function padded(values: Float64Array, from: number, to: number): Float64Array {
  if (from === to) return values
  const result = new Float64Array((values.length / from) * to)
  copyTuples(values, from, result, to)
  return result
}

/** The tiles or the skins of a field's cut cells, as the ends of a grid's arrays. */
export class CutPiece {
  readonly pointCount: number
  readonly cellCount: number
  private readonly parts: { cell: number; points: Float64Array; blocks: Block[]; counts: number[] }[]

  constructor(
    private readonly field: Field,
    private readonly shape: ShapeName,
  ) {
    const { mesh } = field
    this.parts = cutCellsIn(mesh).map((cell) => {
      const { points } = shapesOf(mesh)[shape](cell)
      const blocks = blocksOf(mesh, shape, cell)
      return { cell, points, blocks, counts: blocks.map(({ connectivity, corners }) => connectivity.length / corners) }
    })
    this.pointCount = sum(this.parts, ({ points }) => points.length / mesh.dimension)
    this.cellCount = sum(this.parts, ({ counts }) => sum(counts))
  }

  private tail(length: number, chunkOf: (part: CutPiece['parts'][number]) => Numbers): Tail {
    const { parts } = this
    return {
      length,
      *chunks(): Generator<Numbers> {
        for (const part of parts) yield chunkOf(part)
      },
    }
  }

  /** `valueOf` is given a cut cell, and a place among its VTK cells. */
  cellData(valueOf: (cell: number, piece: number) => number): Tail {
    return this.tail(this.cellCount, ({ cell, counts }) => new Int32Array(sum(counts)).map((_, k) => valueOf(cell, k)))
  }

  pointData(name: string, components: number): Tail {
    const { field, shape } = this
    return this.tail(this.pointCount * components, ({ cell }) =>
      padded(readShape(field, shape, name, cell), field.quantities[name], components),
    )
  }

  /** By the arrays' names. Each can be gone through once. They follow so many points and corners of other cells. */
  geometry(point: number, corner: number): Record<string, Tail> {
    const { dimension } = this.field.mesh
    const perCell = (entry: (block: Block) => number): Tail =>
      this.tail(this.cellCount, ({ blocks, counts }) => {
        return new Float64Array(sum(counts)).map((_, k) => entry(blocks[k < counts[0] ? 0 : 1]))
      })
    const cornersIn = (blocks: Block[]): number => sum(blocks, ({ connectivity }) => connectivity.length)
    const connectivity = this.tail(
      sum(this.parts, ({ blocks }) => cornersIn(blocks)),
      ({ blocks, points }) => {
        const [first, all] = [point, new Float64Array(cornersIn(blocks))]
        blocks.forEach((block, k) => all.set(block.connectivity, k && blocks[0].connectivity.length))
        point += points.length / dimension
        return all.map((index) => first + index)
      },
    )
    return {
      Points: this.tail(3 * this.pointCount, ({ points }) => padded(points, dimension, 3)),
      connectivity,
      offsets: perCell(({ corners }) => (corner += corners)),
      types: perCell(({ type }) => type),
    }
  }

  get counts(): StreamedArray {
    const rows = this.parts.map(({ points, counts }) => [points.length / this.field.mesh.dimension, ...counts])
    return fieldData(CUT_DATA.counts, Int32Array.from(rows.flat()), rows[0].length)
  }
}

export function cutFieldData({ mesh, degree }: Field, { kind }: CellLayout, regions: Regions): StreamedArray[] {
  const { dimension, coordinates, cellCount } = mesh
  const { firstCell, count, spacings, patches } = mesh.cut as CutCells
  const perCell = coordinates.length / cellCount
  const boxes = new Float64Array(2 * dimension * count).map((_, at) => {
    const [cell, entry] = [firstCell + Math.floor(at / (2 * dimension)), at % (2 * dimension)]
    return coordinates[cell * perCell + (entry < dimension ? entry : perCell - 2 * dimension + entry)]
  })
  const rows = patches.flatMap(({ sides, facets }) => [
    ...[0, 1].flatMap((k) => [sides[k]?.cell ?? -1, sides[k]?.face ?? -1]),
    facets ? 1 : 0,
  ])
  const members = mesh.boundaries.map((): number[] => [])
  patches.forEach(({ boundaries }, patch) => boundaries.forEach((boundary) => members[boundary].push(patch)))
  return [
    fieldData(CUT_DATA.layout, Int32Array.of(firstCell, dimension, degree, Number(kind === 'lagrange'))),
    fieldData(CUT_DATA.boxes, boxes, 2 * dimension),
    fieldData(CUT_DATA.spacings, Float64Array.from(spacings.flat()), dimension),
    fieldData(CUT_DATA.regions, regions.regionOfCell.slice(firstCell, firstCell + count)),
    fieldData(CUT_DATA.patches, Int32Array.from(rows), 5),
    ...members.flatMap((own, k) =>
      own.length ? fieldData(CUT_DATA.boundary + mesh.boundaries[k].name, Int32Array.from(own)) : [],
    ),
  ]
}
