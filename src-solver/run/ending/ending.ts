import { toleranceOf } from '../../model/rules'
import { WATCHED_NODES, watchedNodes } from '../observers/inside-nodes'
import { under, wholeOf, within, type Kept, type Resumable, type Saved } from '../observers/observer'
import type { ProbeColumn } from '../observers/probes'
import type { Observed } from '../simulation'
import { clockFor, tonesOf } from '../transform'
import type { Spectra } from '../transform/sums'
import { Decay } from './decay'
import { errorAt } from './prognosis'
import { Traces } from './traces'
import { unsettledWarnings, type Unsettled } from './warnings'

/** A result has converged when it is within this share of the tolerance of its limit. */
const TARGET = 0.2
/**
 * A narrow resonance beside a frequency moves its sum only slowly, and yet far. So the spectra's errors count for more,
 * up to `most` times, while more than `from` of the field remains.
 */
const CAUTION = { from: 1e-6, most: 20 }
/** Reviews are this share of the tail apart. */
const REVIEW_GAP = 0.1

/** Decides when a run without `time.end` has all that was asked of it, and says what has not converged. */
export class Ending implements Resumable {
  /** The run ends here at the latest. */
  lastStep: number
  private readonly decay: Decay
  private readonly traces?: Traces
  /** The columns of probes.csv that must converge, and the nodes that stand for the field under a tone. */
  private readonly columns: number[]
  private readonly nodes?: ReturnType<typeof watchedNodes>
  private readonly lasting: boolean
  private readonly asked: Spectra[]
  /** The step and the worst error of each review. */
  private reviews: number[][] = []

  constructor(
    private readonly observed: Observed,
    private readonly probeColumns: ProbeColumn[],
    private readonly spectra: { farField?: Spectra; ports?: Spectra; maps?: Spectra },
  ) {
    const { model, drives, solver, timeline } = observed
    const { time, output } = model.loaded.case
    const tones = tonesOf(observed)
    this.lastStep = timeline.mostSteps
    this.decay = new Decay(observed)
    this.lasting = tones.length > 0
    this.asked = Object.values(spectra).filter((own) => own?.frequencies.length)
    const waits = model.rules.convergence && time.end === undefined
    // Round a source, a scattered field may be nothing at all.
    this.columns = waits ? probeColumns.flatMap(({ part }, k) => (drives.incident || part === 'total' ? [k] : [])) : []
    const nothingElse = !this.columns.length && !this.asked.length
    this.nodes = waits && this.lasting && (output.peakPressure || nothingElse) ? watchedNodes(solver) : undefined
    const channels = this.columns.length + (this.nodes ? WATCHED_NODES : 0)
    if (channels) this.traces = new Traces(clockFor(observed), channels, tones)
  }

  private get tolerance(): number {
    return toleranceOf(this.observed.model.loaded.case)
  }

  private get target(): number {
    return (TARGET * this.tolerance) / (this.observed.model.rules.rigour ?? 1) ** 4
  }

  private get caution(): number {
    return Math.min(CAUTION.most, Math.max(1, this.decay.remaining / CAUTION.from))
  }

  /** Call it after the spectra have taken their sample. */
  observe(step: number, time: number, probes: number[]): void {
    const { solver, timeline } = this.observed
    this.decay.observe(step)
    const sample = this.traces?.clock.sampleAt(step)
    if (sample !== undefined) {
      const field = this.nodes?.((subdomain, node) => solver.subdomains[subdomain].field.at(node, 0)) ?? []
      this.traces?.add(sample, [...this.columns.map((column) => probes[column]), ...field])
    }
    const undecided = this.lastStep === timeline.mostSteps && !this.asked.some(({ isClosing }) => isClosing)
    if (undecided && step >= timeline.leastSteps && step < this.lastStep && this.isDue(step, time)) this.review(step)
    for (const own of this.asked) own.prepareToEnd(step, this.lastStep)
  }

  /** Whether no sound can still be on its way that the results so far know nothing of. */
  private isQuiet(time: number): boolean {
    const { decay } = this
    const echoed = time >= this.observed.timeline.echoesUntil
    if (this.lasting) return echoed
    if (decay.diedAway && (echoed || decay.leftEveryFluid)) return true
    return (
      echoed && (this.asked.length > 0 || this.traces !== undefined) && this.observed.model.rules.convergence === true
    )
  }

  private isDue(step: number, time: number): boolean {
    const { leastSteps, patientSteps } = this.observed.timeline
    const [last] = this.reviews.at(-1) ?? [-Infinity]
    if (step - last < Math.max(this.decay.stride, REVIEW_GAP * (step - leastSteps))) return false
    return step >= patientSteps || this.isQuiet(time)
  }

  /** The errors of the columns, and of the field if it is watched. */
  private traceErrors(): { columns: number[]; field: number } {
    if (!this.traces) return { columns: [], field: 0 }
    if (!this.lasting) return { columns: this.traces.toCome(), field: 0 }
    const fits = this.traces.unsteadiness()
    const errorOf = (some: typeof fits): number => {
      const rest = some.reduce((sum, fit) => sum + fit.rest, 0)
      return rest && Math.sqrt(rest / some.reduce((sum, fit) => sum + fit.tone, 0))
    }
    const columns = this.columns.map((_, k) => errorOf([fits[k]]))
    return { columns, field: errorOf(fits.slice(this.columns.length)) }
  }

  private review(step: number): void {
    const { target, caution } = this
    const { columns, field } = this.traceErrors()
    const reviews = this.asked.map((own) => own.review(target, caution))
    const errors = [...columns, ...reviews.flatMap(({ closed }) => closed)]
    const worst = errors.reduce((most, error) => Math.max(most, error), field)
    this.reviews.push([step, worst])
    // A closing converges at once when it has grown long enough for all the modes.
    const growing = reviews.some(({ closed, canGrow }) => canGrow && closed.some((error) => error > target))
    if (worst > target && (growing || this.isHopeful(step, worst))) return
    const closings = reviews.map(({ now, closingSteps }) => (now.some((error) => error > target) ? closingSteps : 0))
    this.lastStep = Math.min(this.lastStep, step + Math.max(0, ...closings))
  }

  /** Whether the error, falling as it has so far, will be small enough in time. */
  private isHopeful(step: number, worst: number): boolean {
    const { patientSteps, mostSteps } = this.observed.timeline
    const { tolerance, target } = this
    return step < patientSteps || errorAt(this.reviews, mostSteps) < (worst > tolerance ? tolerance : target)
  }

  /** Completes the spectra, and gives a warning for each kind of result that has not converged. */
  finish(time: number): string[] {
    const { model } = this.observed
    const { columns, field } = this.traceErrors()
    const left = (own?: Spectra): Unsettled['farField'] =>
      own?.frequencies.length
        ? own.finish(this.caution).map((error, f) => ({ frequency: own.frequencies[f], error }))
        : []
    const fixedEnd = model.loaded.case.time.end !== undefined
    const unheard = !this.lasting && !this.isQuiet(time) && (this.asked.length > 0 || !fixedEnd)
    return unsettledWarnings({
      lasting: this.lasting,
      fixedEnd,
      tolerance: this.tolerance,
      farField: left(this.spectra.farField),
      ports: left(this.spectra.ports),
      maps: left(this.spectra.maps),
      probes: columns.map((error, k) => ({
        name: model.loaded.case.probes[this.probeColumns[this.columns[k]].probe].name,
        error,
      })),
      field,
      remaining: unheard ? this.decay.remaining : 0,
    })
  }

  save(): Saved {
    const reviews = Float64Array.from([this.lastStep, ...this.reviews.flat()])
    return { ...this.decay.save(), ...under('traces', this.traces?.save() ?? {}), reviews }
  }

  restore(kept: Kept): void {
    this.decay.restore(kept)
    this.traces?.restore(within('traces', kept))
    const [lastStep = this.lastStep, ...reviews] = wholeOf(kept.reviews) ?? []
    this.lastStep = lastStep
    this.reviews = Array.from({ length: reviews.length / 2 }, (_, k) => reviews.slice(2 * k, 2 * k + 2))
  }
}
