import { bisectLeft } from 'd3-array'
import { isPotential } from '../equations/potential'
import { maxOver, sumOver } from '../ranks'
import { reach, type Tableau } from '../scheme/tableau'
import { Noise } from './noise'
import type { Solver } from './solver'
import { cellSteps } from './substeps'

export interface StableStep {
  timeStep: number
  /** Where the mode that limits the shortest step is largest. */
  limitingCell: number
  /** Wall time of one cell's step. */
  secondsPerCellStep: number
}

/** The growth per step at which the limiting mode is sought: fast enough to stand out, and near the limit. */
const GROWTH = 1.4
/** The estimate comes down from above, so a shorter search leaves more room. */
const marginAfter = (steps: number): number => 0.965 - 0.2 / steps
/** The search goes on while the last three steps together move the estimate by more than this. */
const SETTLED = 0.06
/** The search costs about this many node-stages, in at most this many steps. */
const EFFORT = { nodeStages: 2.5e6, most: 40 }
/** The first step is too long by a factor of two or three, which brings the fastest modes out of the noise. */
const FIRST_REACH = 3.6

/** To twelve bits, so that the order of sums, which depends on the subdomains, leaves no trace in the step. */
function roundedUp(timeStep: number): number {
  const unit = 2 ** (Math.floor(Math.log2(timeStep)) - 12)
  return unit * Math.ceil(timeStep / unit)
}

/** The largest factor that shrinks all of |R(z)| ≤ growth, in the left half-plane, into |R(z)| ≤ 1. */
function shrinkFactor(tableau: Tableau, growth: number): number {
  const angles = Array.from({ length: 19 }, (_, k) => (k * Math.PI) / 36)
  return Math.min(...angles.map((angle) => reach(tableau, angle, 1) / reach(tableau, angle, growth)))
}

/**
 * [cell] the amplitude of its noise. The cell of rank r by its fastest rate gets an energy of about 1/r, so the limiting mode
 * starts with a fair share in a mesh of any size. The PML is ranked apart: those rates know nothing of its damping.
 */
function seedWeights({ discretisation }: Solver, cellRates: Float64Array): Float64Array {
  const inside = discretisation.pml?.firstCell ?? cellRates.length
  const weights = cellRates.slice()
  for (const part of [weights.subarray(0, inside), weights.subarray(inside)]) {
    const sorted = part.slice().sort()
    part.forEach((own, k) => {
      const rank = sorted.length - bisectLeft(sorted, 0.999 * own)
      part[k] = own && (own / sorted[sorted.length - 1]) ** 2 / Math.sqrt(rank)
    })
  }
  return weights
}

/** Fills the state with seeded noise, and returns its energy: exactly so in a fluid. */
function seed(solver: Solver, cellRates: Float64Array): number {
  const { mesh, materials } = solver.discretisation
  const { firstNodes } = solver.decomposition
  const weights = seedWeights(solver, cellRates)
  const noise = new Noise()
  let [energy, passedOver] = [0, 0]
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const { moduli, inertias, impedances } = materials[cell]
    // A potential starts from its pressure alone.
    const variables = moduli.length + (isPotential(materials[cell]) ? 0 : inertias.length)
    const subdomain = solver.subdomainOf(cell)
    if (!subdomain) {
      passedOver += variables * (firstNodes[cell + 1] - firstNodes[cell])
      continue
    }
    noise.skip(passedOver)
    passedOver = 0
    const { field, discretisation } = subdomain
    for (let [node, end] = discretisation.homeNodes(cell); node < end; node++) {
      const flow = 1 / Math.sqrt(inertias[0] * field.volume(node))
      for (let v = 0; v < variables; v++) {
        const value = weights[cell] * noise.next()
        energy += (value * value) / 2
        field.set(node, v, value * flow * (v < moduli.length ? impedances[0] : 1))
      }
    }
  }
  return sumOver(solver.ranks, [energy])[0]
}

function cellWithLargestValue({ subdomains, ranks }: Solver): number {
  let [largest, at] = [0, 0]
  for (const { field, discretisation } of subdomains) {
    for (const cell of discretisation.ownCells) {
      for (let [node, end] = discretisation.homeNodes(cell); node < end; node++) {
        const pressure = Math.abs(field.at(node, 0))
        if (pressure > largest) [largest, at] = [pressure, cell]
      }
    }
  }
  return maxOver(ranks, [maxOver(ranks, [largest])[0] === largest ? at : 0])[0]
}

/** A faint loss or echo hardly shows in the field, so the search may miss the limit that its memory sets. */
function memoryStep({ tableau, discretisation: { materials, walls, patchWalls } }: Solver): number {
  const relaxations = [...new Set(materials)].flatMap((material) => material.relaxations)
  const decay = Math.max(0, ...relaxations.map(({ rate, strengths }) => rate + Math.max(...strengths)))
  const pole = Math.max(
    0,
    ...[...new Set([...walls.values(), ...(patchWalls?.values() ?? [])])].map(({ memory }) => memory?.fastest ?? 0),
  )
  const reaches = [0, 1, 2, 3, 4].map((k) => reach(tableau, (k * Math.PI) / 8, 1))
  return 0.9 * Math.min(reaches[0] / decay, Math.min(...reaches) / pole)
}

/** More stages favour the damped modes more at first, so the undamped ones need more steps to come through. */
function affordableSteps({ tableau, nodeCount, levels }: Solver, cellSteps: number): number {
  const stages = tableau.a.length
  const nodeSteps = nodeCount * (cellSteps / levels[0].work)
  return Math.max(stages + 2, Math.min(EFFORT.most, EFFORT.nodeStages / (stages * nodeSteps)))
}

/** [cell] its rate if a level's step must be stable on it, and otherwise zero. */
function ratesOfLevel({ cellRates, cellLevels }: Solver, level: number): Float64Array {
  if (!cellLevels) return cellRates
  const fastest = cellRates.reduce((most, rate, cell) => (cellLevels[cell] === level ? Math.max(most, rate) : most), 0)
  return cellRates.map((rate, cell) => (cellLevels[cell] >= level && rate <= fastest ? rate : 0))
}

/**
 * Power iteration on a level's step, with the finer levels' substeps in it and the coarser ones at rest. The step is
 * tuned until the fastest mode grows by GROWTH, then shrunk.
 */
function searchLevel(solver: Solver, level: number, iterations?: number): StableStep {
  const cellRates = ratesOfLevel(solver, level)
  const fastest = cellRates.reduce((most, value) => Math.max(most, value))
  const levels = solver.levels.slice(level)
  const longest = Math.min(memoryStep(solver), solver.tableau.substeps.most * (levels[1]?.timeStep ?? Infinity))
  const stages = solver.tableau.a.length
  let timeStep = Math.min(2 * longest, (FIRST_REACH * reach(solver.tableau, Math.PI / 2, 1)) / fastest)
  iterations ??= affordableSteps(solver, cellSteps(levels, timeStep / 2))
  // d log|R| / d log Δt: the number of stages far from the limit and more near it, so an overshoot raises it.
  let sensitivity = stages + 1
  let tooLong = true
  let energy = seed(solver, cellRates)
  let secondsPerCellStep = Infinity
  const estimates = [timeStep]
  const moving = (): boolean => Math.abs(Math.log(timeStep / estimates[estimates.length - 4])) > SETTLED
  for (let iteration = 0; iteration < iterations || (moving() && iteration < 5 * EFFORT.most); iteration++) {
    const start = performance.now()
    solver.step(undefined, timeStep, level)
    const seconds = (performance.now() - start) / 1000
    secondsPerCellStep = Math.min(secondsPerCellStep, seconds / cellSteps(levels, timeStep))
    const before = energy
    energy = solver.energy().all
    const growth = Math.sqrt(energy / before)
    sensitivity =
      growth > GROWTH === tooLong
        ? Math.max(stages + 1, sensitivity / 1.7)
        : Math.min(stages ** 2 / 3, 1.7 * sensitivity)
    tooLong = growth > GROWTH
    timeStep = Math.min(2 * longest, timeStep * (GROWTH / growth) ** (1 / sensitivity))
    estimates.push(timeStep)
    if (energy > 1e12) {
      solver.scaleState(1 / Math.sqrt(energy))
      energy = 1
    }
  }
  const limitingCell = cellWithLargestValue(solver)
  solver.clear()
  const forSeams = solver.cellLevels ? (solver.tableau.substeps.share ?? 1) : 1
  const share = forSeams * marginAfter(estimates.length - 1) * shrinkFactor(solver.tableau, GROWTH)
  const found = roundedUp(share * Math.min(...estimates.slice(-3)))
  return { timeStep: Math.min(longest, found), limitingCell, secondsPerCellStep }
}

/**
 * Finds the stable step from the assembled operator's spectrum, by power iteration on the Runge-Kutta step itself.
 * That sees contrasts, walls and the PML, and weighs real against imaginary eigenvalues as the scheme does. Sets each
 * level's limit, from the finest on, and leaves the solver at rest.
 */
export function findStableStep(solver: Solver, iterations?: number): StableStep {
  const found: StableStep[] = []
  for (let level = solver.levels.length - 1; level >= 0; level--) {
    found[level] = searchLevel(solver, level, iterations)
    solver.levels[level].timeStep = found[level].timeStep
  }
  solver.kernelSeconds = 0
  return { ...found[0], limitingCell: found[found.length - 1].limitingCell }
}
