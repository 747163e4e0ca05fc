import type { Method } from '../case/schema'

export type Coupling = Method['coupling']

export interface Settings {
  degree: number
  coupling: Coupling
  threads?: number
  /** No degree was asked for, so an example keeps its own, which may be automatic. */
  isOwnDegree?: boolean
}

/** What one run of a verification found. */
export interface Finding {
  maxError: number
  /** That of the run, where it was free to choose. */
  degree?: number
  /** The largest error that passes. Absent where no figure is stated for these settings. */
  bound?: number
  /** The smallest that passes, where the point is to reproduce a known error. */
  floor?: number
  /** The values that were compared, where they make a curve: against time or frequency, say. */
  curve?: { x: number; computed: number; exact: number }[]
}

export interface VerifyRow extends Finding {
  name: string
  degree: number
  coupling: Coupling
  /** Absent where there is no bound. */
  passed?: boolean
  seconds: number
}

interface Axis {
  name: string
  unit?: string
}

export interface Verification {
  name: string
  title: string
  /** What `maxError` measures. */
  measure: string
  /** The axes of its rows' curves. */
  axes?: { x: Axis; y: Axis }
  /** What runs when the case is named without a degree or a coupling. */
  degrees: number[]
  couplings: Coupling[]
  /** Whether it runs when no case is named. It then runs once, at the middle degree and the first coupling. */
  quick: boolean
  /** The paper's curves, as [degree, log10 of the error]. */
  published: { label: string; coupling: Coupling; points: [number, number][] }[]
}

export interface RunnableVerification extends Verification {
  run(settings: Settings): Promise<Finding>
}
