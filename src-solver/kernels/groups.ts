import { group as groupBy, range } from 'd3-array'
import type { Material } from '../equations/equation'
import { isPotential } from '../equations/potential'
import { isCutCell } from '../mesh/cut/cut-cells'
import { distinct, IntList } from '../mesh/lists'
import { countVertices } from '../mesh/mesh'
import { fluxPatches, sidesTouched } from '../scheme/cut/flux'
import { fluxFaces, type Discretisation } from '../scheme/discretise'
import { FaceType } from '../scheme/problem'
import { bisectToSize } from './bisection'
import { cellWork } from './cell-rates'
import type { Decomposition } from './decompose'
import { spreadOrder } from './group-order'
import { BETWEEN_STEPS, type Halo } from './halo'
import { countLevels } from './levels'
import { touchedNodes } from './touched'

/** Neighbouring cells that one thread takes through a stage while their nodes are in its cache. */
export interface ElementGroup {
  /** They have one equation, and are all whole, all cut or all in the PML. */
  cells: Int32Array
  level: number
  walls: number[]
  faces: number[]
  patches: number[]
  /** Itself, and the groups that may touch one of its nodes. */
  waits: number[]
  /** It touches borrowed nodes. */
  isBorder?: boolean
  /** In place of cells: nodes that other subdomains add to, and that its level touches here or there. */
  shared?: Int32Array
}

export interface Grouping {
  /** The finest level comes first, so a node that two levels share is the coarser one's. So again in shared nodes. */
  groups: ElementGroup[]
  levelCount: number
  /** [node] the last group to touch it, which therefore updates it; or else one of these two. */
  owner: Uint16Array | Uint32Array
  borrowed: number
  absent: number
}

type Arrangement = Pick<Decomposition, 'centres' | 'levels'>

const POINTS_PER_GROUP = 8000
/** Small meshes get smaller groups, so that there are this many for the threads to share. */
const WANTED_GROUPS = 32
const WIDEST_BATCH = 4

/** A potential's kernel steps its relaxations too. */
const kindOf = (material: Material): string =>
  material.equation.name + (isPotential(material) ? material.relaxations.length : '')

/** The cells of each group of a level. */
function groupCells(discretisation: Discretisation, { centres, levels }: Arrangement, level: number): Int32Array[] {
  const { mesh, pml, materials, pointsPerCell, ownCells } = discretisation
  const inside = pml?.firstCell ?? mesh.cellCount
  const stepped = levels ? ownCells.filter((cell) => levels[cell] >= level) : ownCells
  const own = levels ? stepped.filter((cell) => levels[cell] === level) : ownCells
  const wanted = Math.min(POINTS_PER_GROUP / pointsPerCell, stepped.length / WANTED_GROUPS)
  const groupSize = WIDEST_BATCH * Math.max(1, Math.round(wanted / WIDEST_BATCH))
  const kinds = groupBy(own, (cell) => `${cell < inside} ${isCutCell(mesh, cell)} ${kindOf(materials[cell])}`)
  const sizeFor = (cell: number): number => Math.ceil(groupSize / cellWork(mesh, cell))
  return [...kinds.values()].flatMap((alike) => bisectToSize(Int32Array.from(alike), centres, sizeFor(alike[0])))
}

/**
 * [group] the others that share a vertex with it. Groups that touch one node are among them, even across a DG face,
 * and there are far fewer vertices than nodes to look at. The cells across a group's patches count as its own.
 */
function neighboursOf(discretisation: Discretisation, groups: Int32Array[]): number[][] {
  const { mesh } = discretisation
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
    const across = mesh.cut ? Array.from(cells).flatMap((cell) => sidesTouched(discretisation, cell)) : []
    for (const cell of [...cells, ...across.map((side) => side.cell)])
      for (let at = cell << dimension; at < (cell + 1) << dimension; at++) meet(group, corners[at])
  })
  return neighbours.map((others) => [...others])
}

function assign(target: Grouping['owner'], indices: ArrayLike<number>, value: number): void {
  for (let k = 0; k < indices.length; k++) target[indices[k]] = value
}

/** Some groups in the order that keeps neighbours apart. */
function spread(members: number[], neighbours: number[][]): number[] {
  const places = new Map(members.map((member, place) => [member, place]))
  const within = members.map((member) => neighbours[member].flatMap((other) => places.get(other) ?? []))
  return spreadOrder(within).map((place) => members[place])
}

/** The border goes in the middle, so that there is work to do while either cargo is on its way. */
function aroundBorder(members: number[], isBorder: boolean[]): number[][] {
  const inner = members.filter((member) => !isBorder[member])
  const half = inner.length >> 1
  return [inner.slice(0, half), members.filter((member) => isBorder[member]), inner.slice(half)]
}

function cellGroups(
  discretisation: Discretisation,
  arrangement: Arrangement,
  levelCount: number,
  halo?: Halo,
): ElementGroup[] {
  const sets = range(levelCount).flatMap((level) => groupCells(discretisation, arrangement, level))
  const levelOf = (set: number): number => arrangement.levels?.[sets[set][0]] ?? 0
  const neighbours = neighboursOf(discretisation, sets)
  const isBorder = sets.map((cells) => cells.some((cell) => halo?.border.has(cell)))
  const order = range(levelCount - 1, -1, -1)
    .map((level) => [...sets.keys()].filter((set) => levelOf(set) === level))
    .flatMap((members) => (halo ? aroundBorder(members, isBorder) : [members]))
    .flatMap((members) => spread(members, neighbours))
  const placeOf = new Map(order.map((set, place) => [set, place]))
  const isWall = (face: number): boolean => discretisation.faceType[face] === FaceType.wall
  return order.map((set, place) => {
    const cells = sets[set]
    const all = Array.from(cells).flatMap((cell) => fluxFaces(discretisation, cell))
    return {
      cells,
      level: levelOf(set),
      walls: all.filter(isWall),
      faces: all.filter((face) => !isWall(face)),
      patches: Array.from(cells).flatMap((cell) => fluxPatches(discretisation, cell)),
      waits: [place, ...neighbours[set].map((other) => placeOf.get(other) as number)],
      isBorder: isBorder[set],
    }
  })
}

/** The groups that update a subdomain's shared nodes once the others' sums have come. */
function sharedGroups(
  discretisation: Discretisation,
  groups: ElementGroup[],
  { lent }: Halo,
  levelCount: number,
): ElementGroup[] {
  const isShared = new Uint8Array(discretisation.nodeCount)
  const touched = range(levelCount).map(() => new IntList())
  for (const { nodes, finest, coarsest } of lent.flatMap(({ loans }) => loans)) {
    if (finest === BETWEEN_STEPS) continue
    for (const node of nodes) {
      isShared[node] = 1
      touched[finest].push(node)
      touched[coarsest].push(node)
    }
  }
  for (const group of levelCount > 1 ? groups : []) {
    for (const nodes of touchedNodes(discretisation, group))
      for (let k = 0; k < nodes.length; k++) if (isShared[nodes[k]]) touched[group.level].push(nodes[k])
  }
  const empty = { cells: new Int32Array(0), walls: [], faces: [], patches: [], waits: [] }
  return range(levelCount - 1, -1, -1).flatMap((level) => {
    const nodes = distinct(touched[level].view())
    const pieces = range(0, nodes.length, POINTS_PER_GROUP).map((from) => nodes.subarray(from, from + POINTS_PER_GROUP))
    return pieces.map((shared) => ({ ...empty, level, shared }))
  })
}

/** Splits the work into groups and puts them in an order that depends on the subdomains and the levels alone. */
export function groupElements(discretisation: Discretisation, arrangement: Arrangement, halo?: Halo): Grouping {
  const levelCount = countLevels(arrangement.levels)
  const groups = cellGroups(discretisation, arrangement, levelCount, halo)
  if (halo) groups.push(...sharedGroups(discretisation, groups, halo, levelCount))
  const [borrowed, absent] = [groups.length, groups.length + 1]
  const owner = new (absent < 2 ** 16 ? Uint16Array : Uint32Array)(discretisation.nodeCount).fill(absent)
  groups.forEach((group, place) => touchedNodes(discretisation, group).forEach((nodes) => assign(owner, nodes, place)))
  for (const { loans } of halo?.borrowed ?? []) for (const { nodes } of loans) assign(owner, nodes, borrowed)
  return { groups, levelCount, owner, borrowed, absent }
}
