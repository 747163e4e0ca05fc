import type { Method } from '../case/schema'
import { boundingBox } from '../mesh/mesh'
import type { Discretisation } from '../scheme/discretise'
import { VARIABLES, type Forcing } from '../scheme/forcing'
import { impedanceOf } from '../scheme/problem'
import { TABLEAUS, type Tableau } from '../scheme/tableau'
import { Arena, type Reals } from './arena'
import { planBlocks } from './blocks'
import { BLOCK, CONTROL, STAGE, TASK_WORDS, type KernelSpec } from './layout'
import { kernelModule, kernelName, type KernelModule } from './module'
import { packCells, packFaces, type Packing } from './pack-elements'
import { packForcings, packMasses, packNodes, sumEnergies, type Channel, type NodeStore } from './pack-nodes'
import { Simd } from './simd'
import { Threads } from './threads'
import { scratchBytes } from './volume'

export interface SolverOptions extends Partial<Pick<Method, 'form' | 'precision' | 'integrator'>> {
  threads?: number
  forcings?: Forcing[]
  /** The size of the pressures to come, within a few orders. Far smaller values are rounded to zero. */
  pressureScale?: number
}

const NEGLIGIBLE = { single: 1e-12, double: 1e-100 }

function unitScale({ mesh }: Discretisation): number {
  const { min, max } = boundingBox(mesh.coordinates, mesh.dimension)
  const cellSize = Math.hypot(...max.map((upper, axis) => upper - min[axis])) / mesh.cellCount ** (1 / mesh.dimension)
  return 2 ** -Math.round((mesh.dimension - 1) * Math.log2(cellSize))
}

/** A discretisation on the generated kernels, with its state. It starts at rest. */
export class Solver {
  readonly tableau: Tableau
  readonly kernel: string
  readonly threadCount: number
  /** All of the solver's memory. A node's p and u begin at `indexOf(node)`. */
  readonly values: Reals
  /** [cell] a rough measure of the fastest rate in the cell, in 1/s. */
  readonly stiffness: Float64Array
  /** Wall time spent in the kernels. */
  kernelSeconds = 0
  /** ∫ ‖forcing‖ dt in the energy norm. A stable run from rest keeps √(2 × energy) below about this. */
  driveIntegral = 0
  private readonly simd: Simd
  private readonly store: NodeStore
  private readonly scale: number
  private readonly channels: Channel[]
  private readonly stages: Reals[]
  private readonly blockRecords: Uint32Array
  private readonly threads: Threads

  static async create(discretisation: Discretisation, options: SolverOptions = {}): Promise<Solver> {
    const { form = 'adjoint', precision = 'double' } = options
    const spec = { dimension: discretisation.mesh.dimension, degree: discretisation.degree, form, precision }
    const solver = new Solver(discretisation, spec, await kernelModule(spec), options)
    await solver.threads.ready
    return solver
  }

  private constructor(
    readonly discretisation: Discretisation,
    spec: KernelSpec,
    { module, constants }: KernelModule,
    { integrator = 'rk4', threads = 1, forcings = [], pressureScale = 1 }: SolverOptions,
  ) {
    const simd = (this.simd = new Simd(spec.precision))
    this.tableau = TABLEAUS[integrator]
    const arena = new Arena(simd)
    arena.allocate(constants.end)
    const splatted = arena.realsAt(CONTROL.end, constants.values.length * simd.lanes)
    constants.values.forEach((value, k) => splatted.fill(value, k * simd.lanes, (k + 1) * simd.lanes))

    const plan = planBlocks(discretisation)
    this.store = packNodes(discretisation, arena, plan)
    this.scale = unitScale(discretisation)
    this.stiffness = new Float64Array(discretisation.mesh.cellCount)
    const volumes = new Float64Array(discretisation.nodeCount)
    const { addresses } = this.store
    const packing: Packing = {
      discretisation,
      spec,
      arena,
      addresses,
      volumes,
      scale: this.scale,
      stiffness: this.stiffness,
    }
    const operatorTasks = plan.blocks.map(({ cells, walls, faces }) => [
      ...packCells(packing, cells),
      ...packFaces(packing, 'wall', walls),
      ...packFaces(packing, 'face', faces),
    ])
    packMasses(packing, this.store)
    const forcing = packForcings(packing, this.store, plan, forcings)
    this.channels = forcing.channels

    const records = (this.blockRecords = arena.words((plan.blocks.length * BLOCK.end) / 4))
    plan.blocks.forEach((block, index) => {
      const tasks = [...operatorTasks[index], ...forcing.tasks[index], ...this.store.updateTasks[index]]
      const waits = block.waits.map((other) => records.byteOffset + other * BLOCK.end)
      const fields = [tasks.length / TASK_WORDS, arena.putWords(tasks), waits.length, arena.putWords(waits)]
      records.set(fields, (index * BLOCK.end + BLOCK.taskCount) / 4)
    })

    const floor = NEGLIGIBLE[spec.precision] * pressureScale
    const velocityFloor =
      floor / discretisation.cellFluid.reduce((most, fluid) => Math.max(most, impedanceOf(fluid)), 0)
    this.stages = this.tableau.a.map((_, stage, a) => {
      const record = arena.reals(STAGE.end / simd.bytes + this.channels.length)
      record[STAGE.keep / simd.bytes] = a[(stage + 1) % a.length]
      record[STAGE.shift / simd.bytes] = discretisation.layer?.shift ?? 0
      record.set([floor, velocityFloor, velocityFloor, velocityFloor], STAGE.flush / simd.bytes)
      new Int32Array(record.buffer, record.byteOffset + STAGE.last, 1)[0] = stage === a.length - 1 ? 1 : 0
      return record
    })

    this.kernel = kernelName(spec)
    this.threadCount = threads
    this.threads = new Threads(module, arena, threads, scratchBytes(spec))
    this.threads.set('blockCount', plan.blocks.length)
    this.threads.set('blocks', records.byteOffset)
    this.threads.set('stages', this.stages[0].byteOffset)
    this.threads.set('stageBytes', this.stages[1].byteOffset - this.stages[0].byteOffset)
    this.values = arena.realsAt(0, arena.used / simd.bytes)
  }

  indexOf(node: number): number {
    return this.store.addresses[node] / this.simd.bytes
  }

  /** One step from `time`. With `time` undefined, nothing drives the field. */
  step(time: number | undefined, timeStep: number): void {
    const { channels, blockRecords } = this
    const first = STAGE.end / this.simd.bytes
    this.stages.forEach((record, stage) => {
      record[STAGE.weight] = this.tableau.b[stage] * timeStep
      if (time === undefined) return record.fill(0, first)
      const now = time + this.tableau.c[stage] * timeStep
      let square = 0
      for (let k = 0; k < channels.length; k++) {
        const amplitude = channels[k].signal.value(now - channels[k].delay)
        record[first + k] = amplitude
        square += channels[k].weight * amplitude * amplitude
      }
      this.driveIntegral += (Math.sqrt(square) * timeStep) / this.stages.length
    })
    const start = performance.now()
    for (let at = BLOCK.stagesDone; at < blockRecords.length; at += BLOCK.end / 4) blockRecords[at] = 0
    this.threads.sweep((this.stages.length * blockRecords.byteLength) / BLOCK.end)
    this.kernelSeconds += (performance.now() - start) / 1000
  }

  /** ½ ∫ p²/κ + ρ|u|² after the last step: in the user's cells, and with the layer. */
  energy(): { inside: number; all: number } {
    const { inside, all } = sumEnergies(this.store)
    return { inside: inside / (2 * this.scale), all: all / (2 * this.scale) }
  }

  /** The weight of a node's variable in the energy: Σ w J over κ for p, and times ρ for u. */
  mass(node: number, variable: number): number {
    return 1 / (this.scale * this.store.inverseMasses[this.store.slot(node) + Math.min(variable, 1)])
  }

  /** The index in `values` of each group of four that makes up the state: the nodes, then the layer's memory. */
  eachRecord(visit: (index: number, record: number) => void): void {
    const { addresses, stretchAddresses } = this.store
    const { bytes } = this.simd
    for (let node = 0; node < addresses.length; node++) visit(addresses[node] / bytes, node)
    stretchAddresses.forEach((address, k) => visit(address / bytes, addresses.length + k))
  }

  /** A copy of [node][p, u_x, u_y, u_z], followed by the layer's memory. It does not depend on the layout. */
  getState(): Float64Array {
    const state = new Float64Array(VARIABLES * (this.store.addresses.length + this.store.stretchAddresses.length))
    this.eachRecord((index, record) => {
      for (let v = 0; v < VARIABLES; v++) state[VARIABLES * record + v] = this.values[index + v]
    })
    return state
  }

  /** What `state` leaves out at its end is set to zero. */
  setState(state: ArrayLike<number>): void {
    this.eachRecord((index, record) => {
      const given = VARIABLES * record < state.length
      for (let v = 0; v < VARIABLES; v++) {
        this.values[index + v] = given ? state[VARIABLES * record + v] : 0
        this.values[index + VARIABLES + v] = 0
      }
    })
  }

  /** Ends the threads. The state stays readable. */
  close(): Promise<void> {
    return this.threads.close()
  }
}
