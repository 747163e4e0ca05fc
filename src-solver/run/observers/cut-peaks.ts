import type { Solver } from '../../kernels/solver'
import { cellCoordinates, boundingBox, type Mesh } from '../../mesh/mesh'
import { PointSet } from '../../mesh/tiles/point-set'
import { cutCellsIn, shapesOf, tileSteps, type ShapeName } from '../../mesh/tiles/shapes'
import { toPlaces, type SpreadArray } from '../../spread'
import type { PointReader } from '../field'
import { spreadRows, type Placement } from '../placement'

/** Corners of a surface that are within this share of a tile have one peak, so that a fine one costs no more. */
const NEAR = 1 / 5

interface Watched {
  /** [point][axis] those of the tiles, then some of the skin's. */
  points: Float64Array
  /** [point of the skin] the one of those that stands for it. */
  ofSkin: Int32Array
  first: number
}

/** The peak pressure in this rank's cut cells. It is no polynomial, so it is followed at the points that show it. */
export class CutPeaks {
  private readonly peaks: Float64Array
  private readonly placement: Placement
  private readonly cells = new Map<number, Watched>()
  private readonly pressure: Float64Array

  constructor(
    private readonly mesh: Mesh,
    solver: Solver,
  ) {
    const { dimension } = mesh
    let [count, most] = [0, 0]
    const places = new Float64Array(mesh.cellCount + 1)
    for (const cell of cutCellsIn(mesh).filter((cut) => solver.subdomainOf(cut))) {
      const [tiles, skin] = [shapesOf(mesh).tiles(cell).points, shapesOf(mesh).skin(cell).points]
      const box = boundingBox(cellCoordinates(mesh, cell), dimension)
      const lengths = tileSteps(mesh, cell).map((step, n) => (box.max[n] - box.min[n]) / step)
      const set = new PointSet(box, dimension, 1 + Math.ceil(Math.max(...lengths) / NEAR))
      const ofSkin = new Int32Array(skin.length / dimension).map(
        (_, point) => tiles.length / dimension + set.add(skin, point * dimension),
      )
      const points = new Float64Array([...tiles, ...set.points])
      this.cells.set(cell, { points, ofSkin, first: count })
      places[cell] = points.length / dimension
      count += places[cell]
      most = Math.max(most, places[cell])
    }
    solver.ranks.sum(places)
    toPlaces(places)
    const own = Array.from(this.cells, ([cell, { first }]) => ({
      at: first,
      place: places[cell],
      length: places[cell + 1] - places[cell],
    }))
    this.placement = { length: places[mesh.cellCount], blocks: [{ size: count, own }] }
    this.peaks = new Float64Array(count)
    this.pressure = new Float64Array(most)
  }

  spread(): SpreadArray {
    return spreadRows(this.placement, 1, () => this.peaks)
  }

  raise(readAt: PointReader): void {
    const { peaks, pressure } = this
    for (const [cell, { points, first }] of this.cells) {
      readAt('pressure', cell, points, pressure)
      for (let point = 0, count = points.length / this.mesh.dimension; point < count; point++)
        peaks[first + point] = Math.max(peaks[first + point], Math.abs(pressure[point]))
    }
  }

  on(shape: ShapeName, cell: number): number[] {
    const { ofSkin, first } = this.cells.get(cell) as Watched
    if (shape === 'skin') return Array.from(ofSkin, (point) => this.peaks[first + point])
    const count = shapesOf(this.mesh).tiles(cell).points.length / this.mesh.dimension
    return Array.from(this.peaks.subarray(first, first + count))
  }
}
