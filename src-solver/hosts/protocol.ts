// The messages between the window and the solver's utility processes. Schemas and types only: the renderer imports this.
import * as z from 'zod'
import type { Material } from '../case/materials'
import { caseSchema, type Case, type Fluid } from '../case/schema'
import type { Unit } from '../case/values'
import type { WallFit } from '../model/walls'
import type { TABLE_FILES } from '../output/results'
import type { SeriesEntry } from '../output/vtk/series'
import type { EstimatedError, Summary } from '../output/summary'
import type { CheckReport, Progress, Sample } from '../run/types'
import type { MemberStatus, SweepProgress, SweepResult } from '../sweep/types'
import type { Verification, VerifyRow } from '../verify/types'
import { viewRequestSchema, type Profile, type ViewReply } from '../view/protocol'

export type {
  CheckReport,
  EstimatedError,
  MemberStatus,
  Progress,
  Sample,
  Summary,
  SweepProgress,
  SweepResult,
  Verification,
  VerifyRow,
}

const path = z.string().min(1).max(4096)
const key = z.array(z.union([z.string(), z.number()]))
const point = z.array(z.number()).min(2).max(3)
const cells = z.enum(['lagrange', 'linear'])
/** What to do with results that are in the folder already. */
const earlier = z.enum(['refuse', 'overwrite', 'resume'])
const threads = z.int().min(1).max(1024).optional()
/** Checked, but passed on as it came: parsing would drop a region named `__proto__`. */
const draft = z.custom<Case>((value) => caseSchema.safeParse(value).success, 'not a valid case')
const cellsOfColumn = z.union([z.instanceof(Float64Array), z.array(z.union([z.number(), z.string(), z.nan()]))])

export const requestSchemas = {
  catalogue: z.strictObject({}),
  open: z.strictObject({ path }),
  /** Builds the case's mesh and puts it in the view. */
  describe: z.strictObject({ draft }),
  surface: z.strictObject({ file: path }),
  check: z.strictObject({ draft }),
  signal: z.strictObject({ signal: caseSchema.shape.incident.unwrap().shape.signal }),
  view: viewRequestSchema,
  /** Shows a stored field, on the case's mesh or on its own; or, without a file, no field. */
  show: z.strictObject({ file: path.optional(), ownMesh: z.boolean(), totalOnly: z.boolean().optional() }),
  /** The field in view along a line, whose ends are in metres. */
  profile: z.strictObject({ from: point, to: point }),
  results: z.strictObject({ folder: path }),
  folder: z.strictObject({ folder: path }),
  exactFarField: z.strictObject({
    draft,
    points: z.array(z.strictObject({ frequency: z.number().positive(), direction: z.array(z.number()).max(3) })),
  }),
  /** Answers when the run has ended. */
  run: z.strictObject({ draft, out: path, threads, earlier, paused: z.boolean() }),
  /** Estimates the error of a complete run. Answers when its second solve has ended. */
  estimate: z.strictObject({ folder: path, threads }),
  control: z.strictObject({ action: z.enum(['pause', 'continue', 'step', 'stop']) }),
  verify: z.strictObject({ name: z.string(), degree: z.int().optional(), threads }),
  /** Answers when the sweep has ended. */
  sweep: z.strictObject({
    draft,
    out: path,
    threads,
    axes: z.array(caseSchema.shape.sweep.unwrap().element),
    overwrite: z.boolean(),
    retry: z.boolean(),
  }),
  readSweep: z.strictObject({ folder: path }),
  runs: z.strictObject({ folders: z.array(path) }),
  renameRun: z.strictObject({ folder: path, name: z.string().max(200) }),
  deleteRun: z.strictObject({ folder: path }),
  /** `view` is a PNG picture to include. */
  report: z.strictObject({ folder: path, file: path, view: z.instanceof(Uint8Array).optional() }),
  /** With `surface`, the true surfaces of cut cells. */
  exportField: z.strictObject({ file: path, cells, surface: z.boolean().optional() }),
  exportSeries: z.strictObject({ from: path, to: path, cells }),
  exportTable: z.strictObject({ file: path, columns: z.array(z.string()), values: z.array(cellsOfColumn) }),
}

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
  /** A point in the mesh, at which a new probe or source can start. */
  inside: number[]
  /** Another, towards the far end. */
  across: number[]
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

export type TableName = keyof typeof TABLE_FILES

export interface StoredResults {
  summary: Summary
  case: Case
  resumable: boolean
  tables: Partial<Record<TableName, Columns>>
  /** With absolute paths. */
  snapshots: SeriesEntry[]
  maps?: string
}

export type StoredSweep = SweepResult & { case: Case }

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
  sweep?: { axes: SweepResult['axes']; complete: number; count: number }
  /** The largest of its estimated relative errors. */
  error?: number
}

interface Outputs {
  runs: ListedRun[]
  catalogue: Catalogue
  open: Opened
  describe: ModelInfo
  /** Undefined if it is no surface file. */
  surface: SurfaceFacts | undefined
  check: CheckReport
  signal: SignalCurves
  view: ViewReply
  profile: Profile | undefined
  /** Undefined if the folder holds no run. */
  results: StoredResults | undefined
  /** Moduli; undefined where the case has no exact solution. */
  exactFarField: number[] | undefined
  folder: 'free' | 'taken' | 'resumable'
  run: Summary
  estimate: Summary
  /** Undefined if the folder holds no sweep. */
  readSweep: StoredSweep | undefined
  sweep: SweepResult
  exportSeries: number
}

interface Notes {
  run:
    | { type: 'started'; report: CheckReport; probeColumns: string[] }
    | { type: 'progress'; progress: Progress; samples: Sample[] }
  estimate: Progress
  verify: VerifyRow
  sweep: { progress: SweepProgress; warnings: string[]; result?: SweepResult }
}

export type Method = keyof typeof requestSchemas
export type Input<M extends Method> = z.output<(typeof requestSchemas)[M]>
export type Output<M extends Method> = M extends keyof Outputs ? Outputs[M] : unknown
/** What a long call sends while it works. */
export type Note<M extends Method> = M extends keyof Notes ? Notes[M] : never

const inputFaultSchema = z.strictObject({
  /** `died` and `cancelled` are raised by the window itself; a `fault` is our own mistake. */
  kind: z.enum(['input', 'run', 'fault', 'died', 'cancelled']),
  message: z.string(),
  /** The message without the case's key, for showing beside that field. */
  reason: z.string(),
  key: key.optional(),
  /** Earlier results are in the way. */
  clash: z.boolean().optional(),
})

export const callSchema = z.strictObject({
  id: z.int(),
  method: z.enum(Object.keys(requestSchemas) as [Method]),
  input: z.unknown(),
})

export const replySchema = z.discriminatedUnion('type', [
  z.strictObject({ id: z.int(), type: z.literal('value'), value: z.unknown() }),
  z.strictObject({ id: z.int(), type: z.literal('note'), note: z.unknown() }),
  z.strictObject({ id: z.int(), type: z.literal('problem'), problem: inputFaultSchema }),
])

/** From a utility process to the main process, which knows what the user chose and answers `{id, allowed}`. */
export const accessMessageSchema = z.strictObject({
  id: z.int(),
  action: z.enum(['ask', 'grant']),
  path: z.string(),
  access: z.enum(['read', 'write']),
})

export type InputFault = z.output<typeof inputFaultSchema>
export type Reply = z.output<typeof replySchema>
export type AccessMessage = z.output<typeof accessMessageSchema>
export type Access = AccessMessage['access']
