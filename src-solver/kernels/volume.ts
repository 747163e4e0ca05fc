import { CELL_SHAPES, type CellShape } from '../scheme/geometry'
import { lobatto } from '../spectral/lobatto'
import { outerProduct } from '../spectral/tensor'
import { lineProduct, type LineProduct } from './derivative'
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
  // With constant metrics the weights can be applied once, at the end: Dᵀ W = W (W⁻¹ Dᵀ W).
  const weightedTranspose = lineProduct(
    simd,
    constants,
    size,
    (i, n) => (share * derivative[n * size + i] * weights[n]) / weights[i],
  )
  const weightTable = constants.table(outerProduct(axes.map(() => weights)))

  const pointBytes = scratchVectors(spec) * VECTOR
  const metricBytes = dimension * dimension * VECTOR
  const valueAt = (variable: number): number => variable * VECTOR
  const slopeAt = (axis: number, variable: number): number => valueAt((1 + axis) * split.length + variable)
  const fluxAt = (axis: number, equation: number): number => slopeAt(dimension + axis, equation)

  interface Point {
    /** (p, u) at the point's nodes. */
    gather(): Expression[]
    scatter(rates: Expression[]): void
    /** Its scratch, by the offsets above. */
    get(offset: number): Expression
    put(offset: number, value: Expression): void
    /** metric[i][n], undefined where it is zero */
    metric: (Expression | undefined)[][]
    /** The quadrature weight, unless the metric holds it. */
    weight?: Expression
  }

  function gatherFluxes({ gather, put, metric }: Point): void {
    const state = gather()
    const [p, ...u] = state
    for (const variable of split) put(valueAt(variable), state[variable])
    for (const i of axes) {
      put(fluxAt(i, 0), simd.dot(metric[i], u))
      if (form === 'two-point') metric[i].forEach((m, n) => m && put(fluxAt(i, 1 + n), simd.mul(m, p)))
    }
  }

  function differentiate(
    code: Code,
    scratch: Expression,
    axis: number,
    needed: number[],
    divergence: LineProduct,
  ): void {
    const stride = size ** axis * pointBytes
    const along = (offset: number): number[] => range(size).map((n) => offset + n * stride)
    const line = code.integer(scratch)
    code.repeat(size ** (dimension - 1 - axis), () => {
      code.repeat(size ** axis, () => {
        for (const k of needed) {
          minusDerivative(code, line, along(valueAt(k)), along(slopeAt(axis, k)))
          divergence(code, line, along(fluxAt(axis, k)), along(fluxAt(axis, k)))
        }
        code.advance(line, pointBytes)
      })
      code.advance(line, (size - 1) * stride)
    })
  }

  function scatterRates({ scatter, get, metric, weight }: Point): void {
    const slopes = (variable: number): Expression[] => axes.map((i) => get(slopeAt(i, variable)))
    const column = (n: number): (Expression | undefined)[] => metric.map((row) => row[n])
    const pressureSlopes = slopes(0)
    let u = axes.map((n) => simd.dot(column(n), pressureSlopes))
    let p = simd.sum(axes.map((i) => get(fluxAt(i, 0))))
    if (form === 'two-point') {
      p = simd.sum([p, ...axes.map((n) => simd.dot(column(n), slopes(1 + n)))])
      u = u.map((rate, n) => simd.sum([rate, ...column(n).flatMap((m, i) => (m ? [get(fluxAt(i, 1 + n))] : []))]))
    }
    scatter([p, ...u].map((rate) => (weight ? simd.mul(weight, rate) : rate)))
  }

  const volumeKernel = (shape: CellShape): Code =>
    kernel(shape, (code, batch) => {
      const curved = shape === 'curved'
      const present = (i: number, n: number): boolean => shape !== 'rectangular' || i === n
      const listBytes = 4 * simd.lanes
      const metricAt = (data: Expression, offset: number): Point['metric'] =>
        axes.map((i) =>
          axes.map((n) => (present(i, n) ? load(data, offset + (i * dimension + n) * VECTOR) : undefined)),
        )
      // Each turn of the loop takes a whole line, which spreads its own cost.
      const eachPoint = (body: (point: Point) => void): void => {
        const [nodes, scratch, data] = [batch.nodes, batch.scratch, batch.data].map((start) => code.integer(start))
        const weights = code.integer(int(weightTable))
        const inRegisters = shape === 'rectangular' && metricAt(data, 0).map((row) => row.map((m) => m && code.let(m)))
        code.repeat(points / size, () => {
          for (const k of range(size)) {
            body({
              gather: () => simd.gather(code, nodes, k * listBytes, 1 + dimension),
              scatter: (rates) => simd.scatter(code, nodes, k * listBytes, rates),
              get: (offset) => code.let(load(scratch, k * pointBytes + offset)),
              put: (offset, value) => code.emit(store(scratch, k * pointBytes + offset, value)),
              metric: inRegisters || metricAt(data, curved ? k * metricBytes : 0),
              weight: curved || body === gatherFluxes ? undefined : code.let(load(weights, k * VECTOR)),
            })
          }
          code.advance(nodes, size * listBytes)
          code.advance(scratch, size * pointBytes)
          code.advance(curved ? data : weights, size * (curved ? metricBytes : VECTOR))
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
            curved ? transposedDerivative : weightedTranspose,
          )
        eachPoint(scatterRates)
        code.advance(batch.nodes, points * listBytes)
        code.advance(batch.data, (curved ? points : 1) * metricBytes)
      })
    })

  return CELL_SHAPES.map(volumeKernel)
}
