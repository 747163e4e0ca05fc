import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import type { Method } from '../case/schema'
import { ACOUSTICS } from '../equations/acoustics'
import { ELASTICITY } from '../equations/elasticity'
import { InputError } from '../errors'
import { estimateSolver, type CellCounts } from '../kernels/memory'
import type { Dimension } from '../mesh/mesh'
import { ALONE, maxOver, type Ranks } from '../ranks'
import { freeMemory } from './free-memory'

/** What a case's memory depends on, beside its method. */
export interface Census extends CellCounts {
  /** Among `cells`. */
  solidCells?: number
  meshBytes: number
  /** Doubles kept per node for field maps. */
  mapValues: number
}

/** Node itself and the threads. */
const PROCESS_BYTES = 95e6

/**
 * Of all the processes of a run, each of which holds the mesh. It needs no numbering, so that a case can be refused
 * before anything large is allocated.
 */
export function estimateMemory(
  census: Census,
  { degree, precision }: Pick<Method, 'degree' | 'precision'>,
  processes: number = 1,
): number {
  const [fluid, solid] = [ACOUSTICS, ELASTICITY].map((equations) =>
    estimateSolver(equations[census.dimension as Dimension], census, { degree, precision }),
  )
  const { nodes, heap } = fluid
  const arena = fluid.arena + ((solid.arena - fluid.arena) * (census.solidCells ?? 0)) / census.cells
  const maps = Float64Array.BYTES_PER_ELEMENT * census.mapValues * nodes
  return arena + heap + maps + processes * (census.meshBytes + PROCESS_BYTES)
}

export const describeBytes = (bytes: number): string =>
  bytes < 1e9 ? `${Math.ceil(bytes / 1e6)} MB` : `${Number((bytes / 1e9).toPrecision(2))} GB`

/** Advice leaves room, since the PML has other cells at another degree, and may not be counted yet. */
const ADVICE_ROOM = 1.25

/** A process is one rank for all its life, and meshes are admitted far from where that is known. */
let sharers: Ranks = ALONE

export function shareMemoryWith(ranks: Ranks): void {
  sharers = ranks
}

export const isOneOfSeveralRanks = (): boolean => sharers.count > 1

/** The collector does not count shared memory, so a closed solver may linger. Its second pass waits for the first's. */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc')
  runInNewContext('gc(); gc()')
}

/** What all ranks may take, if each takes as much as the one that has least. A process may hold its mesh already. */
function room({ meshBytes }: Census): number {
  const held = Math.min(process.memoryUsage.rss(), PROCESS_BYTES + meshBytes)
  return -sharers.count * maxOver(sharers, [-(freeMemory() / sharers.onMachine + held)])[0]
}

export function requireMemory(census: Census, method: Method): void {
  const needed = (degree: number, precision: Method['precision']): number =>
    estimateMemory(census, { degree, precision }, sharers.count)
  const need = needed(method.degree, method.precision)
  if (need < room(census)) return
  collectGarbage()
  const free = room(census)
  if (need < free) return

  const cures = [...new Set([method.precision, 'single'] as const)].flatMap((precision) => {
    let degree = method.degree
    while (degree > 0 && !(ADVICE_ROOM * needed(degree, precision) < free)) degree--
    return degree ? [`degree ${degree} in ${precision} precision`] : []
  })
  const holder = sharers.count > 1 ? `these ${sharers.count} ranks have` : 'this machine has'
  const cure = cures.length
    ? `It would fit at ${cures.join(', or at ')}.`
    : 'No degree or precision would fit: use fewer elements.'
  const sizes = `about ${describeBytes(need)} of memory, and ${holder} ${describeBytes(free)} free`
  throw new InputError(`${census.cells} elements of degree ${method.degree} need ${sizes}. ${cure}`, {
    key: ['method', 'degree'],
  })
}
