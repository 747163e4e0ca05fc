/** What a solid's walls are, and what cannot be done with a solid. */
import { isSolid } from '../case/moduli'
import type { Case, Solid } from '../case/schema'
import type { Wall } from '../equations/equation'
import { InputError } from '../errors'
import { areaVector, type CutCells } from '../mesh/cut/cut-cells'
import { cellOfFace } from '../mesh/topology'
import { addScaled } from '../spectral/vector'
import { wallImpedance, type Condition } from './assign'
import type { Layout } from './flood'
import type { Model } from './model'

/** Unless it slides, a wall reflects both waves alike at normal incidence. */
export function solidWall({ name, spec }: Condition, solid: Solid): Wall {
  if (spec.type === 'table' || spec.type === 'porous') {
    const reason = `this wall touches a solid, and "${spec.type}" walls are for fluids. Give the solid's part its own condition: "soft" is free, and "rigid" fixed.`
    throw new InputError(reason, { key: ['boundaries', name] })
  }
  const impedance = wallImpedance(spec, solid)
  const slides = spec.type === 'rigid' && spec.sliding
  return { impedances: [impedance, slides ? 0 : (impedance * solid.shearSpeed) / solid.soundSpeed] }
}

/** A patch is flat if its mean normal falls short of unit length by less than this. */
const FLAT = 1e-6

/** On a patch a solid slides along the mean tangents, which are right only if it is flat. */
function requireFlatSliding({ mesh, materials, patchConditions }: Layout): void {
  for (const [patch, { name, spec }] of patchConditions) {
    const { sides, points } = (mesh.cut as CutCells).patches[patch]
    if (spec.type !== 'rigid' || !spec.sliding || !isSolid(materials.cellFluid[sides[0].cell])) continue
    const size = mesh.dimension ** 2
    const areas = Array.from({ length: points.length / size }, (_, k) =>
      areaVector(points, k * size, mesh.dimension, []),
    )
    const whole = Math.hypot(...areas.reduce((sum, area) => addScaled(sum, 1, area)))
    if (whole >= (1 - FLAT) * areas.reduce((sum, area) => sum + Math.hypot(...area), 0)) continue
    const reason =
      'on cut cells a solid can slide only along a flat wall, and this one bends. Name each flat face in mesh.selections, or use a mesh file.'
    throw new InputError(reason, { key: ['boundaries', name, 'sliding'] })
  }
}

/** A fluid cannot tell a rigid plane from one of symmetry, and a solid can. */
export function fixedToPlaneWarnings({ mesh, materials, medium, conditions, patchConditions }: Model): string[] {
  if (!medium?.planes.length || !materials.cellFluid.some(isSolid)) return []
  const walls = [
    ...[...conditions].map(([face, condition]) => ({ ...condition, cell: cellOfFace(mesh, face) })),
    ...[...patchConditions].map(([patch, condition]) => ({
      ...condition,
      cell: (mesh.cut as CutCells).patches[patch].sides[0].cell,
    })),
  ]
  const fixed = walls.filter(
    ({ spec, cell }) => spec.type === 'rigid' && spec.sliding === undefined && isSolid(materials.cellFluid[cell]),
  )
  const planes = new Set(medium.planes.map(({ name }) => name))
  return [...planes]
    .filter((plane) => fixed.some(({ name }) => name === plane))
    .map(
      (name) =>
        `A solid is fixed to the rigid plane "${name}". If that is a plane of symmetry, give it "sliding": true; to keep the solid fixed, give it false.`,
    )
}

export function checkSolids({ method }: Case, layout: Layout): void {
  if (!layout.materials.cellFluid.some(isSolid)) return
  if (method.interface !== 'physical')
    throw new InputError(`"${method.interface}" joins only fluids, and this case has a solid`, {
      key: ['method', 'interface'],
    })
  requireFlatSliding(layout)
}
