import { cellCoordinates, type Mesh } from '../mesh/mesh'
import type { PlaneWave } from '../scheme/forcing'
import { impedanceOf } from '../scheme/problem'
import { lobatto } from '../spectral/lobatto'
import { resampler } from '../spectral/tensor'
import { dot } from '../spectral/vector'
import type { Simulation } from './simulation'
import type { Field } from './types'

/** Whether a cell stores the scattered field rather than the total one. The layer continues the medium. */
export function storesScattered({ model, drives, rootCell }: Simulation, cell: number): boolean {
  return drives.incident !== undefined && model.medium?.contains[rootCell(cell)] === 1
}

/** Gives direction·x/c at a cell's nodes, in an array that the next call reuses. */
export function arrivalTimes(
  mesh: Mesh,
  degree: number,
  { direction, fluid }: PlaneWave,
): (cell: number) => Float64Array {
  const resample = resampler(lobatto(mesh.order).nodes, lobatto(degree).nodes, mesh.dimension)
  const stored = new Float64Array((mesh.order + 1) ** mesh.dimension)
  const times = mesh.order === degree ? stored : new Float64Array((degree + 1) ** mesh.dimension)
  return (cell) => {
    const x = cellCoordinates(mesh, cell)
    for (let point = 0; point < stored.length; point++)
      stored[point] = dot(direction, x, point * mesh.dimension) / fluid.soundSpeed
    if (times !== stored) resample(stored, times)
    return times
  }
}

/** A live view of the solver's state, on the user's mesh or on that with the layer. */
export function liveField(simulation: Simulation, mesh: Mesh, time: number): Field {
  const { solver, drives } = simulation
  const { nodeOf, pointsPerCell, degree } = solver.discretisation
  const { dimension } = mesh
  const wave = drives.incident
  const arrivals = wave && arrivalTimes(mesh, degree, wave)
  const incident = new Float64Array(pointsPerCell)
  const velocityPerPressure = wave?.direction.map((entry) => entry / impedanceOf(wave.fluid)) ?? []
  let incidentCell = -1

  function read(quantity: string, cell: number, values: Float64Array): void {
    const [first, count] = quantity === 'velocity' ? [1, dimension] : [0, 1]
    for (let point = 0; point < pointsPerCell; point++) {
      const index = solver.indexOf(nodeOf[cell * pointsPerCell + point]) + first
      for (let k = 0; k < count; k++) values[point * count + k] = solver.values[index + k]
    }
    const wantsScattered = quantity === 'scattered_pressure'
    if (!wave || !arrivals || wantsScattered === storesScattered(simulation, cell)) return
    if (cell !== incidentCell) {
      const times = arrivals((incidentCell = cell))
      for (let point = 0; point < pointsPerCell; point++)
        incident[point] = wave.amplitude * wave.signal.value(time - times[point])
    }
    for (let k = 0; k < count; k++) {
      const factor = first ? velocityPerPressure[k] : wantsScattered ? -1 : 1
      for (let point = 0; point < pointsPerCell; point++) values[point * count + k] += factor * incident[point]
    }
  }
  return {
    mesh,
    degree,
    time,
    quantities: { pressure: 1, velocity: dimension, ...(wave && { scattered_pressure: 1 }) },
    read,
  }
}
