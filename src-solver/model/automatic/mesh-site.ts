import { group, max, quantile, range, sum } from 'd3-array'
import { isSolid } from '../../case/moduli'
import { MAX_DEGREE, type Case } from '../../case/schema'
import { boundingBox, cellCoordinates, cornerPoint, heldCoordinates, type Mesh } from '../../mesh/mesh'
import { cellOfFace } from '../../mesh/topology'
import { isBrick } from '../../scheme/potential'
import { distance } from '../../spectral/vector'
import { sharpVertices } from '../coupling'
import { resolutionOf } from '../describe'
import type { Model } from '../model'
import { cellSizes } from '../resolution'
import { toleranceOf } from '../rules'
import { absorptionOf, reverberationOf } from './paths'
import { forProbes, nearFieldDegree, slowestOf, type Site } from './site'

type Layout = Pick<Model, 'mesh' | 'materials' | 'conditions' | 'exterior'>

/** Cells looked at for their shape. */
const SAMPLES = 20_000
/** The share of cells that count as small, and of the curved ones that count as strongly so. */
const FEW = 0.1

/** The angle through which the most bent of a cell's edges turns. */
function bendOf(mesh: Mesh, cell: number): number {
  const { dimension, order } = mesh
  const x = cellCoordinates(mesh, cell)
  const point = (index: number): number[] => Array.from(x.subarray(index * dimension, (index + 1) * dimension))
  let most = 0
  for (let axis = 0; axis < dimension; axis++) {
    for (let corner = 0; corner < 1 << dimension; corner++) {
      if (corner & (1 << axis)) continue
      const points = range(order + 1).map((k) => point(cornerPoint(order, corner) + k * (order + 1) ** axis))
      const length = sum(range(order), (k) => distance(points[k], points[k + 1]))
      // An arc of α in n chords is longer than its own chord by (1 − 1/n²) α²/24.
      const excess = Math.max(0, length / distance(points[0], points[order]) - 1)
      most = Math.max(most, Math.sqrt((24 * excess) / (1 - order ** -2)))
    }
  }
  return most
}

/** The field by a curved wall is singular about one radius away, so its polynomials converge as (2 + 4/α)^−N. */
function degreeForBends(spec: Case, mesh: Mesh, cells: number[]): number {
  const bends = mesh.order > 1 ? cells.map((cell) => bendOf(mesh, cell)).filter((bend) => bend > 0.01) : []
  const bend = quantile(bends, 1 - FEW)
  return bend ? Math.ceil(Math.log(2 / toleranceOf(spec)) / Math.log(2 + 4 / bend)) + forProbes(spec) : 0
}

/** A far field is summed on the body, so its sound crosses no more than that. */
function bodyLength(spec: Case, { mesh, materials: { cellFluid }, exterior }: Layout): number | undefined {
  const { farField, sources, probes, output } = spec
  const isWatched = probes.length || output.snapshots || output.peakPressure || output.mapFrequencies.length
  if (!farField || sources.length || isWatched || !exterior.outlets.length) return undefined
  const medium = cellFluid[cellOfFace(mesh, exterior.outlets[0].face)]
  const outlets = new Set(exterior.outlets)
  const points = [
    ...exterior.facets.flatMap((facet) => (outlets.has(facet) ? [] : facet.centre)),
    ...cellFluid.flatMap((fluid, cell) =>
      fluid === medium ? [] : [...heldCoordinates(mesh, cell).subarray(0, mesh.dimension)],
    ),
  ]
  if (!points.length) return undefined
  const box = boundingBox(Float64Array.from(points), mesh.dimension)
  return max(box.max, (upper, axis) => upper - box.min[axis])
}

/** A mesh that the case gives. */
export function meshSite(spec: Case, layout: Layout): Site & Required<Pick<Site, 'given'>> {
  const { mesh, materials, conditions, exterior } = layout
  const { cellFluid } = materials
  const box = boundingBox(mesh.coordinates, mesh.dimension)
  const widths = box.max.map((upper, axis) => upper - box.min[axis])
  const crossings = resolutionOf(mesh, materials, 1, 1).pointsPerWavelength.map((rate) => 1 / rate)
  const volumes = cellSizes(mesh).map((size) => size ** mesh.dimension)
  const longest = max(crossings) ?? 0
  const byFluid = [...group(range(mesh.cellCount), (cell) => cellFluid[cell])]
  /** In the worst fluid: a mean in which each cell counts by its volume and by the square of its error. */
  const crossing = (degree: number): number => {
    const power = 2 * degree + 2
    const meanOver = (cells: number[]): number =>
      sum(cells, (cell) => volumes[cell] * (crossings[cell] / longest) ** power) / sum(cells, (cell) => volumes[cell])
    return longest * (max(byFluid, ([, cells]) => meanOver(cells)) ?? 1) ** (1 / power)
  }
  const walls = exterior.facets.map(({ face, area }) => ({
    area,
    absorption: absorptionOf(conditions.get(face)?.spec ?? { type: 'rigid' }, cellFluid[cellOfFace(mesh, face)]),
  }))
  const sample = range(0, mesh.cellCount, Math.ceil(mesh.cellCount / SAMPLES))
  const fluids = byFluid.map(([fluid]) => fluid)
  const isSingular = spec.sources.length > 0 || fluids.some(isSolid) || sharpVertices(layout).length > 0
  const least = Math.max(2, degreeForBends(spec, mesh, sample), isSingular ? nearFieldDegree(spec) : 0)
  return {
    widths,
    fluids,
    length: bodyLength(spec, layout),
    speed: slowestOf(fluids),
    reverberation: reverberationOf(widths, walls),
    degrees: { least, most: MAX_DEGREE },
    grid: 2 * sample.filter((cell) => isBrick(mesh, cell)).length > sample.length,
    given: { crossing, finest: quantile(crossings, FEW) ?? longest },
    longestCell: Infinity,
  }
}
