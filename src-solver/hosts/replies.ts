// What the utility processes tell the window. It imports these through protocol.ts.
import type { Material } from '../case/materials'
import type { Case, Fluid } from '../case/schema'
import type { Unit } from '../case/values'
import type { WallFit } from '../model/walls'
import type { TABLE_FILES } from '../output/results'
import type { Summary } from '../output/summary'
import type { SeriesEntry } from '../output/vtk/series'
import type { SweepResult } from '../sweep/types'
import type { Verification } from '../verify/types'
import type { InputFault } from './protocol'

/** A table by columns, which crosses to the window far faster than rows would. */
export interface Columns {
  columns: string[]
  values: Float64Array[]
}

export interface Example {
  file: string
  case: Case
}

export interface Catalogue {
  examples: Example[]
  materials: Material[]
  verifications: Verification[]
}

export type Opened =
  { kind: 'case' | 'example' | 'results' | 'sweep'; path: string; case: Case } | { kind: 'mesh'; path: string }

/** What a surface file holds. */
export interface SurfaceFacts {
  dimension: number
  /** If the file states one. */
  unit?: Unit
  facets: number
  /** Along each axis, in the file's unit. */
  extents: number[]
  parts: string[]
}

export interface ModelInfo {
  /** Whether the view's mesh, or what is known about it, is other than before. */
  changed: boolean
  dimension: number
  order: number
  cellCount: number
  /** How many of those are cut by a surface. */
  cutCells?: number
  /** In metres. */
  bounds: { min: number[]; max: number[] }
  /** The box round the closed surfaces, if it has any. */
  body?: { min: number[]; max: number[] }
  regions: string[]
  /** Those that are `rigid` are so until they are given a condition. */
  boundaries: { name: string; interior: boolean; rigid?: boolean }[]
  warnings: string[]
  /** Unknown until every region has a material. */
  maxFrequency?: number
  /** By region. */
  fluids?: Record<string, Fluid>
  wallFits?: WallFit[]
  /** Why a mesh that can be looked at cannot be solved. */
  problem?: InputFault
}

export interface SignalCurves {
  trace: Columns
  spectrum: Columns
  band: { low: number; peak: number; high: number }
}

export interface StoredResults {
  summary: Summary
  case: Case
  /** The names of the case's files that have been changed since. */
  changedFiles: string[]
  resumable: boolean
  tables: Partial<Record<keyof typeof TABLE_FILES, Columns>>
  /** With absolute paths. */
  snapshots: SeriesEntry[]
  maps?: string
}

export type StoredSweep = SweepResult & Pick<StoredResults, 'case' | 'changedFiles'>

/** A run or a sweep, without its results. */
export interface ListedRun {
  folder: string
  name: string
  /** When it last took a step, in milliseconds since 1970. */
  date: number
  state: Summary['status']
  resumable: boolean
  /** Absent if the folder is `unreadable`, which says why. */
  case?: Case
  unreadable?: string
  changedFiles?: string[]
  sweep?: { axes: SweepResult['axes']; complete: number; count: number }
  /** The largest of its estimated relative errors. */
  error?: number
}
