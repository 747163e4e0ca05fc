/** Whether the cells of a mesh file or a box carry a solid's bending and surface waves. */
import { max } from 'd3-array'
import { isSolid } from '../case/moduli'
import type { Fluid, Solid } from '../case/schema'
import { faceOf } from '../mesh/topology'
import { facetOf } from '../scheme/surface'
import { eachBorder } from './flood'
import type { Model } from './model'
import { cellSize, resolvedCellSize } from './resolution'
import { askedFrequencies } from './signals'
import { bendingSpeed, surfaceSpeed } from './surface-waves'
import { hertz } from './wording'

interface SolidRegion {
  solid: Solid
  volume: number
  /** Of its free and wetted faces, which tells its thickness. */
  area: number
  fluids: Set<Fluid>
  /** Of its cells, and of those on either side of its wetted faces. */
  longest: number
  longestWetted: number
}

function solidRegions(model: Model): Map<string, SolidRegion> {
  const { mesh, materials, conditions } = model
  const { cellFluid, regionOfCell, regionNames } = materials
  const regions = new Map<string, SolidRegion>()
  cellFluid.forEach((solid, cell) => {
    if (!isSolid(solid)) return
    const name = regionNames[regionOfCell[cell]]
    const region = regions.get(name) ?? { solid, volume: 0, area: 0, fluids: new Set(), longest: 0, longestWetted: 0 }
    regions.set(name, region)
    const { area, depth } = facetOf(mesh, faceOf(mesh, cell, 0))
    region.volume += area * depth
    region.longest = Math.max(region.longest, cellSize(mesh, cell))
    eachBorder(model, cell, (next, face) => {
      const isWetted = next >= 0 && !isSolid(cellFluid[next])
      if (isWetted || conditions.get(face)?.spec.type === 'soft') region.area += facetOf(mesh, face).area
      if (!isWetted) return
      region.fluids.add(cellFluid[next])
      region.longestWetted = Math.max(region.longestWetted, cellSize(mesh, cell), cellSize(mesh, next))
    })
  })
  return regions
}

export function solidWarnings(model: Model): string[] {
  const { mesh, band, loaded } = model
  if (mesh.cut || 'interior' in loaded.case.mesh) return []
  const asked = max(askedFrequencies(loaded))
  function shortfall(soundSpeed: number, frequency: number, longest: number): string | undefined {
    const needed = resolvedCellSize({ soundSpeed }, frequency, loaded.case.method.degree)
    if (longest <= needed) return undefined
    return `at ${hertz(frequency)} need elements no longer than ${needed.toPrecision(2)} m, and the longest is ${longest.toPrecision(2)} m. Raise the degree or refine the mesh.`
  }
  return [...solidRegions(model)].flatMap(([name, { solid, volume, area, fluids, longest, longestWetted }]) => {
    const thickness = (2 * volume) / area
    const speed = bendingSpeed(solid, thickness, band.high)
    const bending = speed < solid.shearSpeed && shortfall(speed, band.high, longest)
    if (bending) return `The solid "${name}" is thin, and its bending waves ${bending}`
    // Narrow resonances matter to results at single frequencies, and hardly to a trace.
    const wetted = { solid, fluids: [...fluids], thickness }
    const guided = asked && shortfall(surfaceSpeed(wetted, asked), asked, longestWetted)
    return guided
      ? `Slow waves run along the solid "${name}" and make narrow resonances. On both its sides, those ${guided}`
      : []
  })
}
