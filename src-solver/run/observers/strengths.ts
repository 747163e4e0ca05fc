import { FLUID_VALUES } from '../../equations/acoustics'
import type { Forcing } from '../../scheme/forcing'
import type { Complex } from '../../spectral/complex'
import type { SampledFace } from './face-values'

/** Sums the complex rates at nodes into the `strengths` of radiators. */
export class Strengths {
  private readonly values: Float64Array

  /** `numbers` gives each node's radiator, or -1 for a node that is left out. */
  constructor(
    private readonly numbers: Int32Array,
    count: number,
  ) {
    this.values = new Float64Array(2 * FLUID_VALUES * count)
  }

  /** `spectra` are [re, im][sample], and the face's [point][p*, u*] begin at `first`. */
  addFace({ sides: [nodes], normals, areas }: SampledFace, spectra: Float64Array, first: number): void {
    const { numbers, values } = this
    const dimension = normals.length / areas.length
    for (let k = 0; k < areas.length; k++) {
      for (let part = 0; part < 2 && numbers[nodes[k]] >= 0; part++) {
        const from = part * (spectra.length >> 1) + first + 2 * k
        const to = FLUID_VALUES * (2 * numbers[nodes[k]] + part)
        values[to] -= areas[k] * spectra[from + 1]
        for (let n = 0; n < dimension; n++) values[to + 1 + n] -= areas[k] * normals[k * dimension + n] * spectra[from]
      }
    }
  }

  /** `spectrum` is that of the forcing's signal at `omega`. */
  addForcing({ nodes, delays, rates }: Forcing, omega: number, spectrum: Complex): void {
    const { numbers, values } = this
    for (let k = 0; k < nodes.length; k++) {
      if (numbers[nodes[k]] < 0) continue
      const cos = Math.cos(omega * delays[k])
      const sin = Math.sin(omega * delays[k])
      const re = spectrum[0] * cos - spectrum[1] * sin
      const im = spectrum[0] * sin + spectrum[1] * cos
      for (let v = 0, to = 2 * FLUID_VALUES * numbers[nodes[k]]; v < FLUID_VALUES; v++, to++) {
        values[to] += rates[FLUID_VALUES * k + v] * re
        values[to + FLUID_VALUES] += rates[FLUID_VALUES * k + v] * im
      }
    }
  }

  /** Ends the sums, by multiplying the flows by one factor and the forces by another. */
  scaled(ofFlows: Complex, ofForces: Complex): Float64Array {
    for (let v = 0; v < FLUID_VALUES; v++) this.scale(v, ...(v ? ofForces : ofFlows))
    return this.values
  }

  private scale(variable: number, byRe: number, byIm: number): void {
    const { values } = this
    for (let at = variable; at < values.length; at += 2 * FLUID_VALUES) {
      const re = values[at]
      const im = values[at + FLUID_VALUES]
      values[at] = byRe * re - byIm * im
      values[at + FLUID_VALUES] = byRe * im + byIm * re
    }
  }
}
