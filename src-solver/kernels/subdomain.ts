import { range } from 'd3-array'
import type { Discretisation } from '../scheme/discretise'
import type { Forcing } from '../scheme/forcing'
import { geometryStorage } from '../scheme/geometry'
import type { DriveSampling } from '../scheme/stepped-drive'
import type { Tableau } from '../scheme/tableau'
import { Arena, type Reals } from './arena'
import type { Decomposition } from './decompose'
import { writeBasis } from './derivative'
import { NodalField } from './field'
import { groupElements, type ElementGroup } from './groups'
import { BETWEEN_STEPS } from './halo'
import type { KernelSpec } from './layout'
import { compileModule, distinctKernels } from './module'
import { NodeStore } from './node-store'
import { packForcings } from './pack-forcings'
import { packGroups, type PackedGroups } from './pack-groups'
import { packHalo, type Cargo, type Mail } from './pack-halo'
import type { Packing } from './packing'
import { writePass, type Job } from './passes'
import { planLevel } from './plan'
import { potentialScratchBytes } from './potential/batch'
import { Simd } from './simd'
import { LevelStepper } from './stepper'
import type { Dispatcher, Threads } from './threads'
import type { Scales } from './update-header'
import { scratchBytes } from './volume'

/** What all subdomains of a solver have in common. */
export interface Common {
  decomposition: Decomposition
  spec: KernelSpec
  tableau: Tableau
  sampling: DriveSampling
  scales: Scales
  /** [cell] Each subdomain fills in its own. */
  cellRates: Float64Array
}

type End = keyof Mail[Cargo]

/** By cargo, end and level, the jobs that fill or empty the boxes. */
function mailJobs(mail: Mail | undefined, levelCount: number): [string, Job[]][] {
  return Object.entries(mail ?? {}).flatMap(([cargo, ends]) =>
    Object.entries(ends).flatMap(([end, { jobsFor }]) =>
      range(BETWEEN_STEPS, levelCount).map((level): [string, Job[]] => [`${cargo} ${end} ${level}`, jobsFor(level)]),
    ),
  )
}

/** Some cells in an arena of their own, with the state of their nodes. */
export class Subdomain {
  /** Among those of all ranks. */
  readonly index: number
  readonly discretisation: Discretisation
  readonly field: NodalField
  readonly store: NodeStore
  /** The arena, as far as it holds state. */
  readonly values: Reals
  readonly mail?: Mail
  readonly packed: PackedGroups
  /** [level] */
  steppers: LevelStepper[] = []
  /** The names of the kernels that it calls. */
  kernelsCalled: string[] = []
  private readonly packing: Packing
  private readonly groups: ElementGroup[]
  /** Where all that depends on the forcings begins in the arena. */
  private readonly end: number
  private mailPasses = new Map<string, Uint32Array>()
  private dispatcher?: Dispatcher

  /** `place` is among this rank's. */
  constructor(
    private readonly common: Common,
    place: number,
  ) {
    const { decomposition, spec, scales, cellRates } = common
    const { local, halos, rankOf, ranks } = decomposition
    const discretisation = (this.discretisation = local[place])
    const halo = halos?.[place]
    this.index = rankOf.indexOf(ranks.rank) + place
    const arena = new Arena(new Simd(spec.precision), local.length)
    const basis = writeBasis(spec, arena)
    const grouping = groupElements(discretisation, decomposition, halo)
    const store = (this.store = new NodeStore(discretisation, arena, grouping, scales))
    const storage = geometryStorage(discretisation.mesh, spec.degree)
    this.packing = { discretisation, spec, basis, arena, store, geometryStorage: storage, cellRates }
    this.groups = grouping.groups
    this.packed = packGroups(this.packing, grouping, common.tableau.a.length)
    this.mail = halo && packHalo(this.packing, halo)
    this.end = arena.used
    this.values = arena.realsAt(0, arena.used / arena.simd.bytes)
    this.field = new NodalField(discretisation, store, this.values)
  }

  /** The size of the arena. */
  get bytes(): number {
    return this.packing.arena.used
  }

  /** Takes forcings on its own nodes in place of any earlier ones, and lays out all that lists their tasks. */
  start(forcings: Forcing[], threads: Threads): void {
    const { packing, groups, packed } = this
    const { arena, spec, discretisation } = packing
    arena.release(this.end)
    const { channels, tasks: forcing } = packForcings(packing, groups, forcings)
    const tasks = packed.tasks.map((phases, group) => ({ ...phases, forcing: forcing[group] }))
    const mail = mailJobs(this.mail, packed.seams.length)
    const all = [
      ...tasks.flatMap(Object.values).flat(),
      ...mail.flatMap(([, jobs]) => jobs.flatMap((job) => job.tasks)),
    ]
    const kernels = distinctKernels(all.map(({ kernel }) => kernel))
    const table = (this.kernelsCalled = kernels.map(({ name }) => name))

    const equations = new Set(groups.flatMap(({ cells }) => discretisation.materials[cells[0]]?.equation ?? []))
    const scratch = Math.max(potentialScratchBytes(spec), ...Array.from(equations, (own) => scratchBytes(spec, own)))
    const dispatcher = (this.dispatcher = threads.add(compileModule(spec, kernels), arena, scratch))
    const shift = discretisation.pml?.shift ?? 0
    const { tableau, sampling } = this.common
    const work = { arena, dispatcher, tableau, sampling, shift, table, channels }
    this.steppers = packed.seams.map(
      (seam, level) => new LevelStepper(work, level, planLevel(groups, tasks, level), seam),
    )
    this.mailPasses = new Map(mail.map(([name, jobs]) => [name, writePass(arena, table, jobs)]))
  }

  /** Fills the outgoing boxes, or empties the incoming ones. */
  move(cargo: Cargo, end: End, level: number): void {
    this.dispatcher?.sweep(this.mailPasses.get(`${cargo} ${end} ${level}`) as Uint32Array)
  }

  /** Back to rest. */
  clear(): void {
    this.store.clear()
    for (const stepper of this.steppers) stepper.clear()
  }
}
