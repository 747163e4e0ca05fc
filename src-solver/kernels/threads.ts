import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import type { Arena } from './arena'
import { BLOCK, CONTROL } from './layout'

/** Inline, so that it needs no file of its own in a bundle or an asar archive. */
const WORKER = `import('node:worker_threads').then(({ parentPort, workerData: { module, memory, scratch } }) => {
  const { serve } = new WebAssembly.Instance(module, { solver: { memory } }).exports
  parentPort.postMessage('ready')
  serve(scratch)
})`

/** The calling thread and its workers, which take the blocks of each stage between them. */
export class Threads {
  private readonly control: Uint32Array
  private readonly idleBlock: number
  private readonly scratch: number
  private readonly sweepFrom: (scratch: number, tickets: number) => void
  private readonly workers: Worker[]
  readonly ready: Promise<unknown>

  constructor(module: WebAssembly.Module, arena: Arena, count: number, scratchBytes: number) {
    const { memory } = arena
    const [own, ...others] = Array.from({ length: count }, () => arena.allocate(scratchBytes))
    this.scratch = own
    this.idleBlock = arena.allocate(BLOCK.end)
    this.control = new Uint32Array(memory.buffer, 0, CONTROL.end / 4)
    this.sweepFrom = new WebAssembly.Instance(module, { solver: { memory } }).exports.sweep as Threads['sweepFrom']
    this.workers = others.map(
      (scratch) => new Worker(WORKER, { eval: true, execArgv: [], workerData: { module, memory, scratch } }),
    )
    this.ready = Promise.all(this.workers.map((worker) => once(worker, 'message').then(() => worker.unref())))
  }

  set(word: keyof typeof CONTROL, value: number): void {
    Atomics.store(this.control, CONTROL[word] / 4, value)
  }

  sweep(tickets: number): void {
    this.sweepFrom(this.scratch, tickets)
  }

  async close(): Promise<void> {
    const exits = this.workers.splice(0).map((worker) => {
      worker.ref()
      return once(worker, 'exit')
    })
    this.set('quit', 1)
    this.set('blocks', this.idleBlock)
    this.sweep(1)
    await Promise.all(exits)
  }
}
