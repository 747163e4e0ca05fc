import type { Worker } from 'node:worker_threads'
import { range, sum } from 'd3-array'
import type { Method } from '../case/schema'
import { boundingBox } from '../mesh/mesh'
import { sumOver, type Ranks } from '../ranks'
import type { Discretisation, Quadrature } from '../scheme/discretise'
import type { Forcing } from '../scheme/forcing'
import { steppedDrive } from '../scheme/stepped-drive'
import { TABLEAUS, type Tableau } from '../scheme/tableau'
import type { SpreadArray } from '../spread'
import { cellWork } from './cell-rates'
import { undivided, type DecomposeOptions, type Decomposition } from './decompose'
import { Exchange } from './exchange'
import type { NodalField } from './field'
import { BETWEEN_STEPS } from './halo'
import type { KernelSpec } from './layout'
import { countLevels, type Levels } from './levels'
import { kernelName } from './module'
import type { Cargo } from './pack-halo'
import type { LevelPlan } from './plan'
import { stateOf } from './state'
import { Subdomain } from './subdomain'
import { substepsIn, type LevelLimit } from './substeps'
import { Threads, withWorkers } from './threads'
import type { Scales } from './update-header'

interface KernelOptions extends Partial<Pick<Method, 'form' | 'precision' | 'integrator'>> {
  threads?: number
  /** The size of the pressures to come, within a few orders. Far smaller values are rounded to zero. */
  pressureScale?: number
  /** Otherwise each stage sees the exact forcings at its time. */
  steppedDrives?: boolean
}

export interface SolverOptions extends KernelOptions, Pick<DecomposeOptions, 'localSteps' | 'levels'> {
  forcings?: Forcing[]
}

const NEGLIGIBLE = { single: 1e-12, double: 1e-100 }

function scalesOf({ mesh, materials }: Quadrature, { precision }: KernelSpec, pressureScale: number): Scales {
  const { min, max } = boundingBox(mesh.coordinates, mesh.dimension)
  const cellSize = Math.hypot(...max.map((upper, axis) => upper - min[axis])) / mesh.cellCount ** (1 / mesh.dimension)
  const leastEffort = NEGLIGIBLE[precision] * pressureScale
  const leastFlow = leastEffort / materials.reduce((most, { impedances }) => Math.max(most, impedances[0]), 0)
  return {
    // A power of two, which keeps any unit of length within single precision's range.
    mass: 2 ** -Math.round((mesh.dimension - 1) * Math.log2(cellSize)),
    leastEffort,
    leastFlow,
    leastPotential: leastFlow * cellSize,
  }
}

function limitsOf({ quadrature: { mesh }, levels }: Decomposition): LevelLimit[] {
  const limits = range(countLevels(levels)).map(() => ({ timeStep: Infinity, cells: 0, work: 0 }))
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let level = levels?.[cell] ?? 0; level >= 0; level--) {
      limits[level].cells++
      limits[level].work += cellWork(mesh, cell)
    }
  }
  return limits
}

/** A problem on the generated kernels, with its state. It starts at rest. All ranks must make the same calls. */
export class Solver {
  readonly discretisation: Quadrature
  readonly ranks: Ranks
  /** This rank's. */
  readonly subdomains: Subdomain[]
  /** Of the whole mesh. */
  readonly nodeCount: number
  /** Absent if all cells step together. */
  readonly cellLevels?: Levels
  /** [level] Each takes as many substeps as keep it under its limit, which `findStableStep` sets. */
  readonly levels: LevelLimit[]
  readonly tableau: Tableau
  readonly kernel: string
  readonly threadCount: number
  /** [cell] a rough measure of the fastest rate in the cell, in 1/s. */
  readonly cellRates: Float64Array
  /** Wall time spent in the kernels, and in waiting for other subdomains. */
  kernelSeconds = 0
  /** ∫ ‖forcing‖ dt in the energy norm. A stable run from rest keeps √(2 × energy) below about this. */
  driveIntegral = 0
  /** Absent if the mesh is undivided. */
  private readonly exchanges?: Record<Cargo, Exchange>
  private threads = new Threads([])

  /** The whole mesh in one arena. */
  static create(discretisation: Discretisation, options: SolverOptions = {}): Promise<Solver> {
    return Solver.over(undivided(discretisation, options), [options.forcings ?? []], options)
  }

  /** `forcings` are by local subdomain. */
  static over(decomposition: Decomposition, forcings: Forcing[][], options: KernelOptions = {}): Promise<Solver> {
    return withWorkers(options.threads ?? 1, async (workers) => {
      const solver = new Solver(decomposition, options)
      await solver.start(forcings, workers)
      return solver
    })
  }

  private constructor(
    readonly decomposition: Decomposition,
    options: KernelOptions,
  ) {
    const { form = 'adjoint', precision = 'double', integrator = 'rk4', pressureScale = 1, threads = 1 } = options
    const { quadrature, ranks, local, firstNodes } = decomposition
    const { mesh, degree } = quadrature
    // The problem says which cells have a potential, and the others take the adjoint form.
    const spec = { dimension: mesh.dimension, degree, form: form === 'potential' ? 'adjoint' : form, precision }
    this.discretisation = quadrature
    this.ranks = ranks
    this.nodeCount = firstNodes[mesh.cellCount]
    this.cellLevels = decomposition.levels
    this.levels = limitsOf(decomposition)
    this.kernel = kernelName({ ...spec, form })
    this.threadCount = threads
    const tableau = (this.tableau = TABLEAUS[integrator])
    const cellRates = (this.cellRates = new Float64Array(mesh.cellCount))
    const sampling = options.steppedDrives ? steppedDrive(tableau) : { times: tableau.c }
    const scales = scalesOf(quadrature, spec, pressureScale)
    const common = { decomposition, spec, tableau, sampling, cellRates, scales }
    this.subdomains = local.map((_, place) => new Subdomain(common, place))
    ranks.sum(cellRates)
    const exchangeOf = (cargo: Cargo): Exchange => new Exchange(decomposition, this.subdomains, cargo)
    this.exchanges = decomposition.halos && { values: exchangeOf('values'), sums: exchangeOf('sums') }
  }

  private async start(forcings: Forcing[][], workers: Worker[]): Promise<void> {
    const threads = new Threads(workers)
    this.subdomains.forEach((subdomain, place) => subdomain.start(forcings[place], threads))
    await (this.threads = threads).start()
  }

  /** Starts again from rest with other forcings, even if closed. The levels keep their limits. */
  async restart(forcings: Forcing[][]): Promise<void> {
    await this.close()
    this.clear()
    this.kernelSeconds = this.driveIntegral = 0
    await withWorkers(this.threadCount, (workers) => this.start(forcings, workers))
  }

  /** That of an undivided mesh. */
  get field(): NodalField {
    if (this.exchanges) throw new Error('a divided mesh has a field in each subdomain')
    return this.subdomains[0].field
  }

  /** Undefined for a cell of another rank. */
  subdomainOf(cell: number): Subdomain | undefined {
    return this.subdomains[this.decomposition.subdomainOf[cell] - this.subdomains[0].index]
  }

  /** The memory that the levels add on this rank. */
  get levelBytes(): number {
    return sum(this.subdomains, ({ packed }) => packed.levelBytes)
  }

  /**
   * One step from `time`. With `time` undefined, nothing drives the field. A level steps all finer cells with its own,
   * which keeps its own exact. The next level then takes those back, and repeats the step in parts.
   */
  step(time: number | undefined, timeStep: number, level: number = 0): void {
    this.stepLevel(time, timeStep, level)
    const start = performance.now()
    this.refreshHalos()
    this.run(level, 'energy')
    this.kernelSeconds += (performance.now() - start) / 1000
  }

  private stepLevel(time: number | undefined, timeStep: number, level: number): void {
    const { levels, subdomains } = this
    const finer = levels.findIndex((limit, other) => other > level && substepsIn(timeStep, limit.timeStep) > 1)
    const squares = new Float64Array(this.tableau.a.length)
    for (const { steppers } of subdomains) steppers[level].prepare(time, timeStep, squares)
    const start = performance.now()
    if (finer > 0) this.run(finer, 'save')
    this.runStages(level)
    if (finer > 0) this.run(finer, 'restore')
    this.kernelSeconds += (performance.now() - start) / 1000
    if (level === 0) {
      this.ranks.sum(squares)
      for (const square of squares) this.driveIntegral += (Math.sqrt(square) * timeStep) / squares.length
    }

    const substeps = finer > 0 ? substepsIn(timeStep, levels[finer].timeStep) : 0
    for (let substep = 0; substep < substeps; substep++) {
      for (const { steppers } of subdomains) steppers[finer].follow(substep, substeps)
      this.stepLevel(time === undefined ? time : time + (substep * timeStep) / substeps, timeStep / substeps, finer)
    }
  }

  private run(level: number, pass: keyof LevelPlan, stage?: number, count?: number): void {
    for (const { steppers } of this.subdomains) steppers[level].run(pass, stage, count)
  }

  private runStages(level: number): void {
    const stages = this.tableau.a.length
    if (!this.exchanges) return this.run(level, 'before', 0, stages)
    const { values, sums } = this.exchanges
    for (let stage = 0; stage < stages; stage++) {
      values.start(level)
      this.run(level, 'before', stage)
      values.finish(level)
      this.run(level, 'border', stage)
      sums.start(level)
      this.run(level, 'after', stage)
      sums.finish(level)
      this.run(level, 'shared', stage)
    }
  }

  /** Gives every borrowed node its owner's values, and leaves no message on its way. */
  private refreshHalos(): void {
    if (!this.exchanges) return
    const { values, sums } = this.exchanges
    values.start(BETWEEN_STEPS)
    values.finish(BETWEEN_STEPS)
    values.settle()
    sums.settle()
  }

  /** ½ ∫ Uᵀ M U after the last step: in the user's cells, and with the PML. */
  energy(): { inside: number; all: number } {
    const own = this.subdomains.map(({ store }) => store.energy())
    // Not d3's sum, which would pass over a blow-up's NaN.
    const totals = own.reduce(([inside, all], energy) => [inside + energy.inside, all + energy.all], [0, 0])
    const [inside, all] = sumOver(this.ranks, totals)
    return { inside, all }
  }

  clear(): void {
    for (const subdomain of this.subdomains) subdomain.clear()
  }

  /** All that passes from one step to the next. */
  state(): SpreadArray {
    const state = stateOf(this.discretisation, this.subdomains, this.ranks)
    return {
      ...state,
      restore: (fill) => {
        state.restore(fill)
        this.refreshHalos()
      },
    }
  }

  /** A copy of that, for a small problem on one rank. */
  getState(): Float64Array {
    const state = this.state()
    const copy = new Float64Array(state.length)
    state.save((place, values) => copy.set(values, place))
    return copy
  }

  /** What `state` leaves out at its end is set to zero. */
  setState(state: ArrayLike<number>): void {
    this.clear()
    this.state().restore((place, values) => values.forEach((_, k) => (values[k] = state[place + k] ?? 0)))
  }

  scaleState(factor: number): void {
    this.state().restore((_, values) => values.forEach((value, k) => (values[k] = factor * value)))
  }

  /** Ends the threads. The state stays readable. */
  close(): Promise<void> {
    return this.threads.close()
  }
}
