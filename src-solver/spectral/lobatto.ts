import { derivativeMatrix } from './lagrange'

/** The Lagrange basis on the Legendre-Gauss-Lobatto nodes of [-1, 1]. */
export interface Basis {
  degree: number
  /** degree + 1 */
  size: number
  nodes: Float64Array
  weights: Float64Array
  /** derivative[i * size + n] = ℓ′_n(s_i) */
  derivative: Float64Array
}

/** P_n(x) and P_(n-1)(x). */
function legendrePair(n: number, x: number): [number, number] {
  let [previous, current] = [1, x]
  for (let k = 2; k <= n; k++) [previous, current] = [current, ((2 * k - 1) * x * current - (k - 1) * previous) / k]
  return [current, previous]
}

export const legendre = (n: number, x: number): number => (n ? legendrePair(n, x)[0] : 1)

const bases = new Map<number, Basis>()

/** The basis of a degree of 1 or more. Cached: do not write to its arrays. */
export function lobatto(degree: number): Basis {
  const cached = bases.get(degree)
  if (cached) return cached
  const size = degree + 1
  const nodes = new Float64Array(size)
  const weights = new Float64Array(size)
  for (let i = 0; 2 * i <= degree; i++) {
    let x = 2 * i === degree ? 0 : -Math.cos((Math.PI * i) / degree)
    // Newton on x P_N − P_(N−1), which is proportional to (1 − x²) P′_N.
    for (let iteration = 0; iteration < 30; iteration++) {
      const [p, below] = legendrePair(degree, x)
      x -= (x * p - below) / (size * p)
    }
    nodes[degree - i] = -x
    nodes[i] = x
    weights[i] = weights[degree - i] = 2 / (degree * size * legendrePair(degree, x)[0] ** 2)
  }
  const basis = { degree, size, nodes, weights, derivative: derivativeMatrix(nodes) }
  bases.set(degree, basis)
  return basis
}

export function equispaced(degree: number): Float64Array {
  return Float64Array.from({ length: degree + 1 }, (_, i) => (2 * i - degree) / degree)
}
