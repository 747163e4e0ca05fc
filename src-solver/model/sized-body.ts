/** The cells of a built-in body. */
import type { LoadedCase } from '../case/load'
import { isVoidMaterial, resolveMaterial } from '../case/materials'
import { isSolid } from '../case/moduli'
import type { BodySpec, Fluid } from '../case/schema'
import { bodyLayers, bodyMesh } from '../mesh/bodies'
import type { Mesh } from '../mesh/mesh'
import { isOneOfSeveralRanks } from './memory'
import { neededPointsPerWavelength, resolvedCellSize } from './resolution'
import type { Rules } from './rules'
import { topFrequency } from './signals'
import { heardSurfaceSpeed } from './surface-waves'

/** Built-in bodies get cells this much smaller than the band needs, to be accurate up to its very top. */
const BODY_REFINEMENT = 1.25
/** A body that differs from the medium by less than this gets finer cells still, by up to the factor below. */
const WEAK_CONTRAST = 0.1
const MOST_WEAK_REFINEMENT = 2.5

/**
 * The incident wave crosses a body on the mesh, so its error there competes with the echo, which is as small as the
 * contrast. That error falls as the cell size to the power degree + 1.
 */
function weakBodyRefinement([medium, ...inside]: Fluid[], degree: number): number {
  const ratios = inside.flatMap((fluid) => [fluid.density / medium.density, fluid.soundSpeed / medium.soundSpeed])
  const contrast = Math.max(0, ...ratios.map((ratio) => Math.abs(Math.log(ratio))))
  if (contrast === 0 || contrast > WEAK_CONTRAST || inside.some(isSolid)) return 1
  return Math.min(MOST_WEAK_REFINEMENT, (WEAK_CONTRAST / contrast) ** (1 / (degree + 1)))
}

/** The frequency for which the usual cells are those that the case wants. */
export function sizingFrequency(loaded: LoadedCase, rules: Rules): number {
  const { degree, pointsPerWavelength } = loaded.case.method
  const usual = BODY_REFINEMENT * neededPointsPerWavelength(degree)
  return topFrequency(loaded, rules) * ((pointsPerWavelength ?? usual) / usual)
}

/** By region: the speed for which its cells carry the waves along a wetted solid, in that and on both its sides. */
function surfaceSpeeds(body: BodySpec, fluidsIn: (region: string) => Fluid[], top: number): Map<string, number> {
  const layers = bodyLayers(body).slice(0, body.interior === 'void' ? -1 : undefined)
  const regions = ['medium', ...layers.map(({ region }) => region)]
  const [medium] = fluidsIn('medium')
  const speeds = new Map<string, number>()
  layers.forEach(({ region, semiAxes }, k) => {
    const [solid] = fluidsIn(region)
    if (!medium || !solid || !isSolid(solid)) return
    const sides = [regions[k], ...regions.slice(k + 2, k + 3)].filter((side) => !fluidsIn(side).some(isSolid))
    const wetted = { solid, fluids: sides.flatMap(fluidsIn), thickness: body.shells?.[k] ?? Math.min(...semiAxes) }
    const speed = heardSurfaceSpeed(wetted, top, Math.max(...semiAxes), medium)
    for (const own of [region, ...sides]) speeds.set(own, Math.min(speed, speeds.get(own) ?? Infinity))
  })
  return speeds
}

export function sizedBody(loaded: LoadedCase, body: BodySpec, rules: Rules): Mesh {
  const { materials, method, probes, sources } = loaded.case
  const dimension = body.shape === 'disc' || body.shape === 'ellipse' ? 2 : 3
  const frequency = sizingFrequency(loaded, rules)
  const fluidsIn = (region: string): Fluid[] => {
    const name = region in materials ? region : '*'
    if (!(name in materials) || isVoidMaterial(materials[name])) return []
    return [resolveMaterial(loaded.case, name)]
  }
  const fluids = ['medium', ...bodyLayers(body).map(({ region }) => region)].flatMap(fluidsIn)
  const inside = body.interior === 'void' ? 1 : weakBodyRefinement(fluids, method.degree)
  const guided = rules.surfaceWaves ? surfaceSpeeds(body, fluidsIn, topFrequency(loaded, rules)) : undefined
  const guidedCell = (region: string): number =>
    resolvedCellSize({ soundSpeed: guided?.get(region) ?? Infinity }, frequency, method.degree) / BODY_REFINEMENT
  return bodyMesh(body, {
    degree: method.degree,
    onDemand: isOneOfSeveralRanks(),
    enclose: [...probes, ...sources].map(({ position }) => position).filter(({ length }) => length === dimension),
    nearBody: guidedCell('medium'),
    cellSize(region) {
      const [fluid] = fluidsIn(region)
      if (!fluid) return Infinity
      const resolved = resolvedCellSize(fluid, frequency, method.degree)
      if (region === 'medium') return resolved / BODY_REFINEMENT
      return Math.min(resolved / (BODY_REFINEMENT * inside), guidedCell(region))
    },
  })
}
