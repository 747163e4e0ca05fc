import { kernel, STAGE, type KernelArguments, type KernelName } from './layout'
import { load, store, VECTOR, ZERO, type Simd } from './simd'
import { loadInt, plus, range, type Code, type Expression } from './wat'

/** Adds rates · amplitude to registers. `nodes` pairs a node's address with its amplitude's offset in the stage. */
export function forcingKernel(simd: Simd): Code {
  return kernel('forcing', (code, { count, nodes, data, stage }) => {
    code.repeat(count, () => {
      const node = code.integer(loadInt(nodes))
      const amplitude = code.let(simd.splat(plus(stage, loadInt(nodes, 4)), 0))
      simd.loadParts(code, data, 0).forEach((rate, part) => {
        const at = simd.registerOffset + part * VECTOR
        code.emit(store(node, at, simd.add(load(node, at), simd.mul(rate, amplitude))))
      })
      code.advance(nodes, 8)
      code.advance(data, simd.parts * VECTOR)
    })
  })
}

/** Byte offsets in the header of a run of nodes. `material` is (κ, 1/ρ, 1/ρ, 1/ρ); `energy` is two doubles. */
export const GROUP = { energy: 0, material: 2 * VECTOR, end: 4 * VECTOR } as const

/** A node's values as pairs of doubles: squares would leave the range of single precision. */
function inDouble(code: Code, simd: Simd, parts: Expression[]): Expression[] {
  if (simd.parts === 2) return parts
  return [parts[0], simd.shuffle([2, 3, 2, 3], parts[0])].map((pair) => code.let(`(f64x2.promote_low_f32x4 ${pair})`))
}

/** (p, e (e·u)) for `values` (p, u) and `axis` (anything, e). */
function project(code: Code, simd: Simd, axis: Expression[], values: Expression[]): Expression[] {
  const withFirst = (first: Expression, rest: Expression): Expression =>
    simd.shuffle(
      range(simd.lanes).map((lane) => (lane ? simd.lanes + lane : 0)),
      first,
      rest,
    )
  const products = axis.map((e, part) => simd.mul(e, values[part]))
  let along = code.let(simd.sum([withFirst(ZERO, products[0]), ...products.slice(1)]))
  for (let flip = 1; flip < simd.lanes; flip *= 2) {
    along = code.let(
      simd.add(
        along,
        simd.shuffle(
          range(simd.lanes).map((lane) => lane ^ flip),
          along,
        ),
      ),
    )
  }
  return axis.map((e, part) => code.let(part ? simd.mul(e, along) : withFirst(values[0], simd.mul(e, along))))
}

/** A stretch's record: its memory ψ, that memory's register Ψ, and (d, e), four values each. */
export const STRETCH_VALUES = 12

/**
 * Ends a stage on consecutive nodes: U += b Δt K / mass, then K ← a K for the next stage. `data` holds each node's
 * inverse volume. The last stage also sums mass × U² into the header.
 *
 * In the layer the rate x passes through the node's stretches, which lie at `extra`. The stretch s = 1 + d/(α − iω)
 * along e divides the rates of p and e·u and multiplies the others. With P the projection on the former, it gives
 * x + (1 − 2P)ψ, where ψ′ = d (x − Pψ) − αψ. All is linear, so the same holds between the registers.
 */
export function updateKernel(simd: Simd, name: KernelName, stretches: number): Code {
  const { add, sub, mul } = simd
  return kernel(name, (code, { count, nodes, data, extra, header, stage }: KernelArguments) => {
    const [weight, keep, shift] = [STAGE.weight, STAGE.keep, STAGE.shift].map((at) => code.let(simd.splat(stage, at)))
    const material = simd.loadParts(code, header, GROUP.material)
    const flush = simd.loadParts(code, stage, STAGE.flush)

    const step = (
      address: Expression,
      part: number,
      value: Expression,
      rate: Expression,
      register: Expression,
    ): Expression => {
      const next = code.let(sub(add(add(value, mul(weight, rate)), flush[part]), flush[part]))
      code.emit(store(address, part * VECTOR, next))
      code.emit(store(address, simd.registerOffset + part * VECTOR, mul(keep, register)))
      return next
    }

    const stretch = (rates: Expression[]): Expression[] => {
      const record = code.integer(extra)
      code.advance(extra, STRETCH_VALUES * simd.bytes)
      const memory = simd.loadParts(code, record, 0)
      const register = simd
        .loadParts(code, record, simd.registerOffset)
        .map((old, part) => code.let(add(old, memory[part])))
      const divided = project(code, simd, simd.loadParts(code, record, simd.nodeBytes), register)
      const damping = code.let(simd.splat(record, simd.nodeBytes))
      return rates.map((rate, part) => {
        const passed = code.let(sub(rate, divided[part]))
        step(record, part, memory[part], sub(mul(damping, passed), mul(shift, register[part])), register[part])
        return code.let(add(passed, sub(register[part], divided[part])))
      })
    }

    const eachNode = (observe?: (state: Expression[], inverseMass: Expression[]) => void): void =>
      code.repeat(count, () => {
        const inverseVolume = code.let(simd.splat(data, 0))
        const inverseMass = material.map((part) => code.let(mul(part, inverseVolume)))
        const register = simd.loadParts(code, nodes, simd.registerOffset)
        let rates = register.map((value, part) => code.let(mul(inverseMass[part], value)))
        for (let k = 0; k < stretches; k++) rates = stretch(rates)
        const state = rates.map((rate, part) => step(nodes, part, load(nodes, part * VECTOR), rate, register[part]))
        observe?.(state, inverseMass)
        code.advance(nodes, simd.nodeBytes)
        code.advance(data, simd.bytes)
      })

    const eachNodeWithEnergy = (): void => {
      const energy = code.let(ZERO)
      eachNode((state, inverseMass) => {
        const divisors = inDouble(code, simd, inverseMass)
        inDouble(code, simd, state).forEach((pair, k) => {
          code.set(energy, `(f64x2.add ${energy} (f64x2.div (f64x2.mul ${pair} ${pair}) ${divisors[k]}))`)
        })
      })
      code.emit(store(header, GROUP.energy, energy))
    }
    code.if(loadInt(stage, STAGE.last), eachNodeWithEnergy, eachNode)
  })
}
