/** A thin solid carries bending waves, which are shorter than its shear waves. */
import { isSolid } from '../case/moduli'
import type { Fluid, Solid } from '../case/schema'
import { Border } from '../mesh/cut/border'
import { areaVector } from '../mesh/cut/cut-cells'
import { shellsOf } from '../mesh/cut/features'
import type { Box } from '../mesh/cut/polygon'
import type { Partition } from '../mesh/surfaces/partition'
import { faceOf } from '../mesh/topology'
import { facetOf } from '../scheme/surface'
import { addScaled, dot } from '../spectral/vector'
import { eachBorder } from './flood'
import type { Model } from './model'
import { cellSize, resolvedCellSize } from './resolution'
import { bendingSpeed, surfaceSpeed } from './surface-waves'
import { hertz } from './wording'

/** Twice the volume over the area, which is that of a plate. */
function thicknessOf(border: Border): number {
  const { dimension, facets } = border
  const origin = Array.from(border.polygon(facets[0])).slice(0, dimension)
  let [volume, area] = [0, 0]
  for (const facet of facets) {
    const polygon = border.polygon(facet)
    const vector = areaVector(polygon, 0, dimension, [])
    volume -= dot(vector, addScaled(origin, -1, polygon)) / dimension
    area += Math.hypot(...vector)
  }
  return (2 * Math.abs(volume)) / area
}

/** Waves run round a solid's surface many times, and slower than its shear waves. Its cells are made for this share of those. */
const SURFACE_WAVES = 0.7

/** The material as slow as the waves that the cut cells within a border must carry. */
export function sizingMaterial(material: Fluid, border: Border, frequency: number): Fluid {
  if (!isSolid(material)) return material
  const bending = bendingSpeed(material, thicknessOf(border), frequency)
  return { ...material, shearSpeed: Math.min(SURFACE_WAVES * material.shearSpeed, bending || Infinity) }
}

/** Where cut cells must carry a solid's surface waves: in some boxes, in the solid and the fluids that wet it. */
export interface WettedSurface {
  regions: number[]
  boxes: Box[]
  soundSpeed: number
}

/** `materials` has those of the partition's regions. */
export function wettedSurfaces(
  partition: Partition,
  materials: (Fluid | undefined)[],
  frequency: number,
): WettedSurface[] {
  return materials.flatMap((solid, region) => {
    if (!solid || !isSolid(solid)) return []
    const border = new Border(partition, region)
    const beyond = [...new Set(border.facets.map((facet) => border.across(facet)))]
    const wetting = beyond.filter((other) => materials[other] && !isSolid(materials[other]))
    if (!wetting.length) return []
    const fluids = wetting.map((other) => materials[other] as Fluid)
    const soundSpeed = surfaceSpeed({ solid, fluids, thickness: thicknessOf(border) }, frequency)
    return { regions: [region, ...wetting], boxes: shellsOf(border), soundSpeed }
  })
}

/** For the solids of a mesh file or a box, whose free and wetted faces tell their thickness. */
export function bendingWarnings(model: Model): string[] {
  const { mesh, materials, conditions, band, loaded } = model
  if (mesh.cut || 'interior' in loaded.case.mesh) return []
  const { cellFluid, regionOfCell, regionNames } = materials
  const regions = new Map<number, { solid: Solid; volume: number; area: number; longest: number }>()
  cellFluid.forEach((solid, cell) => {
    if (!isSolid(solid)) return
    const region = regions.get(regionOfCell[cell]) ?? { solid, volume: 0, area: 0, longest: 0 }
    regions.set(regionOfCell[cell], region)
    const { area, depth } = facetOf(mesh, faceOf(mesh, cell, 0))
    region.volume += area * depth
    region.longest = Math.max(region.longest, cellSize(mesh, cell))
    eachBorder(model, cell, (next, face) => {
      const isLoose = next < 0 ? conditions.get(face)?.spec.type === 'soft' : !isSolid(cellFluid[next])
      if (isLoose) region.area += facetOf(mesh, face).area
    })
  })
  return [...regions].flatMap(([region, { solid, volume, area, longest }]) => {
    const shearSpeed = bendingSpeed(solid, (2 * volume) / area, band.high)
    const needed = resolvedCellSize({ ...solid, shearSpeed }, band.high, loaded.case.method.degree)
    if (shearSpeed >= solid.shearSpeed || longest <= needed) return []
    return `The solid "${regionNames[region]}" is thin, and its bending waves at ${hertz(band.high)} need elements no longer than ${needed.toPrecision(2)} m. Its longest is ${longest.toPrecision(2)} m. Raise the degree or refine the mesh.`
  })
}
