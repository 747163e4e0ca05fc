import { recordWidth } from '../kernels/records'
import { Solver, type SolverOptions } from '../kernels/solver'
import { findStableStep } from '../kernels/stable-step'
import { cellOfFace } from '../mesh/topology'
import type { Discretisation } from '../scheme/discretise'
import { boundaryDataForcing } from '../scheme/forcing'
import type { PlaneWave } from '../scheme/known/plane-wave'
import { impedanceOf, sameFluid } from '../equations/acoustics'
import { FaceType, fluidAt } from '../scheme/problem'
import { dot } from '../spectral/vector'
import { maxDifference, sampleNodes } from './nodal'

/** A sum of plane waves, each in the cells of its own fluid, as initial state and as upwind boundary data. */
export class PlaneWaveRun {
  private time = 0

  private constructor(
    readonly solver: Solver,
    private readonly waves: PlaneWave[],
    private readonly longestStep: number,
  ) {
    solver.setState(this.exactState())
  }

  static async start(
    discretisation: Discretisation,
    waves: PlaneWave[],
    longestStep: number,
    options: SolverOptions,
  ): Promise<PlaneWaveRun> {
    const { faceType, mesh } = discretisation
    const walls = [...faceType.keys()].filter((face) => faceType[face] === FaceType.wall)
    const forcings = waves.map((wave) => {
      const wetted = walls.filter((face) => sameFluid(fluidAt(discretisation, cellOfFace(mesh, face)), wave.fluid))
      return boundaryDataForcing(discretisation, wetted, wave)
    })
    const solver = await Solver.create(discretisation, { ...options, forcings })
    return new PlaneWaveRun(solver, waves, Math.min(longestStep, findStableStep(solver).timeStep))
  }

  advanceTo(end: number): void {
    const steps = Math.ceil((end - this.time) / this.longestStep)
    const timeStep = (end - this.time) / steps
    for (let step = 0; step < steps; step++) this.solver.step(this.time + step * timeStep, timeStep)
    this.time = end
  }

  /** Ends the run at a time, and gives its error over all nodes and variables. */
  async errorAt(end: number): Promise<number> {
    this.advanceTo(end)
    await this.solver.close()
    return maxDifference(this.exactState(), this.solver.getState())
  }

  private exactState(): Float64Array {
    const [{ discretisation }] = this.solver.subdomains
    const width = recordWidth(discretisation.materials[0].equation)
    return sampleNodes(discretisation, width, (position, cell) => {
      const state = new Array<number>(width).fill(0)
      for (const { direction, amplitude, fluid, signal } of this.waves) {
        if (!sameFluid(fluid, fluidAt(discretisation, cell))) continue
        const pressure = amplitude * signal.value(this.time - dot(direction, position) / fluid.soundSpeed)
        state[0] += pressure
        direction.forEach((part, axis) => (state[axis + 1] += (pressure * part) / impedanceOf(fluid)))
      }
      return state
    })
  }
}
