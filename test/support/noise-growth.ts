import { VARIABLES } from '../../src-solver/scheme/forcing'
import { randomNumbers } from './awkward-meshes'

/** Steps from noise for two stretches, and gives the factor by which the energy grows over the second. */
export function noiseGrowth(solver, timeStep, stretches) {
  const { nodeCount, mesh } = solver.discretisation
  const random = randomNumbers(1)
  const noise = (at) => (random() - 0.5) / Math.sqrt(solver.store.mass(Math.floor(at / VARIABLES), at % VARIABLES))
  solver.setState(
    new Float64Array(VARIABLES * nodeCount).map((_, at) => (at % VARIABLES > mesh.dimension ? 0 : noise(at))),
  )
  const energies = stretches.map((steps) => {
    for (let step = 0; step < steps; step++) solver.step(undefined, timeStep)
    return solver.energy().all
  })
  return Number.isFinite(energies[1]) ? energies[1] / energies[0] : Infinity
}
