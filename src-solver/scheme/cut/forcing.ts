import type { Signal } from '../../case/signal'
import { isElastic } from '../../equations/elasticity'
import type { Trace } from '../../equations/equation'
import { memoised } from '../../memoised'
import { addScaled, dot } from '../../spectral/vector'
import type { Discretisation } from '../discretise'
import { Forcings, isNear, type DrivenForcing } from '../forcing'
import { itself, mixed, type KnownField, type Term, type Waveform } from '../known/field'
import { echoesUpTo } from '../known/filtered'
import type { CutScheme } from './cut-scheme'
import { timesTransposed } from './dense'
import { patchMatrix } from './flux'
import { applied, PatchLift, type OnTraces } from './lift'
import type { Frame, Monomials } from './monomials'

/** One side of a patch. */
export interface PatchFace {
  patch: number
  side: number
}

/** [node][monomial] the Lagrange polynomials in direction·x, at Chebyshev's heights across a patch. */
function interpolants(
  points: Float64Array,
  { frame, table }: { frame: Frame; table: Monomials },
  direction: number[],
): { heights: number[]; polynomials: Float64Array } {
  const { count, lower, axes, degree } = table
  let [low, high] = [Infinity, -Infinity]
  for (let at = 0; at < points.length; at += direction.length) {
    const height = dot(direction, points, at) - dot(direction, frame.centre)
    ;[low, high] = [Math.min(low, height), Math.max(high, height)]
  }
  // Heights that lie close together would give huge coefficients.
  const reach = Math.max((high - low) / 2, 0.2 * Math.hypot(...frame.half.map((half, n) => half * direction[n])))
  const heights = Array.from(
    { length: degree + 1 },
    (_, k) => (low + high) / 2 + reach * Math.cos((Math.PI * (k + 0.5)) / (degree + 1)),
  )
  const polynomials = new Float64Array(heights.length * count)
  heights.forEach((own, node) => {
    const product = polynomials.subarray(node * count, (node + 1) * count).fill(1, 0, 1)
    for (const other of heights.filter((height) => height !== own)) {
      for (let k = count - 1; k >= 0; k--) {
        let sum = -other * product[k]
        for (const axis of axes) sum += direction[axis] * frame.half[axis] * (product[lower[axis][k]] ?? 0)
        product[k] = sum / (own - other)
      }
    }
  })
  return { heights, polynomials }
}

/** A lossy plane wave has many terms of one delay, and each would touch every mode. These are one for p and one for u. */
function merged(terms: Term[], direction: number[]): Term[] {
  if (terms.length <= 2) return terms
  return [
    [1, ...direction.map(() => 0)],
    [0, ...direction],
  ].map((state) => {
    const parts = terms.map(({ waveform, state: own }) => ({ waveform, weight: dot(state, own) }))
    return { waveform: mixed(parts.filter(({ weight }) => weight)), delay: terms[0].delay, state }
  })
}

/** The scattered-field form on patches, as `scatteringForcings` has it on faces. `known` varies only along `direction`. */
export function patchScattering(
  discretisation: Discretisation,
  faces: PatchFace[],
  known: KnownField,
  direction: number[],
  highest?: number,
): DrivenForcing[] {
  const cut = discretisation.cut as CutScheme
  const forcings = new Forcings()
  const echoed = echoesUpTo(highest)
  for (const { patch, side } of faces) {
    const { sides, points } = cut.cells.patches[patch]
    if (
      !isNear(
        discretisation,
        sides.map(({ cell }) => cell),
      )
    )
      continue
    const lift = new PatchLift(discretisation, patch)
    const polynomials = cut.polynomialsOn(patch)
    const { heights, polynomials: lagrange } = interpolants(points, polynomials, direction)
    const projected = memoised((axis?: number) => timesTransposed(lagrange, lift.means(axis), polynomials.table.count))
    const { count } = cut.patchModes(patch)
    const terms = heights.map((height) => known.terms(addScaled(polynomials.frame.centre, height, direction)))
    const valuesOf = (trace: Trace, state: number[], node: number): Float64Array =>
      new Float64Array(count).map((_, mode) =>
        trace.reduce(
          (sum, { variable, normal }) => sum + state[variable] * projected(normal[0])[node * count + mode],
          0,
        ),
      )
    const tracesOf = (filter: (waveform: Waveform) => Waveform): OnTraces[] =>
      terms.flatMap((own, node) => {
        const filtered = own.map((term) => ({ ...term, waveform: filter(term.waveform) }))
        return merged(filtered, direction).map(({ state, ...timing }) => ({
          ...timing,
          values: lift.traces[side].map((trace) => valuesOf(trace, state, node)),
        }))
      })

    const firstOf = (own: number): number => own * lift.traces[0].length
    const matrix = patchMatrix(discretisation, patch, 'adjoint')
    // The volume terms lack the known field's own flow through the patch.
    matrix[firstOf(side)][firstOf(side) + 1] += side ? -1 : 1
    const traces = tracesOf((waveform) => waveform)
    for (const target of sides.keys()) {
      const rows = matrix.slice(firstOf(target), firstOf(target) + lift.traces[target].length)
      lift.add(
        forcings,
        target,
        traces.map((own) => applied(rows, firstOf(side), own)),
      )
    }
    const echo = discretisation.patchWalls?.get(patch)?.memory?.echo
    if (!echo) continue
    const [impedance] = discretisation.materials[sides[0].cell].impedances
    // The echo of (p + Z u)/2 adds to p*, and takes 1/Z of that from u*.
    const rows = [1 / impedance, -1].map((factor) => [factor / 2, (factor * impedance) / 2])
    lift.add(
      forcings,
      side,
      tracesOf(echoed(echo)).map((own) => applied(rows, 0, own)),
    )
  }
  return forcings.list
}

/** Rigid walls that move into the material at amplitude · s(t). Their condition holds for its velocity less theirs. */
export function patchPistons(
  discretisation: Discretisation,
  patches: number[],
  amplitude: number,
  signal: Signal,
): DrivenForcing[] {
  const cut = discretisation.cut as CutScheme
  const forcings = new Forcings()
  const waveform = itself(signal)
  for (const patch of patches) {
    const [{ cell }] = cut.cells.patches[patch].sides
    if (!isNear(discretisation, [cell])) continue
    const lift = new PatchLift(discretisation, patch)
    const [traces] = lift.traces
    const { count } = cut.patchModes(patch)
    const monomials = cut.polynomialsOn(patch).table.count
    const speed = (axis?: number): Float64Array =>
      new Float64Array(count).map((_, mode) => amplitude * lift.means(axis)[mode * monomials])
    const none = new Float64Array(count)
    const { equation } = discretisation.materials[cell]
    const timing = { waveform, delay: 0 }
    const rates = isElastic(equation)
      ? applied(patchMatrix(discretisation, patch, 'adjoint'), 0, {
          ...timing,
          values: traces.map((_, k) => (k % 2 ? speed(k >> 1) : none)),
        })
      : { ...timing, values: [speed(), none] }
    lift.add(forcings, 0, [rates])
  }
  return forcings.list
}
