import * as z from 'zod'

export const MAX_CUTS = 3
export const MAX_ISOVALUES = 8
/** With more solution nodes in view than this, none are sent. */
export const MAX_NODES = 400_000
export const MESH_COLOURINGS = ['region', 'boundary', 'quality', 'resolution', 'coupling'] as const

const index = z.int().min(0)
const vector = z.tuple([z.number(), z.number(), z.number()])

/** The points x with normal · x = offset, in scene coordinates. The normal has unit length. */
const planeSchema = z.strictObject({ normal: vector, offset: z.number() })

const layoutSchema = z.strictObject({
  hiddenRegions: z.array(index),
  /** The mesh's outermost surface. `far` is the walls behind the mesh, without edges, as in a room seen from outside. */
  outer: z.enum(['solid', 'far', 'outline']),
  /** Whether to send the surfaces of bodies, voids and named interior boundaries. */
  inner: z.boolean(),
  cuts: z.array(planeSchema).max(MAX_CUTS),
  /** Leaves out the elements whose centres lie on the normal's side. */
  cutAway: planeSchema.optional(),
  /** Whether the window clips the surfaces itself, and so can see into closed bodies. */
  clipped: z.boolean(),
  edges: z.boolean(),
  nodes: z.boolean(),
  /** Tessellates finely enough for the solution, not just for the geometry. */
  field: z.boolean(),
})

/** A quantity of the field: one component, or without one its magnitude (the signed value, for a scalar). */
const quantitySchema = z.strictObject({ name: z.string(), component: index.max(2).optional() })

const selectionSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('region'), name: z.string() }),
  z.strictObject({ kind: z.literal('boundary'), name: z.string() }),
  z.strictObject({ kind: z.literal('cell'), cell: index }),
  z.strictObject({ kind: z.literal('tangled') }),
])

/** Requests that name a `scene` or a `geometry` are answered with `stale` once that has been replaced. */
export const viewRequestSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('scene') }),
  z.strictObject({ type: z.literal('geometry'), scene: index, layout: layoutSchema }),
  z.strictObject({ type: z.literal('colours'), geometry: index, by: z.enum(MESH_COLOURINGS) }),
  z.strictObject({
    type: z.literal('frame'),
    geometry: index,
    quantity: quantitySchema,
    isovalues: z.array(z.number()).max(MAX_ISOVALUES),
  }),
  z.strictObject({ type: z.literal('selection'), scene: index, selection: selectionSchema }),
  z.strictObject({ type: z.literal('cell'), scene: index, cell: index }),
  z.strictObject({ type: z.literal('pick'), geometry: index, surface: index, triangle: index, weights: vector }),
])

export type ViewRequest = z.output<typeof viewRequestSchema>
export type Vector = z.output<typeof vector>
export type Plane = z.output<typeof planeSchema>
export type Layout = z.output<typeof layoutSchema>
export type Quantity = z.output<typeof quantitySchema>
export type Selection = z.output<typeof selectionSchema>
export type MeshColouring = (typeof MESH_COLOURINGS)[number]

export interface Bounds {
  min: Vector
  max: Vector
}

export interface SceneInfo {
  id: number
  dimension: number
  cellCount: number
  /** Scene coordinates are (metres − origin) / scale: centred and near 1, so single precision is enough. */
  origin: Vector
  scale: number
  /** In scene coordinates. */
  bounds: Bounds
  /** The box round the surfaces inside the mesh, if it has any. */
  body?: Bounds
  /** Whether those surfaces hide further ones, as a shell does. */
  nested?: boolean
  /** Values of the `region` colouring index this list, and those of `boundary` the next; -1 is neither. DG faces are 1. */
  regions: { name: string; cells: number }[]
  boundaries: string[]
  colourings: MeshColouring[]
  /** `histogram` counts the valid elements in equal bins of (0, 1]. */
  quality: { histogram: number[]; worst: number; worstCell: number; tangled: number }
  /** A surface was refused. The selection `tangled` marks where. */
  faulty?: boolean
  resolution?: { min: number; max: number }
  /** Components by name; empty without a field. */
  quantities: Record<string, number>
}

export interface Triangles {
  points: Float32Array
  normals: Float32Array
  /** Three point indices each, anticlockwise seen from outside. */
  triangles: Uint32Array
}

export interface Surface extends Triangles {
  /** `flat` is a 2D mesh, `section` a cut plane, and `cut` the faces that cutting elements away lays bare. */
  role: 'flat' | 'outer' | 'inner' | 'cut' | 'section'
}

/** Pairs of points, six numbers a segment. */
export type Segments = Float32Array

export interface Geometry {
  id: number
  surfaces: Surface[]
  edges: Segments
  /** Sharp edges, and where regions or boundaries meet. */
  outline: Segments
  /** Where cuts cross the exterior and the borders of regions. */
  rims: Segments
  nodes: Float32Array
}

export interface Colours {
  /** [surface][point] */
  values: Float32Array[]
  /** In 2D and on cuts, faces are lines: those of the `boundary` and `coupling` colourings, with a value per point. */
  lines?: { segments: Segments; values: Float32Array }
}

/** One entry per isovalue: surfaces in 3D, lines in 2D. */
export interface Contours {
  surfaces?: Triangles[]
  lines?: Segments[]
  /** The largest magnitude in the volume that was searched. */
  peak?: number
}

export interface Frame {
  time: number
  /** [surface][point] */
  values: Float32Array[]
  contours: Contours
  /** What this frame cost the solver's process. */
  milliseconds: number
}

export interface SelectionShape extends Triangles {
  outline: Segments
}

export interface CellData {
  cell: number
  /** It is a cut cell, and its centre and bounds are those of the box round it. */
  isCut?: boolean
  tag: number
  regions: string[]
  /** In metres, one entry per axis. */
  centre: number[]
  /** In scene coordinates. */
  bounds: Bounds
  measure: number
  quality: number
  pointsPerWavelength?: number
  discontinuousFaces?: number
}

export interface Picked extends CellData {
  /** In metres, one entry per axis, on the curved geometry itself. */
  position: number[]
  /** Of the face that was hit; in 2D, of a side near the point. */
  boundaries: string[]
  /** Whether that face is on the exterior, and so covered by `*` if it has no name. */
  exterior: boolean
  /** Whether there is such a face: a wall or an interface, named or not. */
  onBorder: boolean
  /** The field at the position. */
  values: Record<string, number[]>
}

/** The field along a straight line. */
export interface Profile {
  /** [point] in metres from the start. */
  distances: Float64Array
  /** By quantity, [point]: a vector's magnitude, and NaN outside the mesh. */
  values: Record<string, Float64Array>
}

export interface ViewResults {
  /** Undefined without a mesh. */
  scene: SceneInfo | undefined
  geometry: Geometry
  colours: Colours
  frame: Frame
  selection: SelectionShape
  cell: CellData
  pick: Picked
}

export type ViewReply = { stale: true } | { stale: false; result: ViewResults[keyof ViewResults] }
