import { quickselect } from 'd3-array'
import { IntList } from '../mesh/lists'
import { countVertices, type Mesh } from '../mesh/mesh'
import { fluxFaces, type Discretisation } from '../scheme/discretise'
import { FaceType } from '../scheme/problem'
import { spreadOrder } from './block-order'

/** Neighbouring cells that one thread takes through a stage while their nodes are in its cache. */
export interface Block {
  cells: Int32Array
  walls: number[]
  faces: number[]
  /** Itself, and the blocks that may touch one of its nodes. */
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

/**
 * [group] the others that share a vertex with it. Groups that touch one node are among them, even across a DG face,
 * and there are far fewer vertices than nodes to look at.
 */
function neighboursOf(mesh: Mesh, groups: Int32Array[]): number[][] {
  const { corners, dimension } = mesh
  const neighbours = groups.map(() => new Set<number>())
  // The groups at a vertex form a chain, from the latest back.
  const latest = new Int32Array(countVertices(mesh)).fill(-1)
  const [groupAt, earlier] = [new IntList(), new IntList()]
  const meet = (group: number, vertex: number): void => {
    if (latest[vertex] >= 0 && groupAt.data[latest[vertex]] === group) return
    for (let link = latest[vertex]; link >= 0; link = earlier.data[link]) {
      neighbours[group].add(groupAt.data[link])
      neighbours[groupAt.data[link]].add(group)
    }
    earlier.push(latest[vertex])
    latest[vertex] = groupAt.length
    groupAt.push(group)
  }
  groups.forEach((cells, group) => {
    for (const cell of cells)
      for (let at = cell << dimension; at < (cell + 1) << dimension; at++) meet(group, corners[at])
  })
  return neighbours.map((others) => [...others])
}

function assign(target: Int32Array, indices: ArrayLike<number>, value: number): void {
  for (let k = 0; k < indices.length; k++) target[indices[k]] = value
}

/** Splits the work into blocks and puts them in an order that depends on the mesh alone. */
export function planBlocks(discretisation: Discretisation): Blocks {
  const { mesh, nodeOf, nodeCount, pointsPerCell, faceType } = discretisation
  const groups = groupCells(discretisation)
  const neighbours = neighboursOf(mesh, groups)
  const order = spreadOrder(neighbours)
  const blockOf = new Map(order.map((group, index) => [group, index]))
  const isWall = (face: number): boolean => faceType[face] === FaceType.wall
  const owner = new Int32Array(nodeCount)
  const blocks = order.map((group, index) => {
    const cells = groups[group]
    const all = Array.from(cells).flatMap((cell) => fluxFaces(discretisation, cell))
    const faces = all.filter((face) => !isWall(face))
    for (const cell of cells) assign(owner, nodeOf.subarray(cell * pointsPerCell, (cell + 1) * pointsPerCell), index)
    for (const face of faces) assign(owner, discretisation.outerNodes(face), index)
    const waits = [index, ...neighbours[group].map((other) => blockOf.get(other) as number)]
    return { cells, walls: all.filter(isWall), faces, waits }
  })
  return { blocks, owner }
}
