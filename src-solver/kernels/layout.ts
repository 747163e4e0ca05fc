import type { Method } from '../case/schema'
import type { Dimension } from '../mesh/mesh'
import { CELL_SHAPES } from '../scheme/geometry'
import { VECTOR } from './simd'
import { Code, type Expression } from './wat'

/** What a kernel module is generated for. */
export interface KernelSpec extends Pick<Method, 'degree' | 'form' | 'precision'> {
  dimension: Dimension
}

/** The kernels, in the order of the module's function table. `layerN` updates nodes with N stretches. */
export const KERNELS = [
  ...CELL_SHAPES,
  'wall',
  'face',
  'forcing',
  'update',
  'layer0',
  'layer1',
  'layer2',
  'layer3',
] as const
export type KernelName = (typeof KERNELS)[number]

/** A task is one call of a kernel, stored as its table index and the first five of these. */
export interface KernelArguments {
  /** Batches, entries or nodes: one or more. */
  count: Expression
  nodes: Expression
  data: Expression
  extra: Expression
  header: Expression
  scratch: Expression
  stage: Expression
}
export const TASK_WORDS = 6

export function task(name: KernelName, ...parameters: number[]): number[] {
  return Array.from({ length: TASK_WORDS }, (_, word) => (word ? (parameters[word - 1] ?? 0) : KERNELS.indexOf(name)))
}

export function kernel(name: KernelName, write: (code: Code, parameters: KernelArguments) => void): Code {
  const code = new Code(name, 7)
  const [count, nodes, data, extra, header, scratch, stage] = code.parameters
  write(code, { count, nodes, data, extra, header, scratch, stage })
  return code
}

/** Byte offsets of the scheduler's words, at the start of memory. Contended words get a cache line each. */
export const CONTROL = {
  nextTicket: 0,
  finished: 64,
  lastTicket: 128,
  firstTicket: 132,
  blockCount: 136,
  blocks: 140,
  stages: 144,
  stageBytes: 148,
  quit: 152,
  end: 256,
} as const

/** Byte offsets in a block's record. */
export const BLOCK = { stagesDone: 0, taskCount: 4, tasks: 8, waitCount: 12, waits: 16, end: 64 } as const

/** Byte offsets in a stage's record. The forcing amplitudes follow at `end`. */
export const STAGE = {
  /** b Δt */
  weight: 0,
  /** The next stage's a. */
  keep: 8,
  /** The layer's α. */
  shift: 16,
  /** Nonzero in the last stage, which also flushes and sums the energy. */
  last: 24,
  /** Four values; adding and subtracting them rounds the far smaller ones to zero before they become subnormal. */
  flush: 2 * VECTOR,
  end: 4 * VECTOR,
} as const

/** Constants that kernels read by address. They are splatted over whole vectors and follow the control words. */
export class Constants {
  readonly values: number[] = []

  /** Returns the address of the first. */
  table(values: ArrayLike<number>): number {
    const address = this.end
    this.values.push(...Array.from(values))
    return address
  }

  get end(): number {
    return CONTROL.end + VECTOR * this.values.length
  }
}
