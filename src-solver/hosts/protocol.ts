// The messages between the window and the solver's utility processes. Schemas and types only: the renderer imports this.
import * as z from 'zod'
import { caseSchema, type Case } from '../case/schema'
import type { EstimatedError, Summary } from '../output/summary'
import type { CheckReport, Progress, Sample } from '../run/types'
import type { MemberStatus, SweepProgress, SweepResult } from '../sweep/types'
import type { Verification, VerifyRow } from '../verify/types'
import { viewRequestSchema, type Profile, type ViewReply } from '../view/protocol'
import type {
  Catalogue,
  ListedRun,
  ModelInfo,
  Opened,
  SignalCurves,
  StoredResults,
  StoredSweep,
  SurfaceFacts,
} from './replies'

export type * from './replies'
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
/** Those that the open case names, with which stored results are matched. */
const files = z.array(path)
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
  /** Where a new probe or source can start, clear of those that are `taken`. */
  freePoint: z.strictObject({ taken: z.array(z.array(z.number())) }),
  results: z.strictObject({ folder: path, files }),
  changedFiles: z.strictObject({ folder: path, files }),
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
  readSweep: z.strictObject({ folder: path, files }),
  runs: z.strictObject({ folders: z.array(path), files }),
  renameRun: z.strictObject({ folder: path, name: z.string().max(200) }),
  deleteRun: z.strictObject({ folder: path }),
  /** `view` is a PNG picture to include. */
  report: z.strictObject({ folder: path, file: path, view: z.instanceof(Uint8Array).optional() }),
  /** With `surface`, the true surfaces of cut cells. */
  exportField: z.strictObject({ file: path, cells, surface: z.boolean().optional() }),
  exportSeries: z.strictObject({ from: path, to: path, cells }),
  exportTable: z.strictObject({ file: path, columns: z.array(z.string()), values: z.array(cellsOfColumn) }),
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
  /** Undefined while there is no mesh. */
  freePoint: number[] | undefined
  changedFiles: string[]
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
