import { randomNumbers } from './awkward-meshes'

/** Steps from noise, and gives the energy after each stretch of steps. */
export function noiseEnergies(solver, timeStep, stretches) {
  const random = randomNumbers(1)
  const { field, discretisation } = solver
  solver.setState([])
  for (let node = 0; node < solver.nodeCount; node++) {
    // A potential has only two variables.
    for (let v = 0; v <= discretisation.mesh.dimension && field.mass(node, v); v++)
      field.set(node, v, (random() - 0.5) / Math.sqrt(field.mass(node, v)))
  }
  return stretches.map((steps) => {
    for (let step = 0; step < steps; step++) solver.step(undefined, timeStep)
    return solver.energy().all
  })
}

/** The factor by which that energy grows over the second of two stretches. */
export function noiseGrowth(solver, timeStep, stretches) {
  const energies = noiseEnergies(solver, timeStep, stretches)
  return Number.isFinite(energies[1]) ? energies[1] / energies[0] : Infinity
}
