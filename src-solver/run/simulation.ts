import { availableParallelism, cpus } from 'node:os'
import { sum } from 'd3-array'
import type { LoadedCase } from '../case/load'
import type { Choice, GivenCase } from '../case/schema'
import { isPotential } from '../equations/potential'
import { isElastic } from '../equations/elasticity'
import { decompose, type Decomposition } from '../kernels/decompose'
import { Solver } from '../kernels/solver'
import { findStableStep, type StableStep } from '../kernels/stable-step'
import { cellSteps, cheapestStep } from '../kernels/substeps'
import type { Mesh } from '../mesh/mesh'
import { settle } from '../model/automatic/settle'
import { buildDrives, type Drives } from '../model/drives'
import { estimateMemory, requireMemory, shareMemoryWith, type Census } from '../model/memory'
import { buildModel, type Model } from '../model/model'
import { problemOf, type Posed } from '../model/problem'
import { resolveCase, type ResolvedCase } from '../model/resolve'
import { RULES, type Rules } from '../model/rules'
import { longestStep, planTime, type Timeline } from '../model/timeline'
import { ALONE, sumOver } from '../ranks'
import { quadratureOf } from '../scheme/discretise'
import type { Forcing } from '../scheme/forcing'
import { cellShapes } from '../scheme/geometry'
import { FaceType, type Problem } from '../scheme/problem'
import { probedWith } from '../scheme/probe'
import type { RunOptions } from './types'

/** A case made ready to step. Close its solver when done. */
export interface Simulation extends Posed {
  model: Model
  /** Present if the case left its method or its cells to us. */
  chosen?: Choice
  resolved: ResolvedCase
  drives: Drives
  solver: Solver
  stable: StableStep
  timeline: Timeline
  /** Wall time, from the steps of the search. */
  secondsPerStep: number
  memoryBytes: number
}

/** What observers may know of it. */
export type Observed = Pick<Simulation, 'model' | 'drives' | 'solver' | 'timeline'>

/** Below this many nodes a thread, waking it costs more than it gains. */
const NODES_PER_THREAD = 5000

function censusOf({ loaded, mesh: inside }: Model, { mesh, faceType, materials }: Problem): Census {
  const { peakPressure, mapFrequencies } = loaded.case.output
  const patchBytes = mesh.cut?.patches.reduce((bytes, { points }) => bytes + points.byteLength, 0) ?? 0
  return {
    dimension: mesh.dimension,
    cells: mesh.cellCount,
    curvedCells: cellShapes(mesh).filter((shape) => shape === 'curved').length,
    solidCells: materials.filter(({ equation }) => isElastic(equation)).length,
    pmlCells: mesh.cellCount - inside.cellCount,
    fluxSides: faceType.reduce(
      (count, type) => count + Number(type === FaceType.discontinuous || type === FaceType.wall),
      0,
    ),
    cutCells: mesh.cut?.count,
    relaxations: materials.reduce((count, { relaxations }) => count + relaxations.length, 0),
    potentialCells: materials.filter(isPotential).length,
    meshBytes: (mesh === inside ? 1 : 2) * mesh.coordinates.byteLength + 24 * faceType.length + patchBytes,
    mapValues: (peakPressure ? 2 : 0) + 4 * mapFrequencies.length,
  }
}

function timeOf(
  model: Model,
  drives: Drives,
  { levels, nodeCount }: Solver,
  stable: StableStep,
): Pick<Simulation, 'timeline' | 'secondsPerStep'> {
  const timeline = planTime(model, drives.list, cheapestStep(levels, longestStep(model)), nodeCount)
  return { timeline, secondsPerStep: stable.secondsPerCellStep * cellSteps(levels, timeline.timeStep) }
}

/** The ranks on a machine share its cores. */
function usualThreads({ ranks, local }: Decomposition): number {
  const share = ranks.onMachine > 1 ? Math.floor(cpus().length / ranks.onMachine) : Infinity
  const wanted = Math.ceil(sum(local, ({ nodeCount }) => nodeCount) / NODES_PER_THREAD)
  return Math.max(1, Math.min(availableParallelism(), share, wanted))
}

/** [local subdomain] */
const forcingsOf = ({ list }: Drives, { local }: Decomposition): Forcing[][] =>
  local.map((discretisation) => list.flatMap(({ forcingsOn }) => forcingsOn(discretisation)))

export interface SetUpOptions extends Pick<RunOptions, 'ranks' | 'subdomainBytes'> {
  rules?: Rules
  /** What was chosen for the case before. */
  earlier?: Choice
}

export async function prepare(
  given: LoadedCase<GivenCase>,
  threads?: number,
  meshAtHand?: Mesh,
  { rules = RULES, earlier, ranks = ALONE, subdomainBytes }: SetUpOptions = {},
): Promise<Simulation> {
  shareMemoryWith(ranks)
  const { loaded, mesh, chosen } = settle(given, rules, meshAtHand, earlier)
  const { method } = loaded.case
  const model = buildModel(loaded, mesh, rules)
  const posed = problemOf(model)
  const census = censusOf(model, posed.problem)
  requireMemory(census, method)
  const quadrature = quadratureOf(posed.problem)
  const drives = buildDrives(model, posed, quadrature)
  const resolved = resolveCase(model, drives)
  const decomposition = decompose(quadrature, {
    ...method,
    ranks,
    subdomainBytes,
    localSteps: rules.localSteps ? { longest: longestStep(model) } : undefined,
    watched: new Map(model.probes.map(({ cell }) => [cell, probedWith(quadrature, cell)])),
  })
  const solver = await Solver.over(decomposition, forcingsOf(drives, decomposition), {
    ...method,
    threads: threads ?? usualThreads(decomposition),
    pressureScale: drives.pressureScale,
    steppedDrives: rules.steppedDrives,
  })
  try {
    const stable = findStableStep(solver)
    const memoryBytes = estimateMemory(census, method, ranks.count) + sumOver(ranks, [solver.levelBytes])[0]
    return {
      ...posed,
      model,
      chosen,
      resolved,
      drives,
      solver,
      stable,
      memoryBytes,
      ...timeOf(model, drives, solver, stable),
    }
  } catch (error) {
    await solver.close()
    throw error
  }
}

/** The same for a model that poses the problem of an earlier one, whose solver it takes over. */
export async function prepareAgain(earlier: Simulation, model: Model): Promise<Simulation> {
  const { solver, stable } = earlier
  const drives = buildDrives(model, earlier, solver.discretisation)
  const resolved = resolveCase(model, drives)
  const time = timeOf(model, drives, solver, stable)
  await solver.restart(forcingsOf(drives, solver.decomposition))
  return { ...earlier, model, resolved, drives, ...time }
}
