import type { Choice } from '../case/schema'

/** Relative L2 errors, from a second solve of the case. */
export interface EstimatedError {
  /** Of the complex far field, over all its frequencies and directions. */
  farField?: number
  farFieldByFrequency?: { frequency: number; error: number }[]
  /** By column of probes.csv, and in a solid also as `NAME:velocity` and `NAME:stress`. */
  probes: Record<string, number>
  /** By name in maps.vtu, over the mesh. An amplitude's includes the error of its phase. */
  maps?: Record<string, number>
  /** The largest over the frequencies: of the complex reflection, and in dB. */
  ports?: { reflection: number; transmissionLoss?: number }
  secondSolve: { degree: number; precision: string; nodes: number; steps: number; seconds: number }
  /** What to know when reading these figures. */
  notes: string[]
}

/** summary.json */
export interface Summary {
  version: number
  /** The release of Echoform that made the run. */
  release?: string
  status: 'running' | 'stopped' | 'failed' | 'complete'
  error?: string
  elements: number
  nodes: number
  steps: number
  stages: number
  timeStep: number
  /** Present if some elements, those of the PML included, take several steps in each `timeStep`. */
  localSteps?: { substeps: number; elements: number }[]
  /** Of each rank. */
  threads: number
  /** The processes that took the latest steps. */
  ranks?: number
  kernel: string
  /** `kernels` is the part of `stepping` spent in the generated code. */
  seconds: { setup: number; stepping: number; output: number; kernels?: number }
  resumedFromStep?: number
  /** A digest of the case and its mesh, by which `--resume` knows them. */
  fingerprint?: string
  /** The SHA-256 of each file that the case names, by its path. */
  inputs?: Record<string, string>
  /** How the run settled what its case left open. It is resumed under the same. */
  rules?: Record<string, boolean | number>
  /** Present if the case left its method or its cells to us. The run is resumed with the same. */
  chosen?: Choice
  warnings: string[]
  estimatedError?: EstimatedError
}
