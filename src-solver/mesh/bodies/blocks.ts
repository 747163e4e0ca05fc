import { bisectRight, cumsum } from 'd3-array'
import { InputError } from '../../errors'
import { lobatto } from '../../spectral/lobatto'
import { allocateCoordinates, geometryBytes, geometryLimit } from '../limits'
import { placedOnDemand, type Dimension, type Mesh } from '../mesh'
import { faceOf } from '../topology'

/** A structured block of cells. Indices are local, from 0 to `cells[axis]`. */
export interface Block {
  region: string
  cells: number[]
  /** Takes fractional indices. */
  position(index: number[]): number[]
  /** A name that the vertex has in every block that shares it. */
  vertex(index: number[]): string
  /** By side: the boundary that the side lies on. */
  boundaries: (string | undefined)[]
}

const BYTES_ON_ANY_MACHINE = 2 ** 31
/** Their vertices are named in a Map, which holds 2^24. */
const MAX_CELLS = 15e6

/** Refuses a body that is too large to solve, before it is built. */
export function limitSize(cells: number, dimension: number, order: number): void {
  if (cells <= MAX_CELLS && geometryBytes(cells, order, dimension) <= geometryLimit(BYTES_ON_ANY_MACHINE)) return
  throw new InputError(
    `the mesh round this body would need ${cells.toPrecision(2)} elements or more. Check the units of its size, ` +
      'lower the frequency, raise cellSize, or bring the probes and sources closer.',
    { key: ['mesh'] },
  )
}

/** The digits of a number in a mixed radix, the lowest first. */
export function gridIndex(flat: number, sizes: number[]): number[] {
  let rest = flat
  return sizes.map((size) => {
    const digit = rest % size
    rest = (rest - digit) / size
    return digit
  })
}

function append(lists: Map<string, number[]>, name: string, value: number): void {
  if (!lists.get(name)?.push(value)) lists.set(name, [value])
}

function placePoints(block: Block, cell: number[], offsets: number[][], coordinates: Float64Array): void {
  const index = [...offsets[0]]
  for (let point = 0, at = 0; point < offsets.length; point++) {
    for (let axis = 0; axis < cell.length; axis++) index[axis] = cell[axis] + offsets[point][axis]
    const position = block.position(index)
    for (let axis = 0; axis < cell.length; axis++) coordinates[at++] = position[axis]
  }
}

/** With `onDemand`, the mesh holds only its cells' corners. */
export function joinBlocks(blocks: Block[], order: number, onDemand?: boolean): Mesh {
  const dimension = blocks[0].cells.length as Dimension
  const counts = blocks.map(({ cells }) => cells.reduce((product, count) => product * count))
  const cellCount = counts.reduce((sum, count) => sum + count)
  limitSize(cellCount, dimension, onDemand ? 1 : order)
  const grid = (size: number): number[][] =>
    Array.from({ length: size ** dimension }, (_, point) => gridIndex(point, new Array<number>(dimension).fill(size)))
  const { nodes } = lobatto(order)
  const pointOffsets = grid(order + 1).map((point) => point.map((i) => (nodes[i] + 1) / 2))
  const cornerOffsets = grid(2)

  const firstCells = cumsum([0, ...counts])
  function place(cell: number): Float64Array {
    const b = bisectRight(firstCells, cell) - 1
    const points = new Float64Array(pointOffsets.length * dimension)
    placePoints(blocks[b], gridIndex(cell - firstCells[b], blocks[b].cells), pointOffsets, points)
    return points
  }

  const held = onDemand ? cornerOffsets : pointOffsets
  const coordinates = allocateCoordinates(cellCount * held.length * dimension)
  const corners = new Int32Array(cellCount << dimension)
  const vertices = new Map<string, number>()
  const [regions, boundaries] = [new Map<string, number[]>(), new Map<string, number[]>()]
  let cell = 0
  blocks.forEach((block, b) => {
    for (let local = 0; local < counts[b]; local++, cell++) {
      const index = gridIndex(local, block.cells)
      placePoints(block, index, held, coordinates.subarray(cell * held.length * dimension))
      cornerOffsets.forEach((offset, corner) => {
        const name = block.vertex(index.map((i, axis) => i + offset[axis]))
        const id = vertices.get(name) ?? vertices.size
        vertices.set(name, id)
        corners[(cell << dimension) + corner] = id
      })
      append(regions, block.region, cell)
      block.boundaries.forEach((name, side) => {
        const onSide = index[side >> 1] === (side & 1) * (block.cells[side >> 1] - 1)
        if (name && onSide) append(boundaries, name, faceOf({ dimension }, cell, side))
      })
    }
  })
  return {
    dimension,
    order,
    cellCount,
    coordinates: placedOnDemand(coordinates, onDemand ? place : undefined),
    corners,
    cellTags: new Float64Array(cellCount).map((_, i) => i + 1),
    regions: [...regions].map(([name, cells]) => ({ name, cells: Int32Array.from(cells) })),
    boundaries: [...boundaries]
      .map(([name, faces]) => ({ name, faces: Int32Array.from(faces) }))
      .sort((a, b) => (a.name < b.name ? 1 : -1)),
    warnings: [],
  }
}
