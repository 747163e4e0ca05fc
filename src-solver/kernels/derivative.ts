import { sum } from 'd3-array'
import { memoised } from '../memoised'
import { lobatto } from '../spectral/lobatto'
import { outerProduct } from '../spectral/tensor'
import type { Arena } from './arena'
import { CONTROL, type KernelSpec } from './layout'
import { load, store, VECTOR, ZERO, type Simd } from './simd'
import { int, range, type Code, type Expression } from './wat'

/** Where the values of one line of points come from and go to. */
export interface Line {
  read(n: number): Expression
  /** Called once for each point, after all are read. */
  write(n: number, value: Expression): void
  /** Room for a vector at each point, which a long line overwrites after it has read that point. */
  spare: { address: Expression; offsets: number[] }
}

/** Writes output_i = Σ_n A[i][n] input_n. */
export type LineProduct = (code: Code, line: Line) => void

/** A line whose values lie at these offsets from an address. The output may overwrite the input. */
export const lineAt = (code: Code, address: Expression, input: number[], output: number[]): Line => ({
  read: (n) => load(address, input[n]),
  write: (n, value) => code.emit(store(address, output[n], value)),
  spare: { address, offsets: output },
})

/** Stores constants, each splatted over a whole vector, and returns the address of the first. */
type Table = (values: ArrayLike<number>) => number

/** What the volume kernels need of the Lobatto basis. In the two-point form each product is halved. */
export interface Basis {
  /** −D */
  minusDerivative: LineProduct
  /** Dᵀ */
  transposedDerivative: LineProduct
  /** W⁻¹ Dᵀ W. With constant metrics the weights can be applied once, at the end. */
  weightedTranspose: LineProduct
  /** W⁻¹ Dᵀ W D, which is minus the second derivative in weak form. */
  stiffness: LineProduct
  /** The address of a cell's quadrature weights. */
  weights: number
}

/** A line and a row of its matrix must fit in the 15 vector registers of x64, or they spill. */
const LONGEST_IN_REGISTERS = 9

/**
 * For a matrix of `size` rows that is odd under reversal of both indices, as the derivative and its transpose are.
 * Acting on the even and the odd part of a line apart halves the multiplications.
 */
function lineProduct(
  simd: Simd,
  table: Table,
  [size, columns]: [number, number],
  entry: (i: number, n: number) => number,
): LineProduct {
  const [half, pairs] = [size >> 1, columns >> 1]
  const mirror = (n: number): number => columns - 1 - n
  const row = (values: number[]): Expression[] => {
    const address = table(values)
    return values.map((_, n) => load(int(0), address + n * VECTOR))
  }
  const evenRows = range(half).map((i) =>
    row(range(columns - pairs).map((n) => (n === pairs ? entry(i, n) : (entry(i, n) + entry(i, mirror(n))) / 2))),
  )
  const oddRows = range(size - half).map((i) => row(range(pairs).map((n) => (entry(i, n) - entry(i, mirror(n))) / 2)))

  return (code, { read, write, spare }) => {
    const isLong = size > LONGEST_IN_REGISTERS
    /** Holds a value in the spare room, if the registers cannot. */
    const park = (n: number, value: Expression): (() => Expression) => {
      if (!isLong) return () => value
      code.emit(store(spare.address, spare.offsets[n], value))
      return () => code.let(load(spare.address, spare.offsets[n]))
    }
    const even: Expression[] = []
    const parkedOdd = range(pairs).map((n) => {
      const [low, high] = [code.let(read(n)), code.let(read(mirror(n)))]
      even.push(code.let(simd.add(low, high)))
      return park(size - 1 - n, code.let(simd.sub(low, high)))
    })
    if (columns % 2) even.push(code.let(read(pairs)))
    const fromEven = range(half).map((i) => park(i, simd.dot(evenRows[i], even)))
    const odd = parkedOdd.map((take) => take())
    for (const i of range(half)) {
      const [evenSum, oddSum] = [code.let(fromEven[i]()), code.let(pairs ? simd.dot(oddRows[i], odd) : ZERO)]
      write(i, simd.add(oddSum, evenSum))
      write(size - 1 - i, simd.sub(oddSum, evenSum))
    }
    if (size % 2) write(half, code.let(simd.dot(oddRows[half], odd)))
  }
}

/**
 * A matrix whose rows sum to zero, applied to the differences between neighbours. Those are nearly exact, and smallest
 * where its entries are greatest, so a second derivative loses far less to rounding, and a constant gives exactly zero.
 */
function onDifferences(simd: Simd, table: Table, size: number, entry: (i: number, n: number) => number): LineProduct {
  const beyond = (i: number, gap: number): number => sum(range(size).slice(gap + 1), (n) => entry(i, n))
  const product = lineProduct(simd, table, [size, size - 1], beyond)
  return (code, line) => {
    const value = memoised((n: number) => code.let(line.read(n)))
    product(code, { ...line, read: (gap) => simd.sub(value(gap + 1), value(gap)) })
  }
}

/** Takes the start of an empty arena: the control words, and then constants that the kernels read by address. */
export function writeBasis({ dimension, degree, form }: KernelSpec, arena: Arena): Basis {
  const { simd } = arena
  const { size, derivative, weights } = lobatto(degree)
  const constants: number[] = []
  const table: Table = (values) => CONTROL.end + VECTOR * (constants.push(...Array.from(values)) - values.length)
  const product = (entry: (i: number, n: number) => number): LineProduct => lineProduct(simd, table, [size, size], entry)
  const share = form === 'adjoint' ? 1 : 0.5
  const stiffness = (i: number, n: number): number =>
    sum(weights, (weight, k) => weight * derivative[k * size + i] * derivative[k * size + n]) /
    weights[i]
  const basis = {
    minusDerivative: product((i, n) => -share * derivative[i * size + n]),
    transposedDerivative: product((i, n) => share * derivative[n * size + i]),
    weightedTranspose: product((i, n) => (share * derivative[n * size + i] * weights[n]) / weights[i]),
    stiffness: onDifferences(simd, table, size, stiffness),
    weights: table(outerProduct(range(dimension).map(() => weights))),
  }
  arena.allocate(CONTROL.end + VECTOR * constants.length)
  const splatted = arena.realsAt(CONTROL.end, constants.length * simd.lanes)
  constants.forEach((value, k) => splatted.fill(value, k * simd.lanes, (k + 1) * simd.lanes))
  return basis
}
