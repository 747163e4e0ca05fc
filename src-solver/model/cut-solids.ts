/** Cut cells for a solid's bending and surface waves, which are shorter than its shear waves. */
import { isSolid } from '../case/moduli'
import type { Fluid } from '../case/schema'
import { Border } from '../mesh/cut/border'
import { areaVector } from '../mesh/cut/cut-cells'
import { shellsOf } from '../mesh/cut/features'
import type { Box } from '../mesh/cut/polygon'
import type { Partition } from '../mesh/surfaces/partition'
import { addScaled, dot } from '../spectral/vector'
import { bendingSpeed, surfaceSpeed } from './surface-waves'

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
