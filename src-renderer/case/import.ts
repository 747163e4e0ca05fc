// A new case for a surface file.
import { CASE_VERSION, caseSchema, type Case, type SurfaceSpec, type SurfacesSpec } from '../../src-solver/case/schema'
import { rounded } from './starters'
import { addSurface, type Filling } from './surfaces'

/** Wavelengths across a new body, at the middle of its pulse's band. */
const WAVES_ACROSS: Record<number, number> = { 2: 3, 3: 1 }
/** Times that sound crosses a new room before the run ends. */
const CROSSINGS = 12

/** What the user has said about a file. */
export interface Import {
  file: string
  unit: SurfacesSpec['unit']
  dimension: number
  /** The largest extent, in metres. */
  size: number
  filling: Filling
  /** Of the body, and round it. */
  material: string
  medium: string
  /** The lowest in those. */
  soundSpeed: number
  frequency: number
}

export const suitedFrequency = (dimension: number, size: number, soundSpeed: number): number =>
  rounded((WAVES_ACROSS[dimension] * soundSpeed) / size)

/** Ready to run, but that a room's source and probe need places, which only its mesh can give. */
export function caseForSurface(given: Import): Case {
  const { file, unit, dimension, size, filling, material, medium, soundSpeed, frequency } = given
  const isRoom = filling === 'inside'
  const draft = caseSchema.parse({
    version: CASE_VERSION,
    mesh: { surfaces: [{ file }], unit },
    materials: { '*': medium },
    incident: { direction: [1, 0, 0].slice(0, dimension), signal: { type: 'ricker', frequency } },
    farField: {},
    time: isRoom ? { end: rounded((CROSSINGS * size) / soundSpeed + 3 / frequency) } : {},
  }) as Case
  const surface = (draft.mesh as SurfacesSpec).surfaces.pop() as SurfaceSpec
  addSurface(draft, surface, filling, isRoom ? medium : material)
  return draft
}
