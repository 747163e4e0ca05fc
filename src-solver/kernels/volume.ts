import { differentiated, variableCount, type Equation } from '../equations/equation'
import { memoised } from '../memoised'
import type { CellShape } from '../scheme/geometry'
import { lineAt, type Basis } from './derivative'
import { kernel, type Kernel, type KernelArguments, type KernelSpec } from './layout'
import { RecordLayout, recordWidth } from './records'
import { CACHE_LINE, load, Simd, store, VECTOR, ZERO, type ScaledTerm } from './simd'
import { int, loadInt, range, type Code, type Expression } from './wat'

/** The variables whose gradient is taken. Their own equations take a divergence. */
const splitOf = ({ form }: KernelSpec, equation: Equation): number[] =>
  form === 'adjoint' ? differentiated(equation) : range(variableCount(equation))

/** Vectors of scratch per point: the variables, their slopes and the fluxes. Odd, to spread over the cache's sets. */
const scratchVectors = (spec: KernelSpec, equation: Equation): number =>
  (splitOf(spec, equation).length * (1 + 2 * spec.dimension)) | 1

export const scratchBytes = (spec: KernelSpec, equation: Equation): number =>
  (spec.degree + 1) ** spec.dimension * scratchVectors(spec, equation) * VECTOR

/** [variable] the entries in its row of the A_n. */
function fluxRows(equation: Equation): { axis: number; column: number; coefficient: number }[][] {
  return range(variableCount(equation)).map((row) =>
    equation.flux
      .filter(({ effort, flow }) => effort === row || flow === row)
      .map(({ axis, effort, flow, coefficient }) => ({ axis, column: effort === row ? flow : effort, coefficient })),
  )
}

interface Point {
  gather(): Expression[]
  scatter(rates: Expression[]): void
  /** Its scratch, by offset. */
  get(offset: number): Expression
  put(offset: number, value: Expression): void
  /** metric[i][n], undefined where it is zero */
  metric: (Expression | undefined)[][]
  /** The quadrature weight, unless the metric holds it. */
  weight(): Expression | undefined
}

function writeVolume(
  code: Code,
  batch: KernelArguments,
  spec: KernelSpec,
  basis: Basis,
  equation: Equation,
  shape: CellShape,
): void {
  const { dimension } = spec
  const simd = new Simd(spec.precision)
  const layout = new RecordLayout(simd, recordWidth(equation))
  const size = spec.degree + 1
  const points = size ** dimension
  const axes = range(dimension)
  const rows = fluxRows(equation)
  const split = splitOf(spec, equation)
  const curved = shape === 'curved'
  const present = (i: number, n: number): boolean => shape !== 'rectangular' || i === n
  /** Whether a variable's slope and flux along a reference axis count. */
  const needed = (i: number, variable: number): boolean =>
    split.includes(variable) && rows[variable].some(({ axis }) => present(i, axis))

  const listBytes = 4 * simd.lanes
  const pointBytes = scratchVectors(spec, equation) * VECTOR
  const metricBytes = dimension * dimension * VECTOR
  const valueAt = (variable: number): number => split.indexOf(variable) * VECTOR
  const slopeAt = (axis: number, variable: number): number => (1 + axis) * split.length * VECTOR + valueAt(variable)
  const fluxAt = (axis: number, variable: number): number => slopeAt(dimension + axis, variable)

  function gatherFluxes({ gather, put, metric }: Point): void {
    const state = gather()
    for (const variable of split) put(valueAt(variable), state[variable])
    for (const i of axes) {
      for (const row of split.filter((variable) => needed(i, variable))) {
        const terms = rows[row].flatMap(({ axis, column, coefficient }): ScaledTerm[] => {
          const factor = metric[i][axis]
          return factor ? [[coefficient, simd.mul(factor, state[column])]] : []
        })
        put(fluxAt(i, row), simd.combine(terms))
      }
    }
  }

  function differentiate(axis: number): void {
    const divergence = curved ? basis.transposedDerivative : basis.weightedTranspose
    const stride = size ** axis * pointBytes
    const along = (offset: number): number[] => range(size).map((n) => offset + n * stride)
    const line = code.integer(batch.scratch)
    code.repeat(size ** (dimension - 1 - axis), () => {
      code.repeat(size ** axis, () => {
        for (const k of split.filter((variable) => needed(axis, variable))) {
          basis.minusDerivative(code, lineAt(code, line, along(valueAt(k)), along(slopeAt(axis, k))))
          divergence(code, lineAt(code, line, along(fluxAt(axis, k)), along(fluxAt(axis, k))))
        }
        code.advance(line, pointBytes)
      })
      code.advance(line, (size - 1) * stride)
    })
  }

  function scatterRates({ scatter, get, metric, weight }: Point): void {
    const factor = weight()
    const slopes = split.map((variable) => axes.map((i) => (needed(i, variable) ? get(slopeAt(i, variable)) : ZERO)))
    const along = axes.map((n) => metric.map((row) => row[n]))
    const gradient = slopes.map((own) => memoised((n: number) => code.let(simd.dot(along[n], own))))
    const rates = rows.map((entries, row) => {
      const divergence = axes.filter((i) => needed(i, row)).map((i): ScaledTerm => [1, get(fluxAt(i, row))])
      const gradients = entries
        .filter(({ column }) => split.includes(column))
        .map(({ axis, column, coefficient }): ScaledTerm => [coefficient, gradient[split.indexOf(column)](axis)])
      return simd.combine(row < equation.efforts.length ? [...divergence, ...gradients] : [...gradients, ...divergence])
    })
    scatter(rates.map((rate) => (factor ? simd.mul(factor, rate) : rate)))
  }

  const metricAt = (data: Expression, offset: number): Point['metric'] =>
    axes.map((i) => axes.map((n) => (present(i, n) ? load(data, offset + (i * dimension + n) * VECTOR) : undefined)))

  /** Each turn of the loop takes a whole line, which spreads its own cost. */
  function eachPoint(body: (point: Point) => void): void {
    const [nodes, scratch, data] = [batch.nodes, batch.scratch, batch.data].map((start) => code.integer(start))
    const weights = code.integer(int(basis.weights))
    const inRegisters = shape === 'rectangular' && metricAt(data, 0).map((row) => row.map((m) => m && code.let(m)))
    code.repeat(points / size, () => {
      for (const k of range(size)) {
        body({
          gather: () => layout.gather(code, nodes, k * listBytes, rows.length),
          scatter: (rates) => layout.scatter(code, nodes, k * listBytes, rates),
          get: (offset) => code.let(load(scratch, k * pointBytes + offset)),
          put: (offset, value) => code.emit(store(scratch, k * pointBytes + offset, value)),
          metric: inRegisters || metricAt(data, curved ? k * metricBytes : 0),
          weight: () => (curved ? undefined : code.let(load(weights, k * VECTOR))),
        })
      }
      code.advance(nodes, size * listBytes)
      code.advance(scratch, size * pointBytes)
      code.advance(curved ? data : weights, size * (curved ? metricBytes : VECTOR))
    })
  }

  /**
   * Brings a batch's metrics and records into the cache. Bare loads keep far more of them on their way at once than
   * loads among arithmetic do. WebAssembly has no prefetch, but a load may trap, so it is kept though nothing uses it.
   */
  function prefetch(): void {
    const [nodes, data] = [batch.nodes, batch.data].map((start) => code.integer(start))
    const touch = (address: Expression, offset?: number): void => code.emit(`(drop ${loadInt(address, offset)})`)
    code.repeat(points / size, () => {
      for (let at = 0; at < size * metricBytes; at += CACHE_LINE) touch(data, at)
      for (const entry of range(size * simd.lanes)) touch(loadInt(nodes, 4 * entry))
      code.advance(data, size * metricBytes)
      code.advance(nodes, size * listBytes)
    })
  }

  code.repeat(batch.count, () => {
    if (curved) prefetch()
    eachPoint(gatherFluxes)
    axes.forEach(differentiate)
    eachPoint(scatterRates)
    code.advance(batch.nodes, points * listBytes)
    code.advance(batch.data, (curved ? points : 1) * metricBytes)
  })
}

/**
 * The volume terms, for batches of cells with one cell a lane. With Ã_i = w Σ Ja^i_n A_n, the mass-weighted rates are
 *
 *   adjoint    efforts: Σ D_iᵀ(Ã_i U)        flows: −Σ Ã_i D_i U
 *   two-point  ½ Σ (D_iᵀ(Ã_i U) − Ã_i D_i U)
 *
 * In a solid the efforts and the flows change places. The second form is the paper's directly stable form, which its two-point form equals under the metric identities.
 * `nodes` is [batch][point][lane]. `data` is w Ja as [batch][point][i][n][lane] on curved cells, and otherwise Ja as
 * [batch][i][n][lane].
 */
export function volumeKernel(spec: KernelSpec, basis: Basis, equation: Equation, shape: CellShape): Kernel {
  return kernel(`${equation.name}.${shape}`, (code, batch) => writeVolume(code, batch, spec, basis, equation, shape))
}
