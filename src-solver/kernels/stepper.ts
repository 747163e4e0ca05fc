import { memoised } from '../memoised'
import { substepWeights } from '../scheme/dense-output'
import type { DriveSampling } from '../scheme/stepped-drive'
import type { Tableau } from '../scheme/tableau'
import type { Arena, Reals } from './arena'
import { STAGE } from './layout'
import type { Channel } from './pack-forcings'
import type { Seam } from './pack-levels'
import { writePass } from './passes'
import type { LevelPlan } from './plan'
import type { Dispatcher } from './threads'

/** What a plan is carried out with. */
export interface Work {
  arena: Arena
  dispatcher: Dispatcher
  tableau: Tableau
  sampling: DriveSampling
  /** The PML's α. */
  shift: number
  /** The names in the module's function table. */
  table: string[]
  channels: Channel[]
}

function writeStages({ arena, tableau: { a }, shift, channels }: Work): Reals[] {
  const { bytes } = arena.simd
  return a.map((_, stage) => {
    const record = arena.reals(STAGE.end / bytes + channels.length)
    record[STAGE.keep / bytes] = a[(stage + 1) % a.length]
    record[STAGE.shift / bytes] = shift
    new Int32Array(record.buffer, record.byteOffset + STAGE.last, 1)[0] = stage === a.length - 1 ? 1 : 0
    new Int32Array(record.buffer, record.byteOffset + STAGE.index, 1)[0] = stage
    return record
  })
}

/** Takes one level of a subdomain, with all finer ones, through Runge-Kutta steps. */
export class LevelStepper {
  private readonly stages: Reals[]
  private readonly passes: Map<string, Uint32Array>
  /** The channels that drive it. */
  private readonly driving: number[]
  private readonly weights = memoised((substeps: number) => substepWeights(this.work.tableau, substeps))

  /** The first level has no seam. */
  constructor(
    private readonly work: Work,
    level: number,
    plan: LevelPlan,
    private readonly seam?: Seam,
  ) {
    this.driving = [...work.channels.keys()].filter((channel) => work.channels[channel].level >= level)
    this.passes = new Map(Object.entries(plan).map(([name, jobs]) => [name, writePass(work.arena, work.table, jobs)]))
    this.stages = writeStages(work)
  }

  /** Makes the ghosts follow one of the equal parts of a coarser level's step. */
  follow(substep: number, substeps: number): void {
    this.seam?.weights.set(this.weights(substeps)[substep])
  }

  /** Holds the ghosts at rest. */
  clear(): void {
    this.seam?.histories.fill(0)
  }

  /** Sets up the step from `time`, and adds the squared norm of the forcing in each stage to `squares`. */
  prepare(time: number | undefined, timeStep: number, squares: Float64Array): void {
    const { stages } = this
    const { channels, tableau, sampling } = this.work
    const { times, weights } = sampling
    const first = STAGE.end / stages[0].BYTES_PER_ELEMENT
    stages.forEach((record, stage) => (record[STAGE.weight] = tableau.b[stage] * timeStep))
    if (time === undefined) return stages.forEach((record) => record.fill(0, first))
    const samples = new Float64Array(times.length)
    for (const k of this.driving) {
      const { signal, delay, weight } = channels[k]
      for (let n = 0; n < samples.length; n++) samples[n] = signal.value(time + times[n] * timeStep - delay)
      for (let stage = 0; stage < stages.length; stage++) {
        let amplitude = weights ? 0 : samples[stage]
        for (let n = 0; weights && n < samples.length; n++) amplitude += weights[stage][n] * samples[n]
        stages[stage][first + k] = amplitude
        squares[stage] += weight * amplitude * amplitude
      }
    }
  }

  /** Through several stages, the threads run on from one to the next without a barrier. */
  run(pass: keyof LevelPlan, stage: number = 0, count: number = 1): void {
    const { stages } = this
    const bytes = stages[1].byteOffset - stages[0].byteOffset
    this.work.dispatcher.sweep(this.passes.get(pass) as Uint32Array, { first: stages[stage].byteOffset, bytes, count })
  }
}
