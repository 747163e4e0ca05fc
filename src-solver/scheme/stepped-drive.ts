import { lobatto } from '../spectral/lobatto'
import { slopeMatrix, lagrangeValues } from '../spectral/lagrange'
import { dot } from '../spectral/vector'
import type { Tableau } from './tableau'

/** How a step reads a drive: at these shares of the step, which `weights`[stage] then combine. Else one a stage. */
export interface DriveSampling {
  times: ArrayLike<number>
  weights?: Float64Array[]
}

/** Beyond this degree, the weights would magnify the rounding and the kinks of a signal. */
const MOST_DEGREE = 4

/**
 * Gives a drive in each stage as it would be, had it been stepped with the field. Its exact values disagree with the
 * field there, and beside a driven wall that costs the step its order (Carpenter, Gottlieb, Abarbanel and Don, 1993).
 * The drive is a polynomial through the samples, and stepping it is stepping its derivative.
 */
export function steppedDrive({ a, b, c }: Tableau): DriveSampling {
  const degree = a.length - 1
  if (degree > MOST_DEGREE) return { times: c }
  const times = lobatto(degree).nodes.map((node) => (node + 1) / 2)
  const slopes = slopeMatrix(times, times)
  let weights = lagrangeValues(times, 0)
  let register = weights.map(() => 0)
  return {
    times,
    weights: a.map((keep, stage) => {
      const before = weights
      const rate = (n: number): number =>
        dot(
          before,
          slopes.filter((_, at) => at % times.length === n),
        )
      register = register.map((old, n) => keep * old + rate(n))
      weights = before.map((old, n) => old + b[stage] * register[n])
      return before
    }),
  }
}
