import { z } from 'zod'

export const CASE_VERSION = 1
export const MAX_DEGREE = 16
export const DEFAULT_DEGREE = 5
export const METRES_PER_UNIT = { m: 1, km: 1e3, cm: 1e-2, mm: 1e-3, um: 1e-6, in: 0.0254, ft: 0.3048 } as const

const positive = z.number().positive()
const count = z.int().min(1)
const vector = z.array(z.number()).min(2).max(3)
const direction = vector.refine((entries) => entries.some((entry) => entry !== 0), 'a direction cannot be zero')
const name = z.string().min(1)

const delay = z.number().optional()
const signalSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('ricker'), frequency: positive, delay }),
  z.strictObject({ type: z.literal('gaussian'), frequency: positive, delay }),
  z.strictObject({ type: z.literal('tone-burst'), frequency: positive, cycles: positive.default(5), delay }),
  z.strictObject({ type: z.literal('ramped-sine'), frequency: positive, rampCycles: positive.default(3), delay }),
  z.strictObject({ type: z.literal('chirp'), from: positive, to: positive, duration: positive, delay }),
  z.strictObject({ type: z.literal('samples'), file: name, sampleRate: positive.optional(), delay }),
])

const refine = z.int().min(0).max(8).optional()
const bodyKeys = {
  interior: z.enum(['body', 'void']).default('body'),
  /** Thicknesses, from the outer surface inwards. Their regions are `shell1`, `shell2` and so on. */
  shells: z.array(positive).optional(),
  cellSize: positive.optional(),
  /** Least depth of medium round the body. */
  margin: positive.optional(),
  refine,
}
const fileMeshSchema = z.strictObject({
  file: name,
  unit: z.enum(Object.keys(METRES_PER_UNIT) as [keyof typeof METRES_PER_UNIT]).default('m'),
  weld: z.boolean().optional(),
  refine,
})
const shapeMeshSchema = z.discriminatedUnion('shape', [
  z.strictObject({ shape: z.literal('box'), min: vector, max: vector, cells: z.array(count).min(2).max(3), refine }),
  z.strictObject({ shape: z.literal('disc'), radius: positive, ...bodyKeys }),
  z.strictObject({ shape: z.literal('sphere'), radius: positive, ...bodyKeys }),
  z.strictObject({ shape: z.literal('ellipse'), semiAxes: z.array(positive).length(2), ...bodyKeys }),
  z.strictObject({ shape: z.literal('ellipsoid'), semiAxes: z.array(positive).length(3), ...bodyKeys }),
])

const fluidSchema = z.strictObject({ density: positive, soundSpeed: positive })

const boundarySchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('open') }),
  z.strictObject({ type: z.literal('absorbing') }),
  z.strictObject({ type: z.literal('rigid') }),
  z.strictObject({ type: z.literal('soft') }),
  z
    .strictObject({
      type: z.literal('impedance'),
      impedance: positive.optional(),
      reflection: z.number().min(-1).max(1).optional(),
      absorption: z.number().min(0).max(1).optional(),
    })
    .refine(
      (wall) => [wall.impedance, wall.reflection, wall.absorption].filter((value) => value !== undefined).length === 1,
      'give exactly one of impedance, reflection and absorption',
    ),
  /** The wall moves into the fluid at amplitude · s(t), in m/s. */
  z.strictObject({ type: z.literal('velocity'), amplitude: z.number().default(1), signal: signalSchema }),
])

export const caseSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(CASE_VERSION),
  title: z.string().optional(),
  description: z.string().optional(),
  mesh: z.union([fileMeshSchema, shapeMeshSchema]),
  materials: z.record(name, z.union([name, fluidSchema])),
  boundaries: z.record(name, boundarySchema).default({}),
  incident: z.strictObject({ direction, amplitude: z.number().default(1), signal: signalSchema }).optional(),
  sources: z
    .array(z.strictObject({ position: vector, amplitude: z.number().default(1), signal: signalSchema }))
    .default([]),
  probes: z.array(z.strictObject({ name, position: vector })).default([]),
  /** Without frequencies, the signal's band is sampled; without directions, backscatter and a polar cut. */
  farField: z
    .strictObject({
      frequencies: z.array(positive).min(1).optional(),
      directions: z.array(direction).min(1).optional(),
    })
    .optional(),
  method: z
    .strictObject({
      degree: count.max(MAX_DEGREE).default(DEFAULT_DEGREE),
      coupling: z.enum(['hybrid', 'cg', 'dg']).default('hybrid'),
      interface: z.enum(['physical', 'conservative']).default('physical'),
      form: z.enum(['adjoint', 'two-point']).default('adjoint'),
      precision: z.enum(['double', 'single']).default('double'),
    })
    .prefault({}),
  time: z.strictObject({ end: positive.optional(), step: positive.optional() }).prefault({}),
  output: z
    .strictObject({
      snapshots: z.int().min(0).max(100_000).default(20),
      cells: z.enum(['lagrange', 'linear']).default('lagrange'),
      includeLayer: z.boolean().default(false),
      /** Field maps: the peak of |p|, and amplitude and phase at each of `mapFrequencies`. */
      peakPressure: z.boolean().default(false),
      mapFrequencies: z.array(positive).default([]),
      wav: z.boolean().default(false),
      checkpointSeconds: positive.default(300),
    })
    .prefault({}),
})

/** A case as the user writes it. */
export type CaseInput = z.input<typeof caseSchema>
/** A case with its defaults filled in. */
export type Case = z.output<typeof caseSchema>
export type SignalSpec = z.output<typeof signalSchema>
export type BoundarySpec = z.output<typeof boundarySchema>
export type FileMeshSpec = z.output<typeof fileMeshSchema>
export type BodySpec = Exclude<z.output<typeof shapeMeshSchema>, { shape: 'box' }>
export type Fluid = z.output<typeof fluidSchema>
export type Method = Case['method']
