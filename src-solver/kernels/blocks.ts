import { cellCoordinates } from '../mesh/mesh'
import { fluxFaces, type Discretisation } from '../scheme/discretise'
import { FaceType } from '../scheme/problem'

/** Neighbouring cells that one thread takes through a stage while their nodes are in its cache. */
export interface Block {
  cells: Int32Array
  walls: number[]
  faces: number[]
  /** The blocks that touch one of its nodes last before it, in this stage or the one before. */
  waits: number[]
}

export interface Blocks {
  blocks: Block[]
  /** [node] the last block to touch it, which therefore updates it. */
  owner: Int32Array
}

const POINTS_PER_BLOCK = 8000
/** Small meshes get smaller blocks, so that there are this many for the threads to share. */
const WANTED_BLOCKS = 32
const WIDEST_BATCH = 4

/** Recursive bisection across the longest extent, in whole blocks. */
function bisect(cells: Int32Array, centres: Float64Array[], blockCells: number): Int32Array[] {
  if (cells.length <= blockCells) return cells.length ? [cells.sort()] : []
  const extents = centres.map((along) => {
    let [min, max] = [Infinity, -Infinity]
    for (const cell of cells) {
      min = Math.min(min, along[cell])
      max = Math.max(max, along[cell])
    }
    return max - min
  })
  const along = centres[extents.indexOf(Math.max(...extents))]
  cells.sort((a, b) => along[a] - along[b] || a - b)
  const middle = blockCells * Math.floor(Math.ceil(cells.length / blockCells) / 2)
  return [cells.subarray(0, middle), cells.subarray(middle)].flatMap((half) => bisect(half, centres, blockCells))
}

function groupCells({ mesh, layer, pointsPerCell }: Discretisation): Int32Array[] {
  const { dimension, cellCount } = mesh
  const centres = Array.from({ length: dimension }, () => new Float64Array(cellCount))
  for (let cell = 0; cell < cellCount; cell++) {
    const x = cellCoordinates(mesh, cell)
    for (let axis = 0; axis < dimension; axis++) centres[axis][cell] = x[axis] + x[x.length - dimension + axis]
  }
  const wanted = Math.min(POINTS_PER_BLOCK / pointsPerCell, cellCount / WANTED_BLOCKS)
  const blockCells = WIDEST_BATCH * Math.max(1, Math.round(wanted / WIDEST_BATCH))
  const cells = new Int32Array(cellCount).map((_, cell) => cell)
  const inside = layer?.firstCell ?? cellCount
  return [cells.subarray(0, inside), cells.subarray(inside)].flatMap((part) => bisect(part, centres, blockCells))
}

/** Splits the work into blocks and puts them in an order that depends on the mesh alone. */
export function planBlocks(discretisation: Discretisation): Blocks {
  const { nodeOf, nodeCount, pointsPerCell, faceType } = discretisation
  const touched = ({ cells, faces }: Block): Int32Array[] => [
    ...Array.from(cells, (cell) => nodeOf.subarray(cell * pointsPerCell, (cell + 1) * pointsPerCell)),
    ...faces.map((face) => discretisation.outerNodes(face)),
  ]

  // Blocks of one colour share no node, so threads that take them in turn seldom wait.
  const coloursAt = new Int32Array(nodeCount)
  const blocks = groupCells(discretisation)
    .map((cells) => {
      const all = Array.from(cells).flatMap((cell) => fluxFaces(discretisation, cell))
      const isWall = (face: number): boolean => faceType[face] === FaceType.wall
      const block: Block = { cells, walls: all.filter(isWall), faces: all.filter((face) => !isWall(face)), waits: [] }
      const lists = touched(block)
      let used = 0
      for (const nodes of lists) for (let k = 0; k < nodes.length; k++) used |= coloursAt[nodes[k]]
      const colour = ~used & (used + 1)
      for (const nodes of lists) for (let k = 0; k < nodes.length; k++) coloursAt[nodes[k]] |= colour
      return { block, colour: colour >>> 0 }
    })
    .sort((a, b) => a.colour - b.colour)
    .map(({ block }) => block)

  // The first pass leaves each node's last block, which is what the second pass's first visitor waits for.
  const owner = coloursAt
  for (const recording of [false, true]) {
    blocks.forEach((block, index) => {
      const waits = new Set<number>()
      for (const nodes of touched(block)) {
        for (let k = 0; k < nodes.length; k++) {
          if (recording && owner[nodes[k]] !== index) waits.add(owner[nodes[k]])
          owner[nodes[k]] = index
        }
      }
      block.waits = [index, ...waits]
    })
  }
  return { blocks, owner }
}
