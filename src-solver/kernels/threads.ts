import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import type { Arena } from './arena'
import { GROUP, CONTROL } from './layout'

/** Inline, so that it needs no file of its own in a bundle or an asar archive. It serves the arena whose turn it is. */
const WORKER = `import('node:worker_threads').then(({ parentPort }) => parentPort.once('message', ({ turn, programs }) => {
  const instances = programs.map(({ module, memory }) => new WebAssembly.Instance(module, { solver: { memory } }))
  parentPort.postMessage('ready')
  for (let k; (k = Atomics.load(turn, 0)) >= 0; ) instances[k].exports.serve(programs[k].scratch)
}))`

/** A worker compiles next to no JavaScript, and by default would reserve 128 MiB or more of addresses for it. */
const WORKER_OPTIONS = { eval: true, execArgv: [], resourceLimits: { codeRangeSizeMb: 8 } }

/** A core fetches ahead of what it reads, and would take lines of the next thread's scratch from under it. */
const SCRATCH_GAP = 12288

/** Starts the workers for some `Threads`. That takes a while, so they do it while `prepare` runs. */
export async function withWorkers<Result>(
  threads: number,
  prepare: (workers: Worker[]) => Promise<Result>,
): Promise<Result> {
  const workers = Array.from({ length: threads - 1 }, () => new Worker(WORKER, WORKER_OPTIONS))
  try {
    return await prepare(workers)
  } catch (error) {
    for (const worker of workers) void worker.terminate()
    throw error
  }
}

/** The records of some stages in a row. */
interface Stages {
  first: number
  bytes: number
  count: number
}

/** Runs passes in one arena, on all threads. */
export interface Dispatcher {
  sweep(records: Uint32Array, stages?: Stages): void
}

const NO_STAGE: Stages = { first: 0, bytes: 0, count: 1 }

/** One module on one arena. */
class Program {
  /** [thread] */
  readonly scratches: number[]
  private readonly control: Uint32Array
  private readonly idle: Uint32Array
  private readonly sweepFrom: (scratch: number, tickets: number) => void

  constructor(
    readonly module: WebAssembly.Module,
    readonly arena: Arena,
    scratchBytes: number,
    threads: number,
  ) {
    const { memory } = arena
    this.scratches = Array.from({ length: threads }, () => arena.allocate(scratchBytes + SCRATCH_GAP))
    this.idle = arena.words(GROUP.end / 4)
    this.control = new Uint32Array(memory.buffer, 0, CONTROL.end / 4).fill(0)
    this.sweepFrom = new WebAssembly.Instance(module, { solver: { memory } }).exports.sweep as Program['sweepFrom']
  }

  set(word: keyof typeof CONTROL, value: number): void {
    Atomics.store(this.control, CONTROL[word] / 4, value)
  }

  sweep(records: Uint32Array, { first, bytes, count }: Stages): void {
    const groupCount = records.byteLength / GROUP.end
    for (let at = GROUP.stagesDone; at < records.length; at += GROUP.end / 4) records[at] = 0
    this.set('groupCount', groupCount)
    this.set('groups', records.byteOffset)
    this.set('stages', first)
    this.set('stageBytes', bytes)
    this.sweepFrom(this.scratches[0], count * groupCount)
  }

  /** Sends the workers away. */
  dismiss(): void {
    this.set('quit', 1)
    this.sweep(this.idle, NO_STAGE)
  }
}

/** The calling thread and its workers. They work in one arena at a time, and share the groups of each pass. */
export class Threads {
  private readonly programs: Program[] = []
  /** The index of that arena's program, or -1 to end the workers. */
  private readonly turn = new Int32Array(new SharedArrayBuffer(4))
  private closed?: Promise<void>

  constructor(private readonly workers: Worker[]) {}

  add(module: WebAssembly.Module, arena: Arena, scratchBytes: number): Dispatcher {
    const program = new Program(module, arena, scratchBytes, 1 + this.workers.length)
    const index = this.programs.push(program) - 1
    return {
      sweep: (records, stages = NO_STAGE) => {
        if (!records.length) return
        if (!this.closed) this.turnTo(index)
        program.sweep(records, stages)
      },
    }
  }

  /** Call it once all programs are added. */
  start(): Promise<unknown> {
    const { workers, turn } = this
    workers.forEach((worker, k) => {
      const programs = this.programs.map(({ module, arena, scratches }) => ({
        module,
        memory: arena.memory,
        scratch: scratches[1 + k],
      }))
      worker.postMessage({ turn, programs })
    })
    return Promise.all(workers.map((worker) => once(worker, 'message').then(() => worker.unref())))
  }

  private turnTo(index: number): void {
    const { programs, turn } = this
    const [earlier] = turn
    if (index === earlier) return
    programs[index]?.set('quit', 0)
    Atomics.store(turn, 0, index)
    programs[earlier].dismiss()
  }

  close(): Promise<void> {
    return (this.closed ??= this.quit())
  }

  private async quit(): Promise<void> {
    const exits = this.workers.map((worker) => {
      worker.ref()
      return once(worker, 'exit')
    })
    this.turnTo(-1)
    await Promise.all(exits)
  }
}
