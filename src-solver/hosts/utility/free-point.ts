// Where a new probe or source starts.
import { cross, greatest, range } from 'd3-array'
import { isCutCell } from '../../mesh/cut/cut-cells'
import { locateAll } from '../../mesh/locate'
import { boundingBox, cellCoordinates, type Mesh } from '../../mesh/mesh'
import { allSimplices, shapesOf } from '../../mesh/tiles/shapes'
import { simplexMeasure } from '../../mesh/tiles/tile-builder'
import { distance, mean } from '../../spectral/vector'

/** Of the mesh's box, in the order of preference: along x, and across it. */
const ALONG = [0.2, 0.8, 0.1, 0.9, 0.35, 0.65, 0.5]
const ACROSS = [0.5, 0.8, 0.2, 0.9, 0.1]
/** Points this far apart, as a share of the box's diagonal, are told apart in the view. */
const CLEARANCE = 0.08
const MOST_CELLS = 50

/** The middle of a cut cell's largest tile, since that of its box may be in a void. */
function middleOfTile(mesh: Mesh, cell: number): number[] | undefined {
  const { dimension } = mesh
  const tiles = shapesOf(mesh).tiles(cell)
  const all = allSimplices(tiles, dimension)
  const first = greatest(range(0, all.length, dimension + 1), (at) => simplexMeasure(tiles.points, all, at, dimension))
  if (first === undefined) return undefined
  const corners = [...all.subarray(first, first + dimension + 1)]
  const middle = mean(corners.map((point) => [...tiles.points.subarray(dimension * point, dimension * (point + 1))]))
  return middle.map((value) => Number(value.toPrecision(6)))
}

/** Round numbers, at first on the mesh's axis and then in the plane of the usual cut. */
function lattice(min: number[], max: number[]): number[][] {
  const at = (share: number, axis: number): number => {
    const width = max[axis] - min[axis]
    const decimals = Math.min(20, Math.max(0, 2 - Math.floor(Math.log10(width))))
    return Number((min[axis] + share * width).toFixed(decimals)) + 0
  }
  return cross(ACROSS, ALONG, (across, along) => (min.length === 2 ? [along, across] : [along, 0.5, across]).map(at))
}

/** For a mesh so thin that the lattice misses it. */
function cellMiddles(mesh: Mesh): number[][] {
  const { cellCount, dimension } = mesh
  return range(0, cellCount, Math.ceil(cellCount / MOST_CELLS)).flatMap((cell) => {
    const nodes = cellCoordinates(mesh, cell)
    const points = range(0, nodes.length, dimension).map((at) => [...nodes.subarray(at, at + dimension)])
    const middle = isCutCell(mesh, cell) ? middleOfTile(mesh, cell) : mean(points)
    return middle ? [middle] : []
  })
}

/** A point in the mesh, in the medium if it has one, and as clear of those that are `taken` as need be. */
export function freePoint(mesh: Mesh, taken: number[][]): number[] | undefined {
  const { min, max } = boundingBox(mesh.coordinates, mesh.dimension)
  const enough = CLEARANCE * distance(min, max)
  const clearance = (point: number[]): number => Math.min(enough, ...taken.map((other) => distance(point, other)))
  const medium = mesh.regions.find(({ name }) => name === 'medium')
  const isInside = (point: number[]): boolean =>
    locateAll(mesh, point).some(({ cell }) => medium?.cells.includes(cell) ?? true)
  const best = (points: number[][]): number[] | undefined =>
    points
      .filter((point) => clearance(point) > 0)
      .sort((a, b) => clearance(b) - clearance(a))
      .find(isInside)
  return best(lattice(min, max)) ?? best(cellMiddles(mesh))
}
