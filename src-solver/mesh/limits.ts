import { InputError } from '../errors'
import { grouped } from './wording'

export const LIMITS = {
  /** A mesh file and all that it includes. */
  bytes: 2e9,
  nodes: 100e6,
  elements: 50e6,
  /** Summed over all groups and sets. */
  groupMembers: 250e6,
  /** The cells' coordinates, after splitting and refinement. */
  geometryBytes: 4e9,
  curveDegree: 24,
  includeDepth: 16,
  includedFiles: 10_000,
} as const

/** Room for a mesh's coordinates. */
export function allocateGeometry(cellCount: number, order: number, dimension: number): Float64Array {
  checkGeometrySize(cellCount, order, dimension)
  return new Float64Array(cellCount * (order + 1) ** dimension * dimension)
}

export function checkGeometrySize(cellCount: number, order: number, dimension: number): void {
  const bytes = 8 * cellCount * (order + 1) ** dimension * dimension
  if (bytes <= LIMITS.geometryBytes) return
  throw new InputError(
    `the mesh would have ${grouped(cellCount)} elements of order ${order}, whose geometry takes ` +
      `${(bytes / 1e9).toFixed(1)} GB; the limit is ${LIMITS.geometryBytes / 1e9} GB. ` +
      'Use a coarser mesh, less refinement or a lower geometry order.',
  )
}
