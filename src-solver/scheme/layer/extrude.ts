import { countVertices, type Mesh } from '../../mesh/mesh'
import { sidePoints } from '../../mesh/topology'
import { lobatto } from '../../spectral/lobatto'
import { addScaled, dot, mean, unit } from '../../spectral/vector'
import { borderingSides, cellData, facetOf, Surface, turnBetween, type CellData, type Facet } from '../surface'

/** A cell of the layer. It keeps the reference axes of the cell that it grew from. */
export interface LayerCell extends CellData {
  /** The face from which its column of cells grew: one of the user's, or the flank of an earlier column. */
  base: number
  /** Its place in the column, from 0. */
  level: number
  /** The user's cell whose fluid it holds. */
  root: number
}

export interface Extrusion {
  /** The user's cells, then the layer's. Regions and boundaries are the user's. */
  mesh: Mesh
  cells: LayerCell[]
  /** For the faces on the layer's flanks, the user's wall that they continue. */
  continues: Map<number, number>
}

export interface Columns {
  levels: number
  cellThickness: number
  /** Passes that even out the columns' directions. */
  smoothing: number
}

/** Sheets meet where the boundary turns by about a right angle or more. */
const SHARP = 0.48 * Math.PI
/** The sine of the angle within which the layer follows an adjoining wall. */
const ALONG_WALL = 0.35

/** The outward direction at each vertex of a sheet: its mean normal, turned into any wall that nearly holds it. */
function vertexDirections(sheet: Set<Facet>, skin: Surface, smoothing: number): Map<number, number[]> {
  const average = (share: (facet: Facet, k: number) => number[]): Map<number, number[]> => {
    const sums = new Map<number, number[]>()
    for (const facet of sheet) {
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
  const walls = new Set([...sheet].flatMap((facet) => skin.neighbours(facet)).filter((other) => !sheet.has(other)))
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
    const foot = onSide[side][line] * dimension
    const low = onSide[side & ~1][line] * dimension
    const step = steps[side >> 1]
    for (let level = 0; level < levels; level++) {
      for (let i = 0, at = level * length + low; i < size; i++, at += step) {
        const height = level + (1 + (side & 1 ? nodes[i] : -nodes[i])) / 2
        for (let n = 0; n < dimension; n++) column[at + n] = from[foot + n] + height * direction[n]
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

function append(mesh: Mesh, cells: LayerCell[]): Mesh {
  const cellCount = mesh.cellCount + cells.length
  const coordinates = new Float64Array((mesh.coordinates.length / mesh.cellCount) * cellCount)
  const corners = new Int32Array(cellCount << mesh.dimension)
  const cellTags = new Float64Array(cellCount)
  coordinates.set(mesh.coordinates)
  corners.set(mesh.corners)
  cellTags.set(mesh.cellTags)
  cells.forEach((cell, k) => {
    const index = mesh.cellCount + k
    coordinates.set(cell.coordinates, index * cell.coordinates.length)
    corners.set(cell.corners, index << mesh.dimension)
    cellTags[index] = mesh.cellTags[cell.root]
  })
  return { ...mesh, cellCount, coordinates, corners, cellTags }
}

/**
 * Grows columns of cells outwards from the open facets, one smooth sheet after another. The flanks of a sheet's
 * columns join the facets that they border, so a later sheet fills the edges and corners.
 */
export function extrude(mesh: Mesh, exterior: Facet[], open: Facet[], columns: Columns): Extrusion {
  const { dimension } = mesh
  const sides = 2 * dimension
  const { levels, smoothing } = columns
  const skin = new Surface(exterior)
  const sheets = skin.pieces(open, (a, b) => turnBetween(a, b) < SHARP).map((facets) => new Set(facets))
  const sheetOf = new Map(sheets.flatMap((sheet) => [...sheet].map((facet) => [facet, sheet] as const)))
  const sweepColumn = columnSweeper(mesh, columns)
  const cells: LayerCell[] = []
  const continues = new Map<number, number>()
  let vertexCount = countVertices(mesh)

  for (const sheet of sheets) {
    const directions = vertexDirections(sheet, skin, smoothing)
    const firstAbove = new Map([...directions.keys()].map((vertex, k) => [vertex, vertexCount + k * levels]))
    vertexCount += directions.size * levels
    const grown: Facet[] = []
    for (const facet of sheet) {
      const [cell, side] = [Math.floor(facet.face / sides), facet.face % sides]
      const parent = cell < mesh.cellCount ? { ...cellData(mesh, cell), root: cell } : cells[cell - mesh.cellCount]
      const atCorners = facet.vertices.map((vertex) => directions.get(vertex) as number[])
      const column = sweepColumn(parent, side, atCorners)
      const bit = 1 << (side >> 1)
      for (let level = 0; level < levels; level++) {
        const corners = Array.from({ length: 1 << dimension }, (_, corner) => {
          const foot = parent.corners[side & 1 ? corner | bit : corner & ~bit]
          const height = level + ((corner & bit ? 1 : 0) === (side & 1) ? 1 : 0)
          return height ? (firstAbove.get(foot) as number) + height - 1 : foot
        })
        const added = { coordinates: column[level], corners, base: facet.face, level, root: parent.root }
        const firstFace = (mesh.cellCount + cells.push(added) - 1) * sides
        borderingSides(dimension, side).forEach((flankSide, k) => {
          const beside = skin.across(facet, facet.edges[k])
          if (beside.some((other) => sheet.has(other))) return
          const flank = facetOf(mesh, firstFace + flankSide, added)
          grown.push(flank)
          const later = sheetOf.get(beside[0])
          if (later) sheetOf.set(flank, later.add(flank))
          else if (beside.length) {
            const wall = continues.get(beside[0].face) ?? beside[0].face
            if (wall < mesh.cellCount * sides) continues.set(flank.face, wall)
          }
        })
      }
    }
    for (const facet of sheet) skin.remove(facet)
    for (const facet of grown) skin.add(facet)
  }
  return { mesh: append(mesh, cells), cells, continues }
}
