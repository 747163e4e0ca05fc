import type { Choice } from '../case/schema'
import type { RegionResolution } from '../model/describe'
import type { Summary } from '../output/summary'
import type { Ranks } from '../ranks'

/** What `check` reports. */
export interface CheckReport {
  dimension: number
  /** Present if the case leaves its method or its cells to us. */
  chosen?: Choice
  elements: number
  /** Elements that we add for open boundaries; not counted in `elements`. */
  layerElements: number
  nodes: number
  timeStep: number
  localSteps?: Summary['localSteps']
  startTime: number
  /** An estimate where the case has no `time.end`. */
  endTime: number
  steps: number
  limitingElement: { cell: number; tag: number; region: string; position: number[] }
  memoryBytes: number
  diskBytes: number
  /** Present where `mesh.regrid` would make the run much faster, by about this factor. */
  regrid?: { gain: number }
  /** Stepping time, from the stages that were timed while finding the step. */
  estimatedSeconds: number
  /** The highest frequency that the whole mesh resolves. */
  maxFrequency: number
  band: { low: number; high: number }
  regions: RegionResolution[]
  /** Of each lossy region, with the relative error of its loss, and of each fitted wall, with that of its reflection. */
  fits?: { kind: 'loss' | 'wall'; name: string; order: number; error: number }[]
  /** Present if the mesh resolves next to none of the band. The first warning then says so. */
  unresolved?: true
  warnings: string[]
}

export interface Progress {
  step: number
  time: number
  /** From 0 to 1; an estimate where the case has no `time.end`. */
  fraction: number
  secondsLeft: number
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
  /** The processes that share the run. All make the same calls. */
  ranks?: Ranks
  /** The size that a subdomain's arena aims to stay under. */
  subdomainBytes?: number
  onSample?: (sample: Sample) => void
}
