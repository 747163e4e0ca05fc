import { CELL_SHAPES, type CellShape } from '../scheme/geometry'
import { lobatto } from '../spectral/lobatto'
import { outerProduct } from '../spectral/tensor'
import { lineProduct } from './derivative'
import { kernel, type Constants, type KernelSpec } from './layout'
import { load, Simd, store, VECTOR } from './simd'
import { int, range, type Code, type Expression } from './wat'

/** How many of (p, u) have their gradient taken, and how many equations take a divergence. */
const splitCount = ({ form, dimension }: KernelSpec): number => (form === 'adjoint' ? 1 : 1 + dimension)

/** Vectors of scratch per point: the variables, their slopes and the fluxes. Odd, to spread over the cache's sets. */
const scratchVectors = (spec: KernelSpec): number => (splitCount(spec) * (1 + 2 * spec.dimension)) | 1

export const scratchBytes = (spec: KernelSpec): number =>
  (spec.degree + 1) ** spec.dimension * scratchVectors(spec) * VECTOR

/**
 * The volume terms, for batches of cells with one cell a lane. With M^i = w Ja^i, the mass-weighted rates are
 *
 *   adjoint    p: Σ D_iᵀ(M^i·u)                       u: −Σ M^i D_i p
 *   two-point  p: ½ Σ (D_iᵀ(M^i·u) − M^i·D_i u)       u: ½ Σ (D_iᵀ(M^i p) − M^i D_i p)
 *
 * The second is the paper's directly stable form, which its two-point form equals under the metric identities.
 * `nodes` is [batch][point][lane]. `data` is M as [batch][point][i][n][lane] on curved cells, and otherwise Ja as
 * [batch][i][n][lane].
 */
export function volumeKernels(spec: KernelSpec, constants: Constants): Code[] {
  const { dimension, form } = spec
  const simd = new Simd(spec.precision)
  const { size, derivative, weights } = lobatto(spec.degree)
  const points = size ** dimension
  const axes = range(dimension)
  const split = range(splitCount(spec))
  const share = form === 'adjoint' ? 1 : 0.5
  const minusDerivative = lineProduct(simd, constants, size, (i, n) => -share * derivative[i * size + n])
  const transposedDerivative = lineProduct(simd, constants, size, (i, n) => share * derivative[n * size + i])
  const weightTable = constants.table(outerProduct(axes.map(() => weights)))

  const pointBytes = scratchVectors(spec) * VECTOR
  const metricBytes = dimension * dimension * VECTOR
  const valueAt = (variable: number): number => variable * VECTOR
  const slopeAt = (axis: number, variable: number): number => valueAt((1 + axis) * split.length + variable)
  const fluxAt = (axis: number, equation: number): number => slopeAt(dimension + axis, equation)

  interface Point {
    nodes: Expression
    scratch: Expression
    /** metric[i][n], undefined where it is zero */
    metric: (Expression | undefined)[][]
    /** Applies the quadrature weight, unless the metric holds it. */
    weigh(value: Expression): Expression
  }

  function gatherFluxes(code: Code, { nodes, scratch, metric, weigh }: Point): void {
    const state = simd.gather(code, nodes, 0, 1 + dimension)
    for (const variable of split) code.emit(store(scratch, valueAt(variable), state[variable]))
    const [p, ...u] = state.map(weigh)
    for (const i of axes) {
      code.emit(store(scratch, fluxAt(i, 0), simd.dot(metric[i], u)))
      if (form === 'adjoint') continue
      metric[i].forEach((m, n) => m && code.emit(store(scratch, fluxAt(i, 1 + n), simd.mul(m, p))))
    }
  }

  function differentiate(code: Code, scratch: Expression, axis: number, needed: number[]): void {
    const stride = size ** axis * pointBytes
    const along = (offset: number): number[] => range(size).map((n) => offset + n * stride)
    const line = code.integer(scratch)
    code.repeat(size ** (dimension - 1 - axis), () => {
      code.repeat(size ** axis, () => {
        for (const k of needed) {
          minusDerivative(code, line, along(valueAt(k)), along(slopeAt(axis, k)))
          transposedDerivative(code, line, along(fluxAt(axis, k)), along(fluxAt(axis, k)))
        }
        code.advance(line, pointBytes)
      })
      code.advance(line, (size - 1) * stride)
    })
  }

  function scatterRates(code: Code, { nodes, scratch, metric, weigh }: Point): void {
    const slopes = (variable: number): Expression[] => axes.map((i) => code.let(load(scratch, slopeAt(i, variable))))
    const column = (n: number): (Expression | undefined)[] => metric.map((row) => row[n])
    const pressureSlopes = slopes(0)
    let u = axes.map((n) => weigh(simd.dot(column(n), pressureSlopes)))
    let p = simd.sum(axes.map((i) => load(scratch, fluxAt(i, 0))))
    if (form === 'two-point') {
      p = simd.add(p, weigh(simd.sum(axes.map((n) => simd.dot(column(n), slopes(1 + n))))))
      u = u.map((rate, n) =>
        simd.sum([rate, ...column(n).flatMap((m, i) => (m ? [load(scratch, fluxAt(i, 1 + n))] : []))]),
      )
    }
    simd.scatter(code, nodes, 0, [p, ...u])
  }

  const volumeKernel = (shape: CellShape): Code =>
    kernel(shape, (code, batch) => {
      const curved = shape === 'curved'
      const present = (i: number, n: number): boolean => shape !== 'rectangular' || i === n
      const eachPoint = (body: (code: Code, point: Point) => void): void => {
        const [nodes, scratch, data] = [batch.nodes, batch.scratch, batch.data].map((start) => code.integer(start))
        const weight = code.integer(int(weightTable))
        code.repeat(points, () => {
          const metric = axes.map((i) =>
            axes.map((n) => (present(i, n) ? load(data, (i * dimension + n) * VECTOR) : undefined)),
          )
          const w = curved ? undefined : code.let(load(weight))
          body(code, { nodes, scratch, metric, weigh: (value) => (w ? code.let(simd.mul(w, value)) : value) })
          code.advance(nodes, 4 * simd.lanes)
          code.advance(scratch, pointBytes)
          if (curved) code.advance(data, metricBytes)
          else code.advance(weight, VECTOR)
        })
      }
      code.repeat(batch.count, () => {
        eachPoint(gatherFluxes)
        for (const i of axes)
          differentiate(
            code,
            batch.scratch,
            i,
            split.filter((k) => k === 0 || present(i, k - 1)),
          )
        eachPoint(scatterRates)
        code.advance(batch.nodes, points * 4 * simd.lanes)
        code.advance(batch.data, (curved ? points : 1) * metricBytes)
      })
    })

  return CELL_SHAPES.map(volumeKernel)
}
