import type { Fluid, Method } from '../../case/schema'
import { sameFluid } from '../../equations/acoustics'
import type { Material } from '../../equations/equation'
import type { NodalField } from '../../kernels/field'
import { restoreInto, type Kept, type Observer, type Saved } from '../observers/observer'
import type { Observed } from '../simulation'

/**
 * The field has died away when ∫p² is under this share of its peak. It falls with the tolerance, or else the degree, so that cutting the run
 * short stays a smaller error than the mesh makes.
 */
const diedAwayShare = ({ degree, precision, tolerance }: Method): number =>
  10 ** -Math.min(precision === 'single' ? 8 : 10, Math.max(6, tolerance ? 2 - 2 * Math.log10(tolerance) : degree + 1))

/** The latest samples span a whole period at the heart of the band, in which a standing wave passes its crest. */
const SAMPLES = 5
/** ∫p², the same where the incident wave is left out, and ∫p²/κ. Those of ∫p² in each fluid follow. */
const MEASURE = { pressure: 0, scattered: 1, potential: 2, fluids: 3 }

/** Consecutive nodes that have the same fluid and store the same field. */
interface NodeSpan {
  field: NodalField
  start: number
  end: number
  fluid: number
  scattered: boolean
  /** [effort] its weight in p², which in a solid takes in the energy of the shear. */
  weights: number[]
}

const weightsIn = ({ moduli }: Material): number[] => moduli.map((modulus) => moduli[0] / modulus)

/** Follows measures of the field against their peaks. */
export class Decay implements Observer {
  readonly stride: number
  private readonly count: number
  /** The measures' peaks, then the measures at each of the latest samples. */
  private readonly record: Float64Array
  private readonly spans: NodeSpan[] = []
  private readonly fluids: Fluid[] = []

  constructor(private readonly observed: Observed) {
    const { model, solver, timeline, drives } = observed
    const { cellFluid } = model.materials
    const incident = drives.incident && drives.list[0].backgrounds[0]
    const { fluids, spans } = this
    for (let cell = 0; cell < model.mesh.cellCount; cell++) {
      const known = fluids.findIndex((fluid) => sameFluid(fluid, cellFluid[cell]))
      const fluid = known < 0 ? fluids.push(cellFluid[cell]) - 1 : known
      const subdomain = solver.subdomainOf(cell)
      if (!subdomain) continue
      const { field, discretisation } = subdomain
      const [start, end] = discretisation.homeNodes(cell)
      const scattered = incident?.covers(cell) ?? false
      const last = spans.at(-1)
      const goesOn = last?.field === field && last.end === start
      if (goesOn && last.fluid === fluid && last.scattered === scattered) last.end = end
      else spans.push({ field, start, end, fluid, scattered, weights: weightsIn(discretisation.materials[cell]) })
    }
    this.stride = Math.max(10, Math.round(0.5 / (model.band.high * timeline.timeStep)))
    this.count = MEASURE.fluids + (model.rules.convergence ? fluids.length : 0)
    this.record = new Float64Array(this.count * (1 + SAMPLES))
  }

  observe(step: number): void {
    if (step % this.stride) return
    const { solver } = this.observed
    const { record, count } = this
    const measures = new Float64Array(MEASURE.fluids + this.fluids.length)
    for (const { field, start, end, fluid, scattered, weights } of this.spans) {
      const { density, soundSpeed } = this.fluids[fluid]
      let square = 0
      for (let node = start; node < end; node++) {
        for (let v = 0; v < weights.length; v++) square += weights[v] * field.volume(node) * field.at(node, v) ** 2
      }
      measures[MEASURE.pressure] += square
      if (scattered) measures[MEASURE.scattered] += square
      measures[MEASURE.potential] += square / (density * soundSpeed ** 2)
      measures[MEASURE.fluids + fluid] += square
    }
    solver.ranks.sum(measures)
    record.copyWithin(2 * count, count).set(measures.subarray(0, count), count)
    for (let k = 0; k < count; k++) record[k] = Math.max(record[k], measures[k])
  }

  /** The largest share of its peak that a measure has had in the latest `samples`. */
  private share(measure: number, samples: number = SAMPLES): number {
    const { record, count } = this
    let latest = 0
    for (let sample = 1; sample <= samples; sample++) latest = Math.max(latest, record[sample * count + measure])
    return record[measure] && latest / record[measure]
  }

  private get threshold(): number {
    const { loaded, rules } = this.observed.model
    return diedAwayShare(loaded.case.method) / (rules.rigour ?? 1) ** 4
  }

  /** The pressure has died away on the whole. A light fluid, in which it is small, may still hold a pulse. */
  get diedAway(): boolean {
    return Math.max(this.share(MEASURE.pressure), this.share(MEASURE.scattered)) < this.threshold
  }

  get leftEveryFluid(): boolean {
    for (let measure = MEASURE.fluids; measure < this.count; measure++)
      if (this.share(measure) >= this.threshold) return false
    return true
  }

  /** What is left of the pressure or of the potential energy, as a share of its peak. */
  get remaining(): number {
    return Math.max(...[MEASURE.pressure, MEASURE.scattered, MEASURE.potential].map((k) => this.share(k, 2)))
  }

  save(): Saved {
    return { decay: this.record }
  }

  restore({ decay }: Kept): void {
    restoreInto(this.record, decay)
  }
}
