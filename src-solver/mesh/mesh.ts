import type { CutCells } from './cut/cut-cells'

export type Dimension = 2 | 3

export interface Region {
  name: string
  /** Another name that a case may call it by. */
  alias?: string
  cells: Int32Array
}

export interface Boundary {
  name: string
  alias?: string
  /** Face ids. An interior face is listed from one side or from both. */
  faces: Int32Array
  /** If the case made it. A selection's condition holds over any other, and a void's wall is rigid by default. */
  origin?: 'selection' | 'void'
}

/**
 * A conforming mesh of curved quadrilaterals or hexahedra with positive Jacobians.
 *
 * Points of a cell run with the first reference axis fastest. Corner c lies at the upper end of axis a where bit a
 * of c is set. Side 2a is the lower end of axis a, side 2a + 1 the upper; a face id is cell × 2 × dimension + side.
 */
export interface Mesh {
  dimension: Dimension
  /** Polynomial degree of the geometry. */
  order: number
  cellCount: number
  /** [cell][point][axis] at the Lobatto nodes of `order`, or at the corners alone if cells are `placedOnDemand`. */
  coordinates: Float64Array
  /** [cell][corner] vertex ids from 0; cells are neighbours where they share a face's vertices. */
  corners: Int32Array
  /** The number by which the mesher knows each cell, for messages. Pieces of a split cell share it. */
  cellTags: Float64Array
  /** Regions may overlap, and a cell may be in none. */
  regions: Region[]
  /** Boundaries may overlap, and an exterior face may be in none. */
  boundaries: Boundary[]
  /** Repairs and doubts, for the user. */
  warnings: string[]
  cut?: CutCells
}

export function pointsPerCell(mesh: Mesh): number {
  return (mesh.order + 1) ** mesh.dimension
}

export const allCells = ({ cellCount }: Pick<Mesh, 'cellCount'>): Int32Array =>
  new Int32Array(cellCount).map((_, cell) => cell)

/** One more than the highest vertex id. */
export function countVertices({ corners }: Pick<Mesh, 'corners'>): number {
  let highest = 0
  for (let at = 0; at < corners.length; at++) if (corners[at] > highest) highest = corners[at]
  return highest + 1
}

/** The point of a cell that lies on one of its corners. */
export function cornerPoint(order: number, corner: number): number {
  return order * ((corner & 1) + (order + 1) * (((corner >> 1) & 1) + (order + 1) * (corner >> 2)))
}

/** Makes a cell's [point][axis] coordinates. */
export type Placer = (cell: number) => Float64Array

/** By the corners that they go with, so that a mesh which gets other coordinates loses its placer. */
const placers = new WeakMap<Float64Array, Placer>()

/** Makes some [cell][corner][axis] stand for a mesh's coordinates, which a rank thus need not hold for others' cells. */
export function placedOnDemand(corners: Float64Array, place: Placer | undefined): Float64Array {
  if (place) placers.set(corners, place)
  return corners
}

export const placerOf = ({ coordinates }: Mesh): Placer | undefined => placers.get(coordinates)

/** One cell's [point][axis] coordinates: a view, unless they are placed on demand. */
export function cellCoordinates(mesh: Mesh, cell: number): Float64Array {
  const length = pointsPerCell(mesh) * mesh.dimension
  if (mesh.coordinates.length < length * mesh.cellCount) return (placerOf(mesh) as Placer)(cell)
  return mesh.coordinates.subarray(cell * length, (cell + 1) * length)
}

/** The order of what `coordinates` holds. */
export const heldOrder = (mesh: Mesh): number => (placerOf(mesh) ? 1 : mesh.order)

/** A view of that for one cell. It has the corners, and costs nothing. */
export function heldCoordinates({ coordinates, cellCount }: Mesh, cell: number): Float64Array {
  const length = coordinates.length / cellCount
  return coordinates.subarray(cell * length, (cell + 1) * length)
}

/** Adds sign · origin to each point of [point][axis] coordinates. */
export function translate(
  from: Float64Array,
  dimension: number,
  sign: number,
  origin: Float64Array,
  to: Float64Array,
): void {
  for (let n = 0; n < dimension; n++) {
    const shift = sign * origin[n]
    for (let at = n; at < from.length; at += dimension) to[at] = from[at] + shift
  }
}

/** The box round [point][axis] coordinates. */
export function boundingBox(coordinates: Float64Array, dimension: number): { min: number[]; max: number[] } {
  const min = new Array<number>(dimension).fill(Infinity)
  const max = new Array<number>(dimension).fill(-Infinity)
  for (let axis = 0; axis < dimension; axis++) {
    for (let i = axis; i < coordinates.length; i += dimension) {
      if (coordinates[i] < min[axis]) min[axis] = coordinates[i]
      if (coordinates[i] > max[axis]) max[axis] = coordinates[i]
    }
  }
  return { min, max }
}
