import { join } from 'node:path'
import { sum } from 'd3-array'
import { waveImpedanceOf } from '../../equations/attenuation'
import type { Condition } from '../../model/assign'
import type { Ports } from '../../model/ports'
import { toleranceOf } from '../../model/rules'
import { listed, percent } from '../../model/wording'
import { TABLE_FILES } from '../../output/results'
import { writeTable } from '../../output/table'
import type { Ranks } from '../../ranks'
import { add, divide, inverse, modulus, scaled, subtract, type Complex } from '../../spectral/complex'
import { everywhere } from '../placement'
import type { Observed } from '../simulation'
import { clockFor, spectraFor } from '../transform'
import type { Spectra } from '../transform/sums'
import { FaceValues } from './face-values'
import { under, within, type Kept, type Observer, type Saved } from './observer'

/** Where less than this share of the pressure passes, its error counts against that share. */
const FAINTEST = 1e-3

/** Gives the mean of (p + Z u)/2, which is the plane wave that arrives at a port. */
function arrivalAt(port: FaceValues, ranks: Ranks): () => number {
  const { weights, parts } = port
  const area = sum(weights)
  return () => {
    const values = port.sample()
    ranks.sum(values)
    return sum(weights, (weight, k) => weight * (values[2 * k] + parts[0].impedance * values[2 * k + 1])) / (2 * area)
  }
}

/** The power that leaves through the outlet, in all its modes, and the plane wave that comes back to the inlet. */
export class Transmission implements Observer {
  readonly spectra: Spectra
  private readonly ports: Ports
  private readonly inlet: FaceValues
  private readonly outlet: FaceValues
  private readonly arrivals: (() => number)[]
  /** The outlet's, and then the inlet's arrival. */
  private readonly samples: Float64Array
  /** [frequency] of the wave that enters. */
  private readonly entering: Complex[]

  constructor(
    private readonly observed: Observed,
    frequencies: number[],
  ) {
    const { inlet, outlet } = (this.ports = observed.model.ports as Ports)
    const { ranks } = observed.solver
    this.inlet = new FaceValues(observed.solver, inlet.faces, inlet.patches)
    this.outlet = new FaceValues(observed.solver, outlet?.faces ?? [], outlet?.patches)
    this.arrivals = (outlet ? [this.inlet, this.outlet] : [this.inlet]).map((port) => arrivalAt(port, ranks))
    this.samples = new Float64Array(this.outlet.samples.length + 1)
    this.spectra = spectraFor(observed, {
      frequencies,
      clock: clockFor(observed, frequencies),
      placement: everywhere(ranks, this.samples.length),
      channels: outlet ? 3 : 1,
      scales: (f) => {
        const size = modulus(this.entering[f])
        const passed = size * Math.max(FAINTEST, Math.sqrt(Math.abs(this.shareTransmitted(f))))
        return outlet ? [size, passed, passed] : [size]
      },
    })
    const [{ signal, amplitude }] = observed.drives.list
    this.entering = this.spectra.ofSignal(signal).map((value) => scaled(value, amplitude))
  }

  observe(step: number): void {
    const sample = this.spectra.clock.sampleAt(step)
    if (sample === undefined) return
    const { samples } = this
    const arrivals = this.arrivals.map((arrival) => arrival())
    samples.set(this.outlet.samples)
    samples[samples.length - 1] = arrivals[0]
    // One point of the outlet stands for its cross modes, which its mean does not show.
    this.spectra.add(sample, [samples], this.ports.outlet ? [...arrivals, samples[0]] : arrivals)
  }

  save(): Saved {
    return under('ports', this.spectra.save())
  }

  restore(kept: Kept): void {
    this.spectra.restore(within('ports', kept))
  }

  private at(f: number): { sums: Float64Array; omega: number; admittance: Complex } {
    const omega = 2 * Math.PI * this.spectra.frequencies[f]
    const admittance = inverse(waveImpedanceOf(this.ports.inlet.fluid, omega))
    return { sums: this.spectra.sums.at(f, 0), omega, admittance }
  }

  private shareTransmitted(f: number): number {
    const { sums, omega, admittance } = this.at(f)
    const [values, count] = [this.outlet.withMemory(sums, omega), this.samples.length]
    const areas = this.outlet.parts.flatMap((part) => Array.from(part.areas))
    const product = (at: number): number => values[at] * values[at + 1] + values[count + at] * values[count + at + 1]
    const entered = sum(this.inlet.weights) * admittance[0] * modulus(this.entering[f]) ** 2
    return sum(areas, (area, point) => area * product(2 * point)) / entered
  }

  /**
   * Of waves A in and B out, (1 − z) A/2 + (1 + z) B/2 arrives, where z is the flux's impedance over the wave's. The
   * samples lack the entering wave's own part in the flux, which is none if that is upwind, but counts in a potential.
   */
  private reflection(f: number): Complex {
    const { sums, admittance } = this.at(f)
    const { parts, weights } = this.inlet
    const [{ impedance }] = parts
    const z = scaled(admittance, impedance)
    const [fromPressure, fromFlow] = [2, 3].map((column) => {
      const shares = parts.map(
        ({ star, areas }) => sum(areas) * ((star[0][column] ?? 0) + impedance * (star[1][column] ?? 0)),
      )
      return sum(shares) / sum(weights)
    })
    const lacking = subtract([fromPressure, 0], scaled(admittance, fromFlow))
    const arrived: Complex = [sums[this.samples.length - 1], sums[sums.length - 1]]
    const twice = add(divide(scaled(arrived, 2), this.entering[f]), lacking)
    return divide(subtract(twice, subtract([1, 0], z)), add([1, 0], z))
  }

  /** Where nothing absorbs, all that enters must leave again. */
  doubts(): string[] {
    const { materials, conditions, patchConditions, loaded } = this.observed.model
    const { inlet, outlet } = this.ports
    const keepsPower = ({ name, spec }: Condition): boolean =>
      spec.type === 'rigid' || spec.type === 'soft' || name === inlet.name || name === outlet?.name
    const walls = [...conditions.values(), ...patchConditions.values()]
    if (materials.cellFluid.some(({ fit }) => fit) || !walls.every(keepsPower)) return []
    const { frequencies } = this.spectra
    const gaps = frequencies.map((frequency, f) =>
      frequency < inlet.cutOn ? Math.abs(1 - modulus(this.reflection(f)) ** 2 - this.shareTransmitted(f)) : 0,
    )
    const doubted = frequencies.filter((_, f) => gaps[f] > 2 * toleranceOf(loaded.case))
    if (!doubted.length) return []
    return [
      `Nothing in the duct absorbs, yet up to ${percent(Math.max(...gaps))} of the power is unaccounted for at ${listed(doubted)}, so the ports' results there are in doubt. Refine the mesh or raise the degree.`,
    ]
  }

  write(out: string): void {
    if (this.observed.solver.ranks.rank > 0) return
    const { outlet } = this.ports
    const rows = this.spectra.frequencies.map((frequency, f) => [
      frequency,
      ...this.reflection(f),
      ...(outlet ? [-10 * Math.log10(Math.max(1e-300, this.shareTransmitted(f)))] : []),
    ])
    const columns = ['frequency', 'reflection_re', 'reflection_im', ...(outlet ? ['transmission_loss'] : [])]
    writeTable(join(out, TABLE_FILES.ports), columns, rows)
  }
}
