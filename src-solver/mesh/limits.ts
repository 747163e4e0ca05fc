import { totalmem } from 'node:os'
import { InputError } from '../errors'
import { grouped } from './wording'

export const LIMITS = {
  /** A mesh file and all that it includes. */
  bytes: 2e9,
  nodes: 100e6,
  elements: 50e6,
  /** Summed over all groups and sets. */
  groupMembers: 250e6,
  /** The cells' coordinates, after splitting and refinement. A large machine allows more. */
  geometryBytes: 4e9,
  curveDegree: 24,
  includeDepth: 16,
  includedFiles: 10_000,
} as const

/** 2^32 doubles, the longest array. */
const LONGEST_BYTES = 34e9
/** A run holds the geometry twice, and more than as much again for the solver. */
const MEMORY_SHARE = 0.2

/** The most geometry that this machine could solve on, or `least` if that is more. */
export function geometryLimit(least: number): number {
  const memory = Math.min(totalmem(), process.constrainedMemory?.() || Infinity)
  return Math.max(least, Math.min(MEMORY_SHARE * memory, LONGEST_BYTES))
}

export const geometryBytes = (cellCount: number, order: number, dimension: number): number =>
  8 * cellCount * (order + 1) ** dimension * dimension

const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toFixed(1))} GB`

/** Electron 25 makes no plain buffer above 2 GiB, but a resizable one of up to 4 GiB. */
export function allocateCoordinates(length: number): Float64Array {
  const bytes = 8 * length
  if (bytes < 2e9) return new Float64Array(length)
  for (const options of [undefined, { maxByteLength: bytes }]) {
    try {
      return new Float64Array(Reflect.construct(ArrayBuffer, [bytes, options]), 0, length)
    } catch (error) {
      if (!(error instanceof RangeError)) throw error
    }
  }
  const cure = process.versions.electron ? 'Run the case from the command line, or use' : 'Use'
  const fault = `the mesh's geometry takes ${gigabytes(bytes)}, more than one array can hold here`
  throw new InputError(`${fault}. ${cure} a coarser mesh or a lower degree.`, { key: ['mesh'] })
}

/** Room for a mesh's coordinates. */
export function allocateGeometry(cellCount: number, order: number, dimension: number): Float64Array {
  checkGeometrySize(cellCount, order, dimension)
  return allocateCoordinates(cellCount * (order + 1) ** dimension * dimension)
}

export function checkGeometrySize(cellCount: number, order: number, dimension: number): void {
  const bytes = geometryBytes(cellCount, order, dimension)
  const limit = geometryLimit(LIMITS.geometryBytes)
  if (bytes <= limit) return
  throw new InputError(
    `the mesh would have ${grouped(cellCount)} elements of order ${order}, whose geometry takes ` +
      `${gigabytes(bytes)}; the limit on this machine is ${gigabytes(limit)}. ` +
      'Use a coarser mesh, less refinement or a lower geometry order.',
  )
}
