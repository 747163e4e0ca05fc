import type { Basis } from '../derivative'
import { kernel, STAGE, type Kernel, type KernelArguments, type KernelSpec } from '../layout'
import { load, store, VECTOR, ZERO } from '../simd'
import { inDouble } from '../update'
import { loadInt, range, type Code, type Expression } from '../wat'
import { Batch, COEFFICIENT, TILE, tileValues, type InnerPoint, type OuterPoint, type Point } from './batch'

/** Byte offsets in a task's header: its energy as two doubles, and the flushes of p and φ as whole vectors. */
export const HEADER = { energy: 0, flush: VECTOR, end: 3 * VECTOR } as const

function writeStage(code: Code, { header, stage }: KernelArguments, batch: Batch, relaxations: number): void {
  const { simd } = batch
  const { add, sub, mul } = simd
  const coefficient = (index: number): Expression => code.let(batch.coefficient(index))

  function finishBatch(last: boolean): void {
    const [weight, keep] = [STAGE.weight, STAGE.keep].map((at) => code.let(simd.splat(stage, at)))
    const [stiffness, mass] = [COEFFICIENT.stiffness, COEFFICIENT.mass].map(coefficient)
    const [toPressure, toPotential] = [COEFFICIENT.pressure, COEFFICIENT.potential].map((index) =>
      code.let(mul(weight, batch.coefficient(index))),
    )

    function scatter(point: OuterPoint): void {
      const own = point.weight()
      point.scatter([mul(mul(own, stiffness), point.laplacian()), mul(mul(own, mass), point.keptPressure())])
    }

    /** As the records' update does it. */
    function update({ get, put, laplacian }: InnerPoint): void {
      /** Adds a rate to a register, and scales that for the next stage. */
      const summed = (index: number, rate: Expression): Expression => {
        const register = code.let(add(get(tileValues(relaxations) + index), rate))
        put(tileValues(relaxations) + index, mul(keep, register))
        return register
      }
      const advance = (index: number, value: Expression, change: Expression): void => {
        const flush = last && code.let(load(header, HEADER.flush + (index === TILE.potential ? VECTOR : 0)))
        put(index, flush ? sub(add(add(value, change), flush), flush) : add(value, change))
      }
      const pressure = get(TILE.pressure)
      advance(TILE.potential, get(TILE.potential), code.let(mul(toPotential, summed(TILE.potential, pressure))))
      let change = code.let(mul(toPressure, summed(TILE.pressure, laplacian())))
      for (const k of range(relaxations)) {
        const [strength, rate] = [0, 1].map((row) => coefficient(COEFFICIENT.relaxations + 2 * k + row))
        const memory = get(TILE.relaxations + k)
        const weighted = code.let(mul(weight, summed(TILE.relaxations + k, memory)))
        change = code.let(sub(change, weighted))
        advance(TILE.relaxations + k, memory, sub(mul(strength, change), mul(rate, weighted)))
      }
      advance(TILE.pressure, pressure, change)
    }
    batch.eachPoint(scatter, update)
  }

  batch.each(() =>
    code.if(
      loadInt(stage, STAGE.last),
      () => finishBatch(true),
      () => finishBatch(false),
    ),
  )
}

/**
 * A stage on batches of bricks. The mass-weighted rates are ∫ ∇φ·∇ℓ for p and −∫ p ℓ for φ, and go to the registers
 * of the outer nodes. The inner nodes are the batch's own, so they are updated at once, in whole vectors.
 */
export function potentialKernel(spec: KernelSpec, basis: Basis, relaxations: number): Kernel {
  return kernel(`potential${relaxations ? `+relaxation${relaxations}` : ''}`, (code, parameters) =>
    writeStage(code, parameters, new Batch(code, parameters, spec, basis, relaxations), relaxations),
  )
}

function writeEnergy(code: Code, { header }: KernelArguments, batch: Batch, relaxations: number): void {
  const { simd } = batch
  /** A sum for each pair of lanes, in doubles. */
  const newSums = (): Expression[] => range(simd.lanes / 2).map(() => code.let(ZERO))
  const pairsOf = (vector: Expression): Expression[] => inDouble(code, simd, [code.let(vector)])
  const addProducts = (sums: Expression[], a: Expression[], b: Expression[]): void =>
    sums.forEach((sum, k) => code.set(sum, `(f64x2.add ${sum} (f64x2.mul ${a[k]} ${b[k]}))`))

  /** Those of the outer nodes are summed by their update. */
  function springsOf({ get }: InnerPoint): Expression[] {
    const values = [TILE.pressure, ...range(relaxations).map((k) => TILE.relaxations + k)].map(get)
    const first = COEFFICIENT.relaxations + 2 * relaxations
    return range(relaxations).map((j) => {
      const row = values.map((_, k) => batch.coefficient(first + j * values.length + k))
      return code.let(simd.dot(row, values))
    })
  }

  const total = newSums()
  batch.each(() => {
    const [squares, slopes] = [newSums(), newSums()]
    // A constant adds nothing to ∫ |∇φ|² but rounding, and it grows in a closed room.
    const first = code.let(batch.firstPotential())
    const visit = (point: Point, pressures: Expression[]): void => {
      const weight = point.weight()
      for (const own of pressures) addProducts(squares, pairsOf(simd.mul(weight, own)), pairsOf(own))
      addProducts(slopes, pairsOf(simd.mul(weight, point.laplacian())), pairsOf(simd.sub(point.potential(), first)))
    }
    batch.eachPoint(
      (point) => visit(point, [code.let(point.keptPressure())]),
      (point) => visit(point, [point.get(TILE.pressure), ...springsOf(point)]),
    )
    addProducts(total, pairsOf(batch.coefficient(COEFFICIENT.compliance)), squares)
    addProducts(total, pairsOf(batch.coefficient(COEFFICIENT.inertia)), slopes)
  })
  code.emit(
    store(
      header,
      HEADER.energy,
      total.reduce((sum, pair) => `(f64x2.add ${sum} ${pair})`),
    ),
  )
}

/** Sums ∫ p²/κ + ρ|∇φ|² into the header. That needs the Laplacian of the state after a step, so no stage can do it. */
export function potentialEnergyKernel(spec: KernelSpec, basis: Basis, relaxations: number): Kernel {
  return kernel(`potentialEnergy${relaxations || ''}`, (code, parameters) =>
    writeEnergy(code, parameters, new Batch(code, parameters, spec, basis, relaxations), relaxations),
  )
}
