import { amplification, type Tableau } from '../scheme/tableau'
import type { Solver } from './solver'

export interface StableStep {
  timeStep: number
  /** Where the mode that limits the step is largest. */
  limitingCell: number
  /** Wall time of one step. */
  secondsPerStep: number
}

/** The growth per step at which the limiting mode is sought: fast enough to stand out, and near the limit. */
const GROWTH = 1.4
const MARGIN = 0.96
/** The search costs about this many node-stages, within these numbers of steps. */
const EFFORT = { nodeStages: 1e7, least: 7, most: 40 }

/** The largest factor that shrinks all of |R(z)| ≤ growth, in the left half-plane, into |R(z)| ≤ 1. */
function shrinkFactor(tableau: Tableau, growth: number): number {
  const reach = (angle: number, level: number): number => {
    let radius = 1
    while (amplification(tableau, -radius * Math.cos(angle), radius * Math.sin(angle)) <= level) radius += 0.01
    return radius
  }
  const angles = Array.from({ length: 19 }, (_, k) => (k * Math.PI) / 36)
  return Math.min(...angles.map((angle) => reach(angle, 1) / reach(angle, growth)))
}

/** Fills the state with seeded noise, most of it in the stiffest cells, and returns its energy. */
function seed(solver: Solver, stiffest: number): number {
  const { mesh, nodeOf, pointsPerCell, cellFluid } = solver.discretisation
  const { values } = solver
  let random = 0x2545f491
  let energy = 0
  for (let cell = 0, node = 0; cell < mesh.cellCount; cell++) {
    const weight = 0.01 + (solver.stiffness[cell] / stiffest) ** 4
    const { density, soundSpeed } = cellFluid[cell]
    for (let point = cell * pointsPerCell; point < (cell + 1) * pointsPerCell; point++) {
      if (nodeOf[point] !== node) continue
      const index = solver.indexOf(node)
      const velocity = 1 / Math.sqrt(density * solver.store.volume(node))
      for (let v = 0; v <= mesh.dimension; v++) {
        random ^= random << 13
        random ^= random >>> 17
        random ^= random << 5
        const value = (weight * random) / 2 ** 31
        energy += (value * value) / 2
        values[index + v] = value * velocity * (v ? 1 : density * soundSpeed)
      }
      node++
    }
  }
  return energy
}

function cellWithLargestValue(solver: Solver): number {
  const { nodeOf, nodeCount, pointsPerCell } = solver.discretisation
  let [largest, at] = [0, 0]
  for (let node = 0; node < nodeCount; node++) {
    const pressure = Math.abs(solver.values[solver.indexOf(node)])
    if (pressure > largest) [largest, at] = [pressure, node]
  }
  return Math.floor(nodeOf.indexOf(at) / pointsPerCell)
}

/**
 * Finds the stable step from the assembled operator's spectrum, by power iteration on the Runge-Kutta step itself.
 * That sees contrasts, walls and the layer, and weighs real against imaginary eigenvalues as the scheme does. The step
 * is tuned until the fastest mode grows by GROWTH, then shrunk. Leaves the solver at rest.
 */
export function findStableStep(solver: Solver): StableStep {
  const stiffest = solver.stiffness.reduce((most, value) => Math.max(most, value))
  const stages = solver.tableau.a.length
  const iterations = Math.max(
    EFFORT.least,
    Math.min(EFFORT.most, EFFORT.nodeStages / (stages * solver.discretisation.nodeCount)),
  )
  let timeStep = (2.4 * stages) / stiffest
  // d log|R| / d log Δt: the number of stages far from the limit and more near it, so each overshoot raises it.
  let sensitivity = stages + 1
  let tooLong = true
  let energy = seed(solver, stiffest)
  let secondsPerStep = Infinity
  let recent: number[] = []
  for (let iteration = 0; iteration < iterations || (recent.length < 3 && iteration < 5 * EFFORT.most); iteration++) {
    const start = performance.now()
    solver.step(undefined, timeStep)
    secondsPerStep = Math.min(secondsPerStep, (performance.now() - start) / 1000)
    const growth = Math.sqrt(solver.energy().all / energy)
    energy = solver.energy().all
    if (growth > GROWTH !== tooLong) sensitivity = Math.min(stages ** 2 / 3, 1.7 * sensitivity)
    tooLong = growth > GROWTH
    const change = (GROWTH / growth) ** (1 / sensitivity)
    timeStep *= change
    recent = Math.abs(change - 1) < 0.04 ? [...recent.slice(-2), timeStep] : []
    if (energy > 1e12) {
      solver.scaleState(1 / Math.sqrt(energy))
      energy = 1
    }
  }
  const limitingCell = cellWithLargestValue(solver)
  solver.setState([])
  solver.kernelSeconds = 0
  return {
    timeStep: MARGIN * shrinkFactor(solver.tableau, GROWTH) * Math.min(timeStep, ...recent),
    limitingCell,
    secondsPerStep,
  }
}
