import { join } from 'node:path'
import { TABLE_FILES } from '../../output/results'
import { writeTable } from '../../output/table'
import { starMatrix, type StarMatrix } from '../../scheme/flux'
import { VARIABLES } from '../../scheme/forcing'
import { impedanceOf } from '../../scheme/problem'
import { unit } from '../../spectral/vector'
import type { Medium } from '../exterior'
import type { FarFieldPlan } from '../far-field-plan'
import type { Simulation } from '../simulation'
import { Fourier, inverse, multiply, phasor, type Complex } from './fourier'
import type { Observer } from './observer'
import { crossSectionOf, farFieldOf, type Radiators } from './radiation'

interface SurfaceFace {
  star: StarMatrix
  /** The nodes on the medium's side, and on the other if there is one. */
  sides: Int32Array[]
  normals: Float64Array
  areas: Float64Array
}

/**
 * The far field, from the surface of the scatterer itself. The numerical flux there is a sheet of volume flow −u*·n and
 * force −p* n that radiates the medium's field, and so are the forcings. The flux converges faster than the field, and
 * the layer's echo counts only once it has been scattered again.
 */
export class FarField implements Observer {
  readonly memory: { farField: Float64Array }
  private readonly fourier: Fourier
  private readonly faces: SurfaceFace[]
  /** [face][point][p*, u*], without the forcings' part. */
  private readonly samples: Float64Array

  constructor(
    private readonly simulation: Simulation,
    private readonly plan: FarFieldPlan,
  ) {
    const { discretisation } = simulation.solver
    this.fourier = new Fourier(plan.frequencies, simulation)
    this.faces = (simulation.model.medium as Medium).scatterer.map((face) => {
      const star = starMatrix(discretisation, face)
      const sides = [discretisation.innerNodes(face), ...(star.length > 2 ? [discretisation.outerNodes(face)] : [])]
      return { star, sides, ...discretisation.facePoints(face) }
    })
    this.samples = new Float64Array(2 * this.faces.reduce((count, { areas }) => count + areas.length, 0))
    this.memory = { farField: new Float64Array(2 * plan.frequencies.length * this.samples.length) }
  }

  observe(step: number, time: number): void {
    if (step % this.fourier.stride === 0) this.fourier.add(this.memory.farField, this.sample(), time)
  }

  private sample(): Float64Array {
    const { solver } = this.simulation
    const { values } = solver
    const { dimension } = solver.discretisation.mesh
    const samples = this.samples.fill(0)
    let at = 0
    for (const { star, sides, normals, areas } of this.faces) {
      for (let k = 0; k < areas.length; k++, at += 2) {
        for (let side = 0; side < sides.length; side++) {
          const index = solver.indexOf(sides[side][k])
          let u = 0
          for (let n = 0; n < dimension; n++) u += normals[k * dimension + n] * values[index + 1 + n]
          samples[at] += star[0][2 * side] * values[index] + star[0][2 * side + 1] * u
          samples[at + 1] += star[1][2 * side] * values[index] + star[1][2 * side + 1] * u
        }
      }
    }
    return samples
  }

  /** The medium's nodes that radiate, numbered from 0, and where they are. */
  private radiatingNodes(): { numbers: Map<number, number>; positions: Float64Array } {
    const { solver, drives, model } = this.simulation
    const { nodeOf, pointsPerCell, geometry } = solver.discretisation
    const { dimension, cellCount } = model.mesh
    const wanted = new Set([
      ...this.faces.flatMap(({ sides }) => [...sides[0]]),
      ...drives.list.flatMap(({ forcing }) => forcing.nodes),
    ])
    const numbers = new Map<number, number>()
    const positions: number[] = []
    for (let cell = 0; cell < cellCount; cell++) {
      for (let point = 0; model.medium?.contains[cell] && point < pointsPerCell; point++) {
        const node = nodeOf[cell * pointsPerCell + point]
        if (!wanted.delete(node)) continue
        numbers.set(node, numbers.size)
        positions.push(...geometry(cell).coordinates.subarray(point * dimension, (point + 1) * dimension))
      }
    }
    return { numbers, positions: Float64Array.from(positions) }
  }

  /** The radiators at each frequency, per unit of the first drive. */
  private *radiators(end: number): Generator<[frequency: number, Radiators]> {
    const { drives, model } = this.simulation
    const { dimension } = model.mesh
    const { fluid } = model.medium as Medium
    const impedance = impedanceOf(fluid)
    const { numbers, positions } = this.radiatingNodes()
    const spectra = drives.list.map((drive) => this.fourier.ofSignal(drive))
    const count = this.samples.length
    const [last, tails] = [this.sample(), this.fourier.steadyTail(end)]
    for (const [f, frequency] of this.plan.frequencies.entries()) {
      const omega = 2 * Math.PI * frequency
      const perUnit = inverse(multiply(spectra[0][f], [drives.list[0].amplitude, 0]))
      const strengths = new Float64Array(2 * VARIABLES * numbers.size)
      const add = (node: number, variable: number, factor: number, value: Complex): void => {
        const number = numbers.get(node)
        if (number === undefined) return
        const weight = variable ? factor : factor * impedance
        strengths[2 * VARIABLES * number + variable] += weight * value[0]
        strengths[(2 * number + 1) * VARIABLES + variable] += weight * value[1]
      }
      const sums = this.memory.farField.subarray(2 * f * count)
      const sum = (at: number): Complex =>
        multiply(perUnit, [sums[at] + tails[f][0] * last[at], sums[at + count] + tails[f][1] * last[at]])
      let at = 0
      for (const { sides, normals, areas } of this.faces) {
        sides[0].forEach((node, k) => {
          const [p, u] = [sum(at++), sum(at++)]
          add(node, 0, -areas[k], u)
          for (let n = 0; n < dimension; n++) add(node, 1 + n, -areas[k] * normals[k * dimension + n], p)
        })
      }
      drives.list.forEach(({ kind, forcing }, d) => {
        // A source is driven by its signal's integral.
        const spectrum = multiply(multiply(perUnit, spectra[d][f]), kind === 'source' ? [0, 1 / omega] : [1, 0])
        forcing.nodes.forEach((node, k) => {
          const value = multiply(spectrum, phasor(omega * forcing.delays[k]))
          for (let v = 0; v <= dimension; v++) add(node, v, forcing.rates[VARIABLES * k + v], value)
        })
      })
      yield [frequency, { dimension, wavenumber: omega / fluid.soundSpeed, positions, strengths }]
    }
  }

  write(out: string, time: number): void {
    const rows: number[][] = []
    const sections: number[][] = []
    for (const [frequency, radiators] of this.radiators(time)) {
      for (const direction of this.plan.directions.map(unit)) {
        const [re, im] = farFieldOf(radiators, direction)
        const [dx, dy, dz = 0] = direction
        rows.push([frequency, dx, dy, dz, re, im, 20 * Math.log10(Math.max(1e-300, Math.hypot(re, im)))])
      }
      if (this.simulation.drives.incident) sections.push([frequency, crossSectionOf(radiators)])
    }
    writeTable(join(out, TABLE_FILES.farField), ['frequency', 'dx', 'dy', 'dz', 're', 'im', 'target_strength'], rows)
    if (sections.length)
      writeTable(join(out, TABLE_FILES.crossSection), ['frequency', 'scattering_cross_section'], sections)
  }
}
