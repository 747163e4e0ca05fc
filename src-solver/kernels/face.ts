import type { Method } from '../case/schema'
import type { StarMatrix } from '../scheme/flux'
import { kernel, type KernelSpec } from './layout'
import { load, Simd, VECTOR } from './simd'
import { range, type Code } from './wat'

/**
 * Takes each side's (p, u·n) to its surface rates per unit area, for u·n and then p. They are −(p* − (1 − θ)p) and
 * −(u* − θ u·n), where θ is the share of the velocity's divergence that the volume terms hold in strong form.
 */
export function surfaceMatrix(star: StarMatrix, form: Method['form']): number[] {
  const theta = form === 'adjoint' ? 0 : 0.5
  return star.flatMap((row, i) =>
    row.map((entry, j) => (i < 2 ? -1 : 1) * (entry - (i === j ? (i % 2 ? theta : 1 - theta) : 0))),
  )
}

/**
 * The surface terms, for batches of walls or DG faces with one face a lane. `nodes` is [batch][point][side][lane].
 * For each batch `data` holds the surface matrix, and then the normal and the area at each point.
 */
export function faceKernel(spec: KernelSpec, name: 'wall' | 'face'): Code {
  const simd = new Simd(spec.precision)
  const sides = range(name === 'wall' ? 1 : 2)
  const order = 2 * sides.length
  const sideBytes = 4 * simd.lanes
  return kernel(name, (code, { count, nodes, data }) => {
    code.repeat(count, () => {
      const matrix = code.integer(data)
      code.advance(data, order * order * VECTOR)
      code.repeat((spec.degree + 1) ** (spec.dimension - 1), () => {
        const normal = range(spec.dimension).map((n) => load(data, n * VECTOR))
        const traces = sides.flatMap((side) => {
          const [p, ...u] = simd.gather(code, nodes, side * sideBytes, 1 + spec.dimension)
          return [p, code.let(simd.dot(normal, u))]
        })
        for (const side of sides) {
          const [alongNormal, pressure] = [2 * side, 2 * side + 1].map((row) => {
            const entries = range(order).map((column) => load(matrix, (row * order + column) * VECTOR))
            return code.let(simd.mul(load(data, spec.dimension * VECTOR), simd.dot(entries, traces)))
          })
          simd.scatter(code, nodes, side * sideBytes, [pressure, ...normal.map((n) => simd.mul(n, alongNormal))])
        }
        code.advance(nodes, sides.length * sideBytes)
        code.advance(data, (spec.dimension + 1) * VECTOR)
      })
    })
  })
}
