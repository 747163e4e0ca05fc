import { range, sum } from 'd3-array'
import type { Method } from '../case/schema'
import { patchesAround } from '../mesh/cut/cut-cells'
import { allCells, countVertices, type Mesh } from '../mesh/mesh'
import { ALONE, type Ranks } from '../ranks'
import { withNodes, type Discretisation, type Quadrature } from '../scheme/discretise'
import { TABLEAUS } from '../scheme/tableau'
import { toPlaces } from '../spread'
import { bisectByWeight, centresOf, type Centres } from './bisection'
import { cellBytes, cellCosts } from './cell-costs'
import { estimateRates, rateForStep } from './cell-rates'
import { findHalos, type Halo } from './halo'
import { chooseLevels, countLevels, type Levels } from './levels'

/** The mesh in subdomains. Each rank has one or more, and each of those has an arena of its own. */
export interface Decomposition {
  quadrature: Quadrature
  ranks: Ranks
  /** Absent if all cells step together. */
  levels?: Levels
  centres: Centres
  /** [cell] */
  subdomainOf: Int32Array
  /** [subdomain], rising. */
  rankOf: number[]
  /** This rank's subdomains. Their halos are absent if there is only one in all. */
  local: Discretisation[]
  halos?: Halo[]
  /** [cell] the number, in the whole mesh, of the first node that is at home in it; at the end, the count of all. */
  firstNodes: Float64Array
}

export interface DecomposeOptions extends Partial<Pick<Method, 'precision' | 'integrator'>> {
  ranks?: Ranks
  /** Lets fast cells take shorter steps than the rest, where that saves enough. No step beyond `longest` is planned. */
  localSteps?: { longest: number }
  /** In place of those that `localSteps` would choose. Cells that share a vertex differ by one level at most. */
  levels?: Levels
  /** By cell, other cells that are read with it between steps. */
  watched?: Map<number, number[]>
  subdomainBytes?: number
}

/** The estimate may be half the truth before an arena passes the 2 GiB that Electron can view. */
const SUBDOMAIN_BYTES = 2 ** 30

/** [rank] its cells, rising. Levels step one after another, so each is shared out by itself. */
export function shareOut(quadrature: Quadrature, centres: Centres, count: number, levels?: Levels): Int32Array[] {
  const all = allCells(quadrature.mesh)
  if (count === 1) return [all]
  const costs = cellCosts(quadrature)
  const byLevel = range(countLevels(levels)).map((level) => {
    const cells = all.filter((cell) => (levels?.[cell] ?? 0) === level)
    return bisectByWeight(cells, centres, costs, count)
  })
  return range(count).map((rank) => Int32Array.from(byLevel.flatMap((sets) => Array.from(sets[rank]))).sort())
}

function levelsOf(quadrature: Quadrature, centres: Centres, options: DecomposeOptions): Levels | undefined {
  const { levels, localSteps, ranks = ALONE, integrator = 'rk4' } = options
  if (levels || !localSteps) return levels
  const rates = estimateRates(quadrature, shareOut(quadrature, centres, ranks.count)[ranks.rank])
  ranks.sum(rates)
  const tableau = TABLEAUS[integrator]
  return chooseLevels(quadrature, rates, tableau, rateForStep(tableau, localSteps.longest))
}

/** The cells whose nodes a subdomain reads, and all that share a vertex with those, so that each such node is whole. */
function cellsToNumber(mesh: Mesh, own: Int32Array, watched?: Map<number, number[]>): Int32Array {
  const { corners, dimension } = mesh
  const isMet = new Uint8Array(countVertices(mesh))
  const meet = (cell: number): void => {
    for (let at = cell << dimension; at < (cell + 1) << dimension; at++) isMet[corners[at]] = 1
  }
  for (const cell of own) {
    meet(cell)
    watched?.get(cell)?.forEach(meet)
    for (const { next } of patchesAround(mesh, cell)) if (next >= 0) meet(next)
  }
  return allCells(mesh).filter((cell) => {
    for (let at = cell << dimension; at < (cell + 1) << dimension; at++) if (isMet[corners[at]]) return true
    return false
  })
}

function firstNodesOf({ cellCount }: Mesh, local: Discretisation[], ranks: Ranks): Float64Array {
  const counts = new Float64Array(cellCount + 1)
  for (const { ownCells, homeNodes } of local) {
    for (const cell of ownCells) {
      const [first, end] = homeNodes(cell)
      counts[cell] = end - first
    }
  }
  ranks.sum(counts)
  return toPlaces(counts)
}

/** The cells of each subdomain, by rank. */
type Shares = Int32Array[][]

export function decomposeInto(
  basis: Pick<Decomposition, 'quadrature' | 'ranks' | 'levels' | 'centres'>,
  shares: Shares,
  watched?: DecomposeOptions['watched'],
): Decomposition {
  const { quadrature, ranks } = basis
  const { mesh } = quadrature
  const rankOf = shares.flatMap((own, rank) => own.map(() => rank))
  const subdomainOf = new Int32Array(mesh.cellCount)
  shares.flat().forEach((cells, subdomain) => cells.forEach((cell) => (subdomainOf[cell] = subdomain)))
  const isDivided = rankOf.length > 1
  const local = shares[ranks.rank].map((own) =>
    withNodes(quadrature, own, isDivided ? cellsToNumber(mesh, own, watched) : own),
  )
  const division = { ...basis, subdomainOf, rankOf, local }
  const halos = isDivided ? findHalos(division, watched) : undefined
  return { ...division, halos, firstNodes: firstNodesOf(mesh, local, ranks) }
}

/** Balances the ranks by cost, and splits each one's share further until the pieces fit their arenas. */
export function decompose(quadrature: Quadrature, options: DecomposeOptions = {}): Decomposition {
  const { ranks = ALONE, precision = 'double', subdomainBytes = SUBDOMAIN_BYTES } = options
  const centres = centresOf(quadrature.mesh)
  const levels = levelsOf(quadrature, centres, options)
  const bytes = cellBytes(quadrature, precision)
  // Finer levels keep a copy of their state.
  levels?.forEach((level, cell) => (bytes[cell] *= level ? 2 : 1))
  const shares = shareOut(quadrature, centres, ranks.count, levels).map((cells) => {
    const count = Math.ceil(sum(cells, (cell) => bytes[cell]) / subdomainBytes)
    return bisectByWeight(cells, centres, bytes, Math.max(1, count))
  })
  return decomposeInto({ quadrature, ranks, levels, centres }, shares, options.watched)
}

/** A whole mesh that is numbered already, as one subdomain. */
export function undivided(discretisation: Discretisation, options: DecomposeOptions): Decomposition {
  const { mesh } = discretisation
  const centres = centresOf(mesh)
  return {
    quadrature: discretisation,
    ranks: ALONE,
    levels: levelsOf(discretisation, centres, options),
    centres,
    subdomainOf: new Int32Array(mesh.cellCount),
    rankOf: [0],
    local: [discretisation],
    firstNodes: Float64Array.from(discretisation.firstNodes),
  }
}
