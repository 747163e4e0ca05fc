import type { Case } from '../case/schema'

/**
 * How we settle what a case leaves to us. A run records its rules, and is resumed under them, so that it goes on with
 * the discretisation that it began with. A rule that a stored run lacks is off.
 */
export interface Rules {
  /** Cells near a source or in a weak body store the field less an exact one, and those behind a wall the total. */
  backgrounds?: boolean
  /** A recording's band ignores its noise and offset, and what the mesh cannot carry is filtered out. */
  cleanRecordings?: boolean
  /** The PML is deepened for sound that grazes it, and for waves far longer than the mesh. */
  deepPml?: boolean
  /** The run waits for each probe and each lasting tone, and for the field to leave each fluid. */
  convergence?: boolean
  /** Small or fast cells take several steps in one of the others', where that saves enough. */
  localSteps?: boolean
  /** The PML is only as deep as the tolerance and the results asked for need. */
  thinPml?: boolean
  /** A flat rigid or soft wall that runs into the open boundary reflects the incident wave without end. */
  planes?: boolean
  /** The default frequencies of a far field include the signal's own. */
  ownFrequency?: boolean
  /** Without an end time, the snapshots follow the field for as long as it is lively. */
  livelySnapshots?: boolean
  /** The stages of `rk4` see each drive as if it were stepped with the field. */
  steppedDrives?: boolean
  /** Our own cells carry the slow waves along a wetted solid. */
  surfaceWaves?: boolean
  /** Above 1, the PML is deeper, and less may be left when the run ends. */
  rigour?: number
}

export const RULES: Rules = {
  backgrounds: true,
  ownFrequency: true,
  livelySnapshots: true,
  cleanRecordings: true,
  deepPml: true,
  convergence: true,
  thinPml: true,
  localSteps: true,
  planes: true,
  steppedDrives: true,
  surfaceWaves: true,
}

/** For the second solve, against which the first one's error is estimated. */
export const CROSS_CHECK: Rules = { ...RULES, rigour: 1.6 }

/** A result is right to this, or the run says that it is in doubt. */
export const TOLERANCE = 0.01

/** The relative error that a case aims at. */
export const toleranceOf = ({ method }: Pick<Case, 'method'>): number => method.tolerance ?? TOLERANCE
