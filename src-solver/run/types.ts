import type { Mesh } from '../mesh/mesh'

/** Nodal values on a mesh at one time: a running solver's state, or a snapshot read back. */
export interface Field {
  mesh: Mesh
  degree: number
  time: number
  /** Components by name: `pressure` 1, `velocity` one per axis, `scattered_pressure` 1, and any field maps. */
  quantities: Record<string, number>
  /** Writes values[point][component] at the cell's Lobatto nodes of `degree`. */
  read(quantity: string, cell: number, values: Float64Array): void
}

export interface RegionResolution {
  name: string
  /** At the top of the signal's band, in the region's coarsest element. */
  pointsPerWavelength: number
  maxFrequency: number
}

/** What `check` reports. */
export interface CheckReport {
  dimension: number
  elements: number
  /** Elements that we add for open boundaries; not counted in `elements`. */
  layerElements: number
  nodes: number
  timeStep: number
  startTime: number
  /** An estimate where the case has no `time.end`. */
  endTime: number
  steps: number
  limitingElement: { cell: number; tag: number; region: string; position: number[] }
  memoryBytes: number
  diskBytes: number
  /** Stepping time, from the stages that were timed while finding the step. */
  estimatedSeconds: number
  /** The highest frequency that the whole mesh resolves. */
  maxFrequency: number
  band: { low: number; high: number }
  regions: RegionResolution[]
  warnings: string[]
}

export interface Progress {
  step: number
  time: number
  /** From 0 to 1; an estimate where the case has no `time.end`. */
  fraction: number
  secondsLeft: number
}

/** summary.json */
export interface Summary {
  version: number
  status: 'running' | 'stopped' | 'failed' | 'complete'
  error?: string
  elements: number
  nodes: number
  steps: number
  stages: number
  timeStep: number
  threads: number
  kernel: string
  /** `kernels` is the part of `stepping` spent in the generated code. */
  seconds: { setup: number; stepping: number; output: number; kernels?: number }
  resumedFromStep?: number
  /** A digest of the case and its mesh, by which `--resume` knows them. */
  fingerprint?: string
  warnings: string[]
}

/** One row of probes.csv and energy.csv. */
export interface Sample {
  time: number
  energy: number
  /** In the order of the columns of probes.csv after `time`. */
  probes: number[]
}

export interface RunOptions {
  /** The results folder. */
  out: string
  threads?: number
  /** Go on from the folder's checkpoint. */
  resume?: boolean
  /** Replace earlier results in the folder. */
  overwrite?: boolean
  onSample?: (sample: Sample) => void
}
