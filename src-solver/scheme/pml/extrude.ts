import { allocateCoordinates } from '../../mesh/limits'
import { cornerPoint, countVertices, placedOnDemand, placerOf, type Mesh } from '../../mesh/mesh'
import { cellOfFace, faceOf, sideOfFace, sidePoints } from '../../mesh/topology'
import { lobatto } from '../../spectral/lobatto'
import { addScaled, dot, mean, unit } from '../../spectral/vector'
import { borderingSides, cellData, facetOf, Surface, turnBetween, type CellData, type Facet } from '../surface'

/** A cell of the PML. It keeps the reference axes of the cell that it grew from. */
export interface PmlCell extends CellData {
  /** The face from which its column of cells grew: one of the user's, or a side face of an earlier column. */
  base: number
  /** Its place in the column, from 0. */
  level: number
  /** The user's cell whose fluid it holds. */
  root: number
}

export interface Extrusion {
  /** The user's cells, then the PML's. Regions and boundaries are the user's. */
  mesh: Mesh
  cells: PmlCell[]
  /** For the faces at the PML's sides, the user's wall that they continue. */
  continues: Map<number, number>
}

export interface Columns {
  levels: number
  cellThickness: number
  /** Passes that even out the columns' directions. */
  smoothing: number
}

/** Patches meet where the boundary turns by about a right angle or more. */
const SHARP = 0.48 * Math.PI
/** The sine of the angle within which the PML follows an adjoining wall. */
const ALONG_WALL = 0.35

/** The outward direction at each vertex of a patch: its mean normal, turned into any wall that nearly holds it. */
function vertexDirections(patch: Set<Facet>, boundary: Surface, smoothing: number): Map<number, number[]> {
  const average = (share: (facet: Facet, k: number) => number[]): Map<number, number[]> => {
    const sums = new Map<number, number[]>()
    for (const facet of patch) {
      facet.vertices.forEach((vertex, k) =>
        sums.set(vertex, addScaled(share(facet, k), 1, sums.get(vertex) ?? [0, 0, 0])),
      )
    }
    return new Map([...sums].map(([vertex, sum]) => [vertex, unit(sum)]))
  }
  let directions = average(({ normals }, k) => normals[k])
  for (let pass = 0; pass < smoothing; pass++) {
    const rough = directions
    directions = average(({ vertices }) => mean(vertices.map((vertex) => rough.get(vertex) as number[])))
  }
  const walls = new Set([...patch].flatMap((facet) => boundary.neighbours(facet)).filter((other) => !patch.has(other)))
  for (const { vertices, normals } of walls) {
    vertices.forEach((vertex, k) => {
      const direction = directions.get(vertex)
      const across = direction ? dot(direction, normals[k]) : 1
      if (direction && Math.abs(across) < ALONG_WALL)
        directions.set(vertex, unit(addScaled(direction, -across, normals[k])))
    })
  }
  return directions
}

/** Blends the directions at a side's corners to its point (s, t), and scales the result to `length`. */
function blend(atCorners: number[][], s: number, t: number, length: number, direction: Float64Array): void {
  let square = 0
  for (let n = 0; n < direction.length; n++) {
    direction[n] = 0
    for (let corner = 0; corner < atCorners.length; corner++)
      direction[n] += (corner & 1 ? 1 + s : 1 - s) * (corner & 2 ? 1 + t : 1 - t) * atCorners[corner][n]
    square += direction[n] * direction[n]
  }
  for (let n = 0; n < direction.length; n++) direction[n] *= length / Math.sqrt(square)
}

/** Gives the cells of the column on a side of `from`, along directions given at that side's corners. */
function columnSweeper(
  { dimension, order }: Mesh,
  { levels, cellThickness }: Columns,
): (from: CellData, side: number, directions: number[][]) => Float64Array[] {
  const { nodes, size } = lobatto(order)
  const onSide = sidePoints(dimension, size)
  const length = dimension * size ** dimension
  const steps = Int32Array.from({ length: dimension }, (_, axis) => dimension * size ** axis)
  const direction = new Float64Array(dimension)

  function sweepLine(from: Float64Array, side: number, line: number, column: Float64Array): void {
    const base = onSide[side][line] * dimension
    const low = onSide[side & ~1][line] * dimension
    const step = steps[side >> 1]
    for (let level = 0; level < levels; level++) {
      for (let i = 0, at = level * length + low; i < size; i++, at += step) {
        const height = level + (1 + (side & 1 ? nodes[i] : -nodes[i])) / 2
        for (let n = 0; n < dimension; n++) column[at + n] = from[base + n] + height * direction[n]
      }
    }
  }

  return (from, side, directions) => {
    const column = new Float64Array(levels * length)
    for (let line = 0; line < onSide[side].length; line++) {
      blend(directions, nodes[line % size], nodes[Math.floor(line / size)], cellThickness, direction)
      sweepLine(from.coordinates, side, line, column)
    }
    return Array.from({ length: levels }, (_, level) => column.subarray(level * length, (level + 1) * length))
  }
}

function cornersOf({ dimension, order }: Mesh, points: Float64Array): Float64Array {
  return new Float64Array(dimension << dimension).map(
    (_, at) => points[cornerPoint(order, Math.floor(at / dimension)) * dimension + (at % dimension)],
  )
}

function append(mesh: Mesh, cells: PmlCell[]): Mesh {
  const place = placerOf(mesh)
  const cellCount = mesh.cellCount + cells.length
  const coordinates = allocateCoordinates((mesh.coordinates.length / mesh.cellCount) * cellCount)
  const corners = new Int32Array(cellCount << mesh.dimension)
  const cellTags = new Float64Array(cellCount)
  coordinates.set(mesh.coordinates)
  corners.set(mesh.corners)
  cellTags.set(mesh.cellTags)
  cells.forEach((cell, k) => {
    const index = mesh.cellCount + k
    const held = place ? cornersOf(mesh, cell.coordinates) : cell.coordinates
    coordinates.set(held, index * held.length)
    corners.set(cell.corners, index << mesh.dimension)
    cellTags[index] = mesh.cellTags[cell.root]
  })
  const placeAny = place && ((cell: number): Float64Array => cells[cell - mesh.cellCount]?.coordinates ?? place(cell))
  return { ...mesh, cellCount, coordinates: placedOnDemand(coordinates, placeAny), corners, cellTags }
}

/**
 * Grows columns of cells outwards from the open facets, one smooth patch after another. The side faces of a patch's
 * columns join the facets that they border, so a later patch fills the edges and corners.
 */
export function extrude(mesh: Mesh, exterior: Facet[], open: Facet[], columns: Columns): Extrusion {
  const { dimension } = mesh
  const { levels, smoothing } = columns
  const boundary = new Surface(exterior)
  const patches = boundary.pieces(open, (a, b) => turnBetween(a, b) < SHARP).map((facets) => new Set(facets))
  const patchOf = new Map(patches.flatMap((patch) => [...patch].map((facet) => [facet, patch] as const)))
  const sweepColumn = columnSweeper(mesh, columns)
  const cells: PmlCell[] = []
  const continues = new Map<number, number>()
  let vertexCount = countVertices(mesh)

  for (const patch of patches) {
    const directions = vertexDirections(patch, boundary, smoothing)
    const firstAbove = new Map([...directions.keys()].map((vertex, k) => [vertex, vertexCount + k * levels]))
    vertexCount += directions.size * levels
    const grown: Facet[] = []
    for (const facet of patch) {
      const [cell, side] = [cellOfFace(mesh, facet.face), sideOfFace(mesh, facet.face)]
      const parent = cell < mesh.cellCount ? { ...cellData(mesh, cell), root: cell } : cells[cell - mesh.cellCount]
      const atCorners = facet.vertices.map((vertex) => directions.get(vertex) as number[])
      const column = sweepColumn(parent, side, atCorners)
      const bit = 1 << (side >> 1)
      for (let level = 0; level < levels; level++) {
        const corners = Array.from({ length: 1 << dimension }, (_, corner) => {
          const base = parent.corners[side & 1 ? corner | bit : corner & ~bit]
          const height = level + ((corner & bit ? 1 : 0) === (side & 1) ? 1 : 0)
          return height ? (firstAbove.get(base) as number) + height - 1 : base
        })
        const added = { coordinates: column[level], corners, base: facet.face, level, root: parent.root }
        const firstFace = faceOf(mesh, mesh.cellCount + cells.push(added) - 1, 0)
        borderingSides(dimension, side).forEach((lateral, k) => {
          const beside = boundary.across(facet, facet.edges[k])
          if (beside.some((other) => patch.has(other))) return
          const sideFacet = facetOf(mesh, firstFace + lateral, added)
          grown.push(sideFacet)
          const later = patchOf.get(beside[0])
          if (later) patchOf.set(sideFacet, later.add(sideFacet))
          else if (beside.length) {
            const wall = continues.get(beside[0].face) ?? beside[0].face
            if (cellOfFace(mesh, wall) < mesh.cellCount) continues.set(sideFacet.face, wall)
          }
        })
      }
    }
    for (const facet of patch) boundary.remove(facet)
    for (const facet of grown) boundary.add(facet)
  }
  return { mesh: append(mesh, cells), cells, continues }
}
