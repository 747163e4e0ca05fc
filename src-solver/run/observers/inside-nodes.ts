// The nodes of the user's cells. They come first in every numbering.
import { bisectLeft, bisectRight } from 'd3-array'
import type { Link } from '../../kernels/halo'
import type { Solver } from '../../kernels/solver'
import { isCutCell } from '../../mesh/cut/cut-cells'
import { RealList } from '../../mesh/lists'
import { bytesOf, doublesOf, sumOver } from '../../ranks'
import type { Discretisation } from '../../scheme/discretise'
import { addSpan, type Block, type Placement } from '../placement'

export const WATCHED_NODES = 24

const cellsInside = ({ discretisation: { mesh, pml } }: Solver): number => pml?.firstCell ?? mesh.cellCount

/** Takes the value at a node of one of this rank's subdomains. */
export type NodeValue = (subdomain: number, node: number) => number

/** A few nodes spread over the user's cells, by the golden ratio, stand for the whole field. Gives a value at each. */
export function watchedNodes(solver: Solver): (valueAt: NodeValue) => number[] {
  const { firstNodes } = solver.decomposition
  const places = Array.from({ length: WATCHED_NODES }, (_, k) => {
    const number = Math.floor((((k + 1) * 0.618034) % 1) * firstNodes[cellsInside(solver)])
    const cell = bisectRight(firstNodes, number) - 1
    const holder = solver.subdomainOf(cell)
    // Of a cut cell's modes only the first, its mean, is a pressure.
    const offset = isCutCell(solver.discretisation.mesh, cell) ? 0 : number - firstNodes[cell]
    return (
      holder && {
        subdomain: solver.subdomains.indexOf(holder),
        node: holder.discretisation.homeNodes(cell)[0] + offset,
      }
    )
  })
  return (valueAt) =>
    sumOver(
      solver.ranks,
      places.map((place) => (place ? valueAt(place.subdomain, place.node) : 0)),
    )
}

const nodesOf = ({ loans }: Link): number[] => loans.flatMap(({ nodes }) => Array.from(nodes))

/** By borrower and owner, the numbers in the whole mesh of the nodes that this rank borrows. Only owners know them. */
function borrowedNumbers({ decomposition, subdomains, ranks }: Solver): Map<string, Float64Array> {
  const { halos, rankOf, firstNodes } = decomposition
  const parcels = Array.from({ length: ranks.count }, () => new RealList())
  subdomains.forEach(({ index, discretisation: { homeOf, homeNodes } }, k) => {
    for (const link of halos?.[k].lent ?? []) {
      const numbers = nodesOf(link).map((node) => firstNodes[homeOf(node)] + node - homeNodes(homeOf(node))[0])
      for (const entry of [link.other, index, numbers.length, ...numbers]) parcels[rankOf[link.other]].push(entry)
    }
  })
  const found = new Map<string, Float64Array>()
  for (const entries of ranks.allToAll(parcels.map((parcel) => bytesOf(parcel.view()))).map(doublesOf)) {
    for (let at = 0; at < entries.length; at += 3 + entries[at + 2])
      found.set(`${entries[at]} ${entries[at + 1]}`, entries.subarray(at + 3, at + 3 + entries[at + 2]))
  }
  return found
}

function ownBlock({ cells, ownCells, homeNodes, firstNodes }: Discretisation, solver: Solver): Block {
  const inside = cellsInside(solver)
  const block: Block = { size: firstNodes[bisectLeft(cells, inside)], own: [] }
  for (const cell of ownCells.subarray(0, bisectLeft(ownCells, inside))) {
    const [at, end] = homeNodes(cell)
    addSpan(block.own, { at, place: solver.decomposition.firstNodes[cell], length: end - at })
  }
  return block
}

/** For one value at each. A subdomain's block goes by its own numbers. */
export function insideNodes(solver: Solver): Placement {
  const { halos, firstNodes } = solver.decomposition
  const numbers = borrowedNumbers(solver)
  const blocks = solver.subdomains.map(({ index, discretisation }, k) => {
    const block = ownBlock(discretisation, solver)
    const copies = (halos?.[k].borrowed ?? []).flatMap((link) => {
      const places = numbers.get(`${index} ${link.other}`) as Float64Array
      return nodesOf(link).map((at, j) => ({ at, place: places[j], length: 1 }))
    })
    return { ...block, copies: copies.filter(({ at }) => at < block.size) }
  })
  return { length: firstNodes[cellsInside(solver)], blocks }
}
