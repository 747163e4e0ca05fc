import { group as groupBy } from 'd3-array'
import { IntList } from '../mesh/lists'
import { faceOf } from '../mesh/topology'
import { bytesOf } from '../ranks'
import { fluxPatches } from '../scheme/cut/flux'
import { fluxFaces, type Discretisation } from '../scheme/discretise'
import { FaceType } from '../scheme/problem'
import type { Decomposition } from './decompose'
import { recordWidth } from './records'
import { touchedNodes } from './touched'

/** Stands for the level of a node that is only read between steps. */
export const BETWEEN_STEPS = -1

/** Nodes that one subdomain borrows from another, their owner, and that the same levels of the borrower touch. */
export interface Loan {
  nodes: Int32Array
  finest: number
  coarsest: number
}

/** All that pass between two subdomains in one direction. The finest come first, and a loan has one width of record. */
export interface Link {
  /** The subdomain at the other end. */
  other: number
  loans: Loan[]
}

/** How a subdomain meets the others. It adds rates to copies of the nodes that it borrows, and their owner steps them. */
export interface Halo {
  borrowed: Link[]
  lent: Link[]
  /** The cells whose stage touches a borrowed node. */
  border: Set<number>
}

type Division = Pick<Decomposition, 'ranks' | 'levels' | 'subdomainOf' | 'rankOf' | 'local'>
type Touch = Omit<Loan, 'nodes'>

function touchedBy(discretisation: Discretisation, cell: number): Int32Array[] {
  const faces = fluxFaces(discretisation, cell).filter((face) => discretisation.faceType[face] !== FaceType.wall)
  return touchedNodes(discretisation, { cells: [cell], faces, patches: fluxPatches(discretisation, cell) })
}

/** The nodes that observers may read with a cell: across all its DG faces, and in the cells that are watched with it. */
function readWith(discretisation: Discretisation, cell: number, watched: number[] = []): Int32Array[] {
  const { mesh, faceType, cellNodes, outerNodes } = discretisation
  const lists = watched.map(cellNodes)
  for (let face = faceOf(mesh, cell, 0); face < faceOf(mesh, cell + 1, 0); face++)
    if (faceType[face] === FaceType.discontinuous) lists.push(outerNodes(face))
  return lists
}

function borrowing(
  discretisation: Discretisation,
  { levels, subdomainOf }: Division,
  watched?: Map<number, number[]>,
): Omit<Halo, 'lent'> {
  const { ownCells, nodeCount, homeNodes, homeOf, materials } = discretisation
  const isOwn = new Uint8Array(nodeCount)
  for (const cell of ownCells) isOwn.fill(1, ...homeNodes(cell))
  const eachForeign = (lists: Int32Array[], visit: (node: number) => void): void => {
    for (const nodes of lists) for (let k = 0; k < nodes.length; k++) if (!isOwn[nodes[k]]) visit(nodes[k])
  }

  const touches = new Map<number, Touch>()
  const border = new Set<number>()
  for (const cell of ownCells) {
    const level = levels?.[cell] ?? 0
    eachForeign(touchedBy(discretisation, cell), (node) => {
      const { finest = level, coarsest = level } = touches.get(node) ?? {}
      touches.set(node, { finest: Math.max(finest, level), coarsest: Math.min(coarsest, level) })
      border.add(cell)
    })
  }
  const idle = { finest: BETWEEN_STEPS, coarsest: BETWEEN_STEPS }
  for (const cell of ownCells)
    eachForeign(
      readWith(discretisation, cell, watched?.get(cell)),
      (node) => touches.has(node) || touches.set(node, idle),
    )

  const touchOf = (node: number): Touch => touches.get(node) as Touch
  const kindOf = (node: number): string =>
    `${touchOf(node).finest} ${touchOf(node).coarsest} ${recordWidth(materials[homeOf(node)].equation)}`
  const byOwner = groupBy(Int32Array.from(touches.keys()).sort(), (node) => subdomainOf[homeOf(node)], kindOf)
  const borrowed = Array.from(byOwner, ([other, kinds]): Link => {
    const loans = Array.from(kinds.values(), (nodes) => ({ nodes: Int32Array.from(nodes), ...touchOf(nodes[0]) }))
    return { other, loans: loans.sort((a, b) => b.finest - a.finest) }
  })
  return { borrowed: borrowed.sort((a, b) => a.other - b.other), border }
}

/** Asks for a loan: the borrower, the owner, the levels, the count, and each node as its home and a point in that. */
function writeRequest(words: IntList, { homeOf, cellNodes }: Discretisation, ends: number[], loan: Loan): void {
  for (const word of [...ends, loan.finest, loan.coarsest, loan.nodes.length]) words.push(word)
  for (const node of loan.nodes) {
    words.push(homeOf(node))
    words.push(cellNodes(homeOf(node)).indexOf(node))
  }
}

function readRequests(words: Int32Array, local: Discretisation[], halos: Halo[], first: number): void {
  for (let at = 0; at < words.length;) {
    const [borrower, owner, finest, coarsest, count] = words.subarray(at, (at += 5))
    const places = words.subarray(at, (at += 2 * count))
    const { cellNodes } = local[owner - first]
    const nodes = new Int32Array(count).map((_, k) => cellNodes(places[2 * k])[places[2 * k + 1]])
    const { lent } = halos[owner - first]
    if (lent.at(-1)?.other !== borrower) lent.push({ other: borrower, loans: [] })
    lent[lent.length - 1].loans.push({ nodes, finest, coarsest })
  }
}

/** [local subdomain]. Each finds what it must borrow, and tells the owners. */
export function findHalos(division: Division, watched?: Map<number, number[]>): Halo[] {
  const { ranks, rankOf, local } = division
  const first = rankOf.indexOf(ranks.rank)
  const halos = local.map((discretisation): Halo => ({ ...borrowing(discretisation, division, watched), lent: [] }))
  const requests = Array.from({ length: ranks.count }, () => new IntList())
  halos.forEach(({ borrowed }, k) => {
    for (const { other, loans } of borrowed)
      for (const loan of loans) writeRequest(requests[rankOf[other]], local[k], [first + k, other], loan)
  })
  for (const { buffer, byteOffset, length } of ranks.allToAll(requests.map((words) => bytesOf(words.view()))))
    readRequests(new Int32Array(buffer, byteOffset, length / 4), local, halos, first)
  return halos
}
