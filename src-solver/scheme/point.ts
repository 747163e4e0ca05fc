import type { Signal } from '../case/signal'
import { isElastic } from '../equations/elasticity'
import { isCutCell } from '../mesh/cut/cut-cells'
import type { Location } from '../mesh/locate'
import { cellCoordinates } from '../mesh/mesh'
import { lagrangeValues } from '../spectral/lagrange'
import { legendre, lobatto } from '../spectral/lobatto'
import { outerProduct } from '../spectral/tensor'
import type { Discretisation, Quadrature } from './discretise'
import type { DrivenForcing } from './forcing'
import { integralOf } from './known/field'
import { hasPotential } from './potential'

/** ℓ_q(reference) for every point q of a cell. */
export function basisAt(degree: number, reference: number[]): Float64Array {
  return outerProduct(reference.map((s) => lagrangeValues(lobatto(degree).nodes, s)))
}

/** The value there of the function that each of a cell's nodes stands for. */
export function basisIn({ mesh, degree, cut }: Quadrature, { cell, reference }: Location): Float64Array {
  return cut && isCutCell(mesh, cell) ? cut.valuesAt(cell, reference) : basisAt(degree, reference)
}

/** The share of the shortest wave that may lie in a cell's top mode, for that mode to be left out of a source. */
const IDLE_TOP_MODE = 0.1

/**
 * δ along one axis, tested against the basis. Its top Legendre mode is the shape of CG's parasitic waves, and the
 * finer the mesh the more it excites them, so it is left out where the true waves make no use of it. Their share in it
 * is about (kh/2)^N / (2N − 1)!!.
 */
function deltaAlong(degree: number, s: number, halfPhase: number): Float64Array {
  const { nodes, weights } = lobatto(degree)
  const values = lagrangeValues(nodes, s)
  let share = 1
  for (let n = 1; n <= degree; n++) share *= halfPhase / (2 * n - 1)
  if (degree < 3 || share > IDLE_TOP_MODE) return values
  return values.map((value, i) => value - (degree / 2) * weights[i] * legendre(degree, nodes[i]) * legendre(degree, s))
}

/** p_tt/c² − ∇²p = amplitude · s δ is p_t/κ + ∇·u = (amplitude/ρ) δ ∫s dt. The cells that meet at the point share it. */
export function pointForcing(
  discretisation: Discretisation,
  locations: Location[],
  amplitude: number,
  signal: Signal,
): DrivenForcing {
  const { mesh, degree, cellNodes } = discretisation
  const forcing: DrivenForcing = { signal: integralOf(signal), nodes: [], delays: [], rates: [] }
  for (const { cell, reference } of locations) {
    const { equation, moduli, inertias, impedances } = discretisation.materials[cell]
    const [density] = inertias
    const speed = Math.min(...impedances) / density
    // In a solid the pressure both makes and shows only this share of a longitudinal wave's stress.
    const share = isElastic(equation) ? (moduli[0] * density) / impedances[0] ** 2 : 1
    const x = cellCoordinates(mesh, cell)
    const delta = reference.map((s, axis) => {
      const end = mesh.order * (mesh.order + 1) ** axis * mesh.dimension
      const length = Math.hypot(...reference.map((_, n) => x[end + n] - x[n]))
      return deltaAlong(degree, s, (Math.PI * signal.band.high * length) / speed)
    })
    const hasParasites = !isCutCell(mesh, cell) && !hasPotential(discretisation, cell)
    const weights = hasParasites ? outerProduct(delta) : basisIn(discretisation, { cell, reference })
    weights.forEach((weight, point) => {
      forcing.nodes.push(cellNodes(cell)[point])
      forcing.delays.push(0)
      forcing.rates.push((weight * amplitude) / (density * share ** 2 * locations.length), 0, 0, 0)
    })
  }
  return forcing
}
