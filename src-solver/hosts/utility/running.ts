import { setImmediate } from 'node:timers/promises'
import type { LoadedCase } from '../../case/load'
import { InputError } from '../../errors'
import type { Field } from '../../mesh/field'
import type { Summary } from '../../output/summary'
import { Run } from '../../run/run'
import type { Sample } from '../../run/types'
import type { Input, Note } from '../protocol'

/** The longest that the view or Stop waits, unless one step takes longer. */
const SLICE_MILLISECONDS = 40
const NOTE_MILLISECONDS = 100

/** Steps a run in short slices, between which the process answers the window. */
export class RunDriver {
  private active = false
  private state: 'running' | 'paused' | 'stopping' = 'running'
  private stepsAsked = 0
  private wake?: () => void

  constructor(private readonly show: (field: Field) => void) {}

  control(action: Input<'control'>['action']): void {
    if (action === 'stop') this.state = 'stopping'
    else if (this.state !== 'stopping') this.state = action === 'continue' ? 'running' : 'paused'
    if (action === 'step') this.stepsAsked++
    this.wake?.()
  }

  async run(
    admitting: () => Promise<LoadedCase>,
    input: Input<'run'>,
    note: (note: Note<'run'>) => void,
  ): Promise<Summary> {
    if (this.active) throw new InputError('a run is going on already')
    this.active = true
    this.state = input.paused ? 'paused' : 'running'
    this.stepsAsked = input.paused ? 1 : 0
    try {
      const samples: Sample[] = []
      const run = await Run.open(await admitting(), {
        out: input.out,
        threads: input.threads,
        resume: input.earlier === 'resume',
        overwrite: input.earlier === 'overwrite',
        onSample: (sample) => samples.push(sample),
      })
      const report = (): void => {
        this.show(run.field())
        note({ type: 'progress', progress: run.progress, samples: samples.splice(0) })
      }
      this.show(run.field())
      note({ type: 'started', report: run.report, probeColumns: run.probeColumns })
      await this.step(run, report)
      return await run.close()
    } finally {
      this.active = false
    }
  }

  private async step(run: Run, report: () => void): Promise<void> {
    let reported = -Infinity
    await setImmediate()
    while (!run.finished && this.state !== 'stopping') {
      if (this.state === 'paused' && this.stepsAsked === 0) {
        report()
        await new Promise<void>((resolve) => (this.wake = resolve))
        continue
      }
      run.advance(this.state === 'paused' ? { steps: 1 } : { milliseconds: SLICE_MILLISECONDS })
      this.stepsAsked = Math.max(0, this.stepsAsked - 1)
      if (performance.now() - reported > NOTE_MILLISECONDS) {
        report()
        reported = performance.now()
      }
      await setImmediate()
    }
    report()
  }
}
