import { join } from 'node:path'
import { version as release } from '../../package.json'
import type { LoadedCase } from '../case/load'
import type { GivenCase } from '../case/schema'
import type { Mesh } from '../mesh/mesh'
import { writeJson } from '../output/atomic'
import { findCheckpoint, removeCheckpoints } from '../output/checkpoint'
import { claimOnRoot, claimResults, clearResults } from '../output/folder'
import { RESULTS_VERSION } from '../output/results'
import { maxOver, onRoot } from '../ranks'
import { checkedEnergy } from './blow-up'
import { liveField } from './field'
import { fingerprintOf, inputDigests } from './fingerprint'
import { Recorder } from './recorder'
import { reportOf } from './report'
import { RULES, type Rules } from '../model/rules'
import { earlierSummary, restoreProgress, saveProgress, settlingFor, type Progressed } from './resume'
import type { SharedSetUp } from './shared-set-up'
import { prepare, type Simulation } from './simulation'
import type { Field } from '../mesh/field'
import type { Summary } from '../output/summary'
import type { CheckReport, Progress, RunOptions, Sample } from './types'

/** One run of a case into a results folder. Open it, advance it until it is finished, and close it. */
export class Run {
  readonly report: CheckReport
  readonly probeColumns: string[] = []
  private readonly summary: Summary
  /** Absent once closed, and when the folder already holds the complete run. */
  private recorder?: Recorder
  private step = 0
  private firstStep = 0
  private secondsHere = 0
  private lastCheckpoint = performance.now()

  /** Pass the case's mesh if it is at hand. A run that is resumed keeps the rules and choices that it began with. */
  static async open(
    loaded: LoadedCase<GivenCase>,
    options: RunOptions,
    mesh?: Mesh,
    rules: Rules = RULES,
  ): Promise<Run> {
    const started = performance.now()
    const simulation = await prepare(loaded, options.threads, mesh, { ...options, ...settlingFor(options, rules) })
    return Run.claim(simulation, options, started)
  }

  /** The same for one of several runs in a row. */
  static async openSharing(loaded: LoadedCase<GivenCase>, options: RunOptions, shared: SharedSetUp): Promise<Run> {
    const started = performance.now()
    const simulation = await shared.prepare(loaded, options.threads, { ...options, ...settlingFor(options, RULES) })
    return Run.claim(simulation, options, started)
  }

  private static async claim(simulation: Simulation, options: RunOptions, started: number): Promise<Run> {
    let lock
    try {
      lock = claimOnRoot(simulation.solver.ranks, () => claimResults(options.out, options))
      return new Run(simulation, options, lock, started)
    } catch (error) {
      lock?.release()
      await simulation.solver.close()
      throw error
    }
  }

  private constructor(
    private readonly simulation: Simulation,
    private readonly options: RunOptions,
    private readonly lock: { release(): void },
    started: number,
  ) {
    const { out, resume } = options
    const { solver, timeline, model, resolved } = simulation
    const fingerprint = fingerprintOf(model, resolved)
    const earlier = earlierSummary(options, fingerprint)
    if (earlier?.status === 'complete') {
      this.report = reportOf(simulation)
      this.summary = earlier
      return
    }

    const checkpoint = resume ? findCheckpoint<Progressed>(out, fingerprint, solver.ranks) : undefined
    if (resume && !checkpoint && this.isRoot) clearResults(out)
    Object.assign(timeline, checkpoint?.meta.timeline)
    this.report = reportOf(simulation)
    this.report.warnings.push(...(checkpoint?.warnings ?? []))
    const seconds = { setup: 0, stepping: 0, output: 0, ...checkpoint?.meta.seconds }
    this.summary = {
      version: RESULTS_VERSION,
      release,
      status: 'running',
      elements: this.report.elements,
      nodes: this.report.nodes,
      steps: 0,
      stages: solver.tableau.a.length,
      timeStep: timeline.timeStep,
      localSteps: this.report.localSteps,
      threads: solver.threadCount,
      ranks: solver.ranks.count,
      kernel: solver.kernel,
      seconds,
      resumedFromStep: checkpoint?.meta.step,
      fingerprint,
      inputs: inputDigests(resolved),
      rules: { ...model.rules },
      chosen: simulation.chosen ?? earlier?.chosen,
      warnings: [...this.report.warnings],
    }
    const recorder = (this.recorder = new Recorder(simulation, out, checkpoint?.meta))
    this.probeColumns = recorder.probeColumns
    this.step = this.firstStep = checkpoint?.meta.step ?? 0
    try {
      if (checkpoint) restoreProgress(out, simulation, recorder, checkpoint)
      else this.sample(recorder, 0)
      if (this.isRoot) writeJson(join(out, 'case.json'), resolved)
      seconds.setup += (performance.now() - started) / 1000
      this.writeSummary('running')
    } catch (error) {
      recorder.close()
      throw error
    }
  }

  private get isRoot(): boolean {
    return this.simulation.solver.ranks.rank === 0
  }

  private checkpoint(recorder: Recorder): void {
    saveProgress(this.options.out, this.simulation, recorder, this.summary, this.step)
    this.lastCheckpoint = performance.now()
  }

  private writeSummary(status: Summary['status']): void {
    Object.assign(this.summary, { status, steps: this.step })
    if (this.isRoot) writeJson(join(this.options.out, 'summary.json'), this.summary)
  }

  private get time(): number {
    const { start, timeStep, mostSteps } = this.simulation.timeline
    const { end } = this.simulation.model.loaded.case.time
    return end !== undefined && this.step === mostSteps ? end : start + this.step * timeStep
  }

  get finished(): boolean {
    return this.recorder ? this.step >= this.recorder.ending.lastStep : this.summary.status === 'complete'
  }

  get progress(): Progress {
    const { expectedSteps } = this.simulation.timeline
    const lastStep = this.recorder?.ending.lastStep ?? this.step
    const steps = this.finished ? this.step : Math.min(lastStep, Math.max(expectedSteps, 1.1 * this.step))
    const taken = this.step - this.firstStep
    const secondsPerStep = taken ? this.secondsHere / taken : this.simulation.secondsPerStep
    return {
      step: this.step,
      time: this.time,
      fraction: steps ? this.step / steps : 1,
      secondsLeft: (steps - this.step) * secondsPerStep,
    }
  }

  field(): Field {
    const { solver, drives, model } = this.simulation
    return liveField(solver, drives.list, model.mesh, this.time)
  }

  private sample(recorder: Recorder, energy: number): void {
    const sample: Sample = recorder.record(this.step, this.time, energy)
    this.options.onSample?.(sample)
  }

  /** Says whether the deadline has passed, by the clock of any rank. */
  private takeStep(recorder: Recorder, deadline: number): boolean {
    const { solver, timeline, model } = this.simulation
    const started = performance.now()
    solver.step(this.time, timeline.timeStep)
    this.step++
    const stepped = performance.now()
    this.sample(recorder, checkedEnergy(this.simulation, this.report, this.step, this.time))
    const ended = performance.now()
    this.summary.seconds.stepping += (stepped - started) / 1000
    this.summary.seconds.output += (ended - stepped) / 1000
    this.secondsHere += (ended - started) / 1000
    const nextCheckpoint = this.lastCheckpoint + 1000 * model.loaded.case.output.checkpointSeconds
    const [isDue, isLate] = maxOver(solver.ranks, [ended > nextCheckpoint, ended >= deadline].map(Number))
    if (isDue && !this.finished) {
      this.checkpoint(recorder)
      this.writeSummary('running')
      this.summary.seconds.output += (performance.now() - ended) / 1000
    }
    return isLate === 1
  }

  /** Takes steps, at least one, until a limit is reached or the run is finished. A failure closes the run. */
  advance({ steps = Infinity, milliseconds = Infinity }: { steps?: number; milliseconds?: number }): void {
    const [lastStep, deadline] = [this.step + steps, performance.now() + milliseconds]
    this.guarded((recorder) => {
      while (!this.finished) {
        const isLate = this.takeStep(recorder, deadline)
        if (isLate || this.step >= lastStep) break
      }
    })
  }

  private guarded(work: (recorder: Recorder) => void): void {
    const { recorder } = this
    if (!recorder) return
    try {
      work(recorder)
    } catch (error) {
      this.recorder = undefined
      this.summary.error = error instanceof Error ? error.message : String(error)
      for (const tidy of [(): void => recorder.close(), (): void => this.writeSummary('failed')]) {
        try {
          tidy()
        } catch {
          // The disk may be full, and the first error is the one to report.
        }
      }
      this.lock.release()
      void this.simulation.solver.close()
      throw error
    }
  }

  /** Writes the final results of a finished run, or else a checkpoint. */
  async close(): Promise<Summary> {
    const { solver } = this.simulation
    this.guarded((recorder) => {
      const started = performance.now()
      const { finished } = this
      if (finished) this.summary.warnings.push(...recorder.finish(this.time))
      else this.checkpoint(recorder)
      recorder.close()
      this.summary.seconds.output += (performance.now() - started) / 1000
      this.summary.seconds.kernels = (this.summary.seconds.kernels ?? 0) + solver.kernelSeconds
      this.writeSummary(finished ? 'complete' : 'stopped')
      if (finished && this.isRoot) removeCheckpoints(this.options.out)
      // No rank goes on before the folder is whole.
      Object.assign(
        this.summary,
        onRoot(solver.ranks, () => this.summary),
      )
    })
    this.recorder = undefined
    this.lock.release()
    await solver.close()
    return this.summary
  }
}
