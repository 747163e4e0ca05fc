import { quickselect } from 'd3-array'
import { countVertices, type Mesh } from '../mesh/mesh'
import { fluxFaces, type Discretisation } from '../scheme/discretise'
import { FaceType } from '../scheme/problem'

/** Neighbouring cells that one thread takes through a stage while their nodes are in its cache. */
export interface Block {
  cells: Int32Array
  walls: number[]
  faces: number[]
  /** The blocks that touch one of its vertices last before it, in this stage or the one before. */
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
    for (let k = 0; k < cells.length; k++) {
      if (along[cells[k]] < min) min = along[cells[k]]
      if (along[cells[k]] > max) max = along[cells[k]]
    }
    return max - min
  })
  const along = centres[extents.indexOf(Math.max(...extents))]
  const middle = blockCells * Math.floor(Math.ceil(cells.length / blockCells) / 2)
  const order = (a: number, b: number): number => along[a] - along[b] || a - b
  quickselect(cells, middle, 0, cells.length - 1, (a, b) => order(a as number, b as number))
  return [cells.subarray(0, middle), cells.subarray(middle)].flatMap((half) => bisect(half, centres, blockCells))
}

function groupCells({ mesh, layer, pointsPerCell }: Discretisation): Int32Array[] {
  const { dimension, cellCount, coordinates } = mesh
  const centres = Array.from({ length: dimension }, () => new Float64Array(cellCount))
  const length = coordinates.length / cellCount
  for (let cell = 0; cell < cellCount; cell++) {
    for (let axis = 0, at = cell * length; axis < dimension; axis++, at++)
      centres[axis][cell] = coordinates[at] + coordinates[at + length - dimension]
  }
  const wanted = Math.min(POINTS_PER_BLOCK / pointsPerCell, cellCount / WANTED_BLOCKS)
  const blockCells = WIDEST_BATCH * Math.max(1, Math.round(wanted / WIDEST_BATCH))
  const cells = new Int32Array(cellCount).map((_, cell) => cell)
  const inside = layer?.firstCell ?? cellCount
  return [cells.subarray(0, inside), cells.subarray(inside)].flatMap((part) => bisect(part, centres, blockCells))
}

function verticesOf({ corners, dimension }: Mesh, cells: Int32Array): number[] {
  const vertices: number[] = []
  for (const cell of cells)
    for (let at = cell << dimension; at < (cell + 1) << dimension; at++) vertices.push(corners[at])
  return vertices
}

function assign(target: Int32Array, indices: ArrayLike<number>, value: number): void {
  for (let k = 0; k < indices.length; k++) target[indices[k]] = value
}

/** Blocks of one colour share no vertex, so threads that take them in turn seldom wait. */
function sortByColour(mesh: Mesh, groups: Int32Array[], vertexCount: number): Int32Array[] {
  const coloursAt = new Int32Array(vertexCount)
  return groups
    .map((cells) => {
      const vertices = verticesOf(mesh, cells)
      const used = vertices.reduce((colours, vertex) => colours | coloursAt[vertex], 0)
      const colour = ~used & (used + 1)
      for (const vertex of vertices) coloursAt[vertex] |= colour
      return { cells, colour: colour >>> 0 }
    })
    .sort((a, b) => a.colour - b.colour)
    .map(({ cells }) => cells)
}

/**
 * Splits the work into blocks and puts them in an order that depends on the mesh alone. Blocks that touch one node,
 * even across a DG face, also share a vertex, so the far fewer vertices settle who waits for whom.
 */
export function planBlocks(discretisation: Discretisation): Blocks {
  const { mesh, nodeOf, nodeCount, pointsPerCell, faceType } = discretisation
  const vertexCount = countVertices(mesh)
  const groups = sortByColour(mesh, groupCells(discretisation), vertexCount)
  const isWall = (face: number): boolean => faceType[face] === FaceType.wall
  const owner = new Int32Array(nodeCount)
  // A vertex's first block waits for its last, of the stage before.
  const previous = new Int32Array(vertexCount)
  groups.forEach((cells, index) => assign(previous, verticesOf(mesh, cells), index))
  const blocks = groups.map((cells, index) => {
    const vertices = verticesOf(mesh, cells)
    const waits = [...new Set([index, ...vertices.map((vertex) => previous[vertex])])]
    assign(previous, vertices, index)
    const all = Array.from(cells).flatMap((cell) => fluxFaces(discretisation, cell))
    const faces = all.filter((face) => !isWall(face))
    for (const cell of cells) assign(owner, nodeOf.subarray(cell * pointsPerCell, (cell + 1) * pointsPerCell), index)
    for (const face of faces) assign(owner, discretisation.outerNodes(face), index)
    return { cells, walls: all.filter(isWall), faces, waits }
  })
  return { blocks, owner }
}
