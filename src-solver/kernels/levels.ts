import { bisectRight, cumsum, least, max, minIndex, range, sum } from 'd3-array'
import { memoised } from '../memoised'
import { countVertices, type Mesh } from '../mesh/mesh'
import type { Quadrature } from '../scheme/discretise'
import type { Tableau } from '../scheme/tableau'
import { cellWork } from './cell-rates'

/** [cell] its level. Level 0 takes the solver's step, and each further one several steps in one of the level before. */
export type Levels = Uint8Array

export const countLevels = (levels?: Levels): number => (max(levels ?? []) ?? 0) + 1

/** Levels must promise to divide the work by this. */
const LEAST_GAIN = 1.5
/** What it costs to start a level's stage and to serve its ghosts: a number of points, and a share of its own. */
const OVERHEAD = { points: 100, share: 0.1 }
/** Level 0 is tried at so many rates in each octave, and so many octaves below the fastest cell. */
const TRIED = { perOctave: 8, octaves: 16 }
/** Below this degree, a layer of cells has too few nodes to keep fast modes from a seam, and they grow slowly. */
const SHIELDING_DEGREE = 4
/** Rates within this factor are equal. */
const ROUNDING = 1 + 1e-9

/** [cell] the largest of the values in the cells that lie within some layers of it. */
function spread(mesh: Mesh, values: Float64Array, layers: number): Float64Array {
  const { corners, dimension } = mesh
  const result = values.slice()
  const atVertex = new Float64Array(countVertices(mesh))
  // A cut cell has the corners of the cells across its patches too.
  const eachCorner = (visit: (cell: number, vertex: number) => void): void => {
    for (let at = 0; at < corners.length; at++) visit(at >> dimension, corners[at])
    for (const { sides } of mesh.cut?.patches ?? []) {
      const [own, other] = sides[0].face === undefined ? sides : [sides[1], sides[0]]
      for (let corner = 0; other && corner < 1 << dimension; corner++)
        visit(own.cell, corners[(other.cell << dimension) + corner])
    }
  }
  for (let layer = 0; layer < layers; layer++) {
    eachCorner((cell, vertex) => (atVertex[vertex] = Math.max(atVertex[vertex], result[cell])))
    eachCorner((cell, vertex) => (result[cell] = Math.max(result[cell], atVertex[vertex])))
  }
  return result
}

/** The rates up to which each level is stable, and the work per unit of time. */
interface Ladder {
  rates: number[]
  cost: number
}

/** The cells' rates in rising order, and the work of all cells that are faster than a rate. */
interface Demand {
  needs: Float64Array
  workAbove(rate: number): number
}

function demandOf(mesh: Mesh, rates: Float64Array): Demand {
  const order = new Int32Array(rates.length).map((_, cell) => cell).sort((a, b) => rates[a] - rates[b])
  const needs = Float64Array.from(order, (cell) => rates[cell])
  const below = cumsum([0, ...Array.from(order, (cell) => cellWork(mesh, cell))])
  return { needs, workAbove: (rate) => below[needs.length] - below[bisectRight(needs, rate * ROUNDING)] }
}

function cheapestLadder({ workAbove }: Demand, starts: number[], mostSubsteps: number, overhead: number): Ladder {
  const ladders = starts.map((start) => {
    const above = memoised((substeps: number): Ladder => {
      const faster = workAbove(start * substeps)
      if (!faster) return { rates: [], cost: 0 }
      const choices = range(2, mostSubsteps + 1).map((ratio) => {
        const rate = start * substeps * ratio
        const { rates, cost } = above(substeps * ratio)
        return { rates: [rate, ...rates], cost: cost + rate * (faster * (1 + OVERHEAD.share) + overhead) }
      })
      return least(choices, ({ cost }) => cost) as Ladder
    })
    return { rates: [start, ...above(1).rates], cost: start * workAbove(0) + above(1).cost }
  })
  return least(ladders, ({ cost }) => cost) as Ladder
}

/** Rates of cells, spread evenly on a logarithmic scale down from the fastest. None is below `slowest`. */
function ratesToTry(sorted: Float64Array, slowest: number): number[] {
  const fastest = sorted[sorted.length - 1]
  const tried = new Set<number>()
  for (let k = 0, rate = fastest; k < TRIED.perOctave * TRIED.octaves; k++, rate *= 1 - 0.7 / TRIED.perOctave)
    tried.add(Math.min(fastest, Math.max(slowest, sorted[Math.max(0, bisectRight(sorted, rate) - 1)])))
  return [...tried].filter((rate) => rate > fastest / 2 ** TRIED.octaves)
}

/**
 * Sorts the cells into levels by their rates, or gives nothing if that would save little. Each level also takes the
 * layers of cells round the faster ones, so that its ghosts lie where the level before is stable. No level is
 * planned for a rate below `slowest`.
 */
export function chooseLevels(
  { mesh, degree, pointsPerCell }: Quadrature,
  rates: Float64Array,
  { overlap, substeps }: Tableau,
  slowest: number = 0,
): Levels | undefined {
  const fastest = max(rates) ?? 0
  const isUsable = rates.every((rate) => rate > 0 && rate < Infinity)
  if (!isUsable || rates.every((rate) => LEAST_GAIN * Math.max(rate, slowest) > fastest)) return undefined
  const layers = overlap * Math.ceil(SHIELDING_DEGREE / degree)
  const demand = demandOf(mesh, spread(mesh, rates, layers))
  const starts = ratesToTry(demand.needs, slowest)
  const ladder = cheapestLadder(demand, starts, substeps.planned, OVERHEAD.points / pointsPerCell).rates

  const levels = new Uint8Array(mesh.cellCount)
  let members: Float64Array = new Float64Array(mesh.cellCount)
  // Layers pile up from level to level, so the coarsest rungs may not be worth it. [rung] the cost if it is the first.
  const costs = ladder.map((rate) => rate * demand.workAbove(0))
  for (let level = ladder.length - 1; level > 0; level--) {
    const core = members.map((isMember, cell) => (isMember || rates[cell] > ladder[level - 1] * ROUNDING ? 1 : 0))
    members = spread(mesh, core, layers)
    members.forEach((isMember, cell) => (levels[cell] ||= isMember * level))
    const cost = ladder[level] * sum(members, (isMember, cell) => isMember * cellWork(mesh, cell))
    for (let first = 0; first < level; first++) costs[first] += cost
  }
  const first = minIndex(costs)
  if (LEAST_GAIN * costs[first] > fastest * demand.workAbove(0)) return undefined
  const used = [...new Set(levels.map((level) => Math.max(first, level)))].sort((a, b) => a - b)
  return used.length > 1 ? levels.map((level) => used.indexOf(Math.max(first, level))) : undefined
}
