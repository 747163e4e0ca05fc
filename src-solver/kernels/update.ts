import { kernel, STAGE, type KernelArguments, type KernelName } from './layout'
import { load, store, VECTOR, ZERO, type Simd } from './simd'
import { int, loadInt, plus, range, type Code, type Expression } from './wat'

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

    /** Advances the record at `address` + `offset`, and scales its register for the next stage. */
    const step = (
      address: Expression,
      offset: number,
      changes: Expression[],
      register: Expression[],
      last: boolean,
    ): Expression[] =>
      changes.map((change, part) => {
        const at = offset + part * VECTOR
        const sum = add(load(address, at), change)
        const next = code.let(last ? sub(add(sum, flush[part]), flush[part]) : sum)
        code.emit(store(address, at, next))
        code.emit(store(address, simd.registerOffset + at, mul(keep, register[part])))
        return next
      })

    /** Works on changes, which are rates times b Δt. */
    const stretch = (changes: Expression[], last: boolean): Expression[] => {
      const record = code.integer(extra)
      code.advance(extra, STRETCH_VALUES * simd.bytes)
      const memory = simd.loadParts(code, record, 0)
      const register = simd
        .loadParts(code, record, simd.registerOffset)
        .map((old, part) => code.let(add(old, memory[part])))
      const weighted = register.map((value) => code.let(mul(weight, value)))
      const divided = project(code, simd, simd.loadParts(code, record, simd.nodeBytes), weighted)
      const damping = code.let(simd.splat(record, simd.nodeBytes))
      const passed = changes.map((change, part) => code.let(sub(change, divided[part])))
      step(
        record,
        0,
        passed.map((value, part) => sub(mul(damping, value), mul(shift, weighted[part]))),
        register,
        last,
      )
      return passed.map((value, part) => code.let(add(value, sub(weighted[part], divided[part]))))
    }

    const weightedMaterial = material.map((part) => code.let(mul(weight, part)))
    const updateNode = (index: number, energy?: Expression): void => {
      const inverseVolume = code.let(simd.splat(data, index * simd.bytes))
      const register = simd.loadParts(code, nodes, index * simd.nodeBytes + simd.registerOffset)
      let changes = register.map((value, part) => code.let(mul(mul(weightedMaterial[part], inverseVolume), value)))
      for (let k = 0; k < stretches; k++) changes = stretch(changes, energy !== undefined)
      const state = step(nodes, index * simd.nodeBytes, changes, register, energy !== undefined)
      if (energy) {
        const inverseMass = inDouble(
          code,
          simd,
          material.map((part) => code.let(mul(part, inverseVolume))),
        )
        inDouble(code, simd, state).forEach((pair, k) => {
          code.set(energy, `(f64x2.add ${energy} (f64x2.div (f64x2.mul ${pair} ${pair}) ${inverseMass[k]}))`)
        })
      }
    }

    const updateAll = (atOnce: number, energy?: Expression): void => {
      const enough = `(i32.lt_u ${int(atOnce - 1)} ${count})`
      code.while(enough, () => {
        for (const index of range(atOnce)) updateNode(index, energy)
        code.advance(nodes, atOnce * simd.nodeBytes)
        code.advance(data, atOnce * simd.bytes)
        code.advance(count, -atOnce)
      })
    }
    const lastStage = (): void => {
      const energy = code.let(ZERO)
      updateAll(1, energy)
      code.emit(store(header, GROUP.energy, energy))
    }
    code.if(loadInt(stage, STAGE.last), lastStage, () =>
      (stretches ? [1] : [8, 1]).forEach((atOnce) => updateAll(atOnce)),
    )
  })
}
