import type { LoadedCase } from '../case/load'
import { MAX_DEGREE, type Case, type Method } from '../case/schema'
import { InputError, RunError } from '../errors'
import type { Mesh } from '../mesh/mesh'
import { topologyOf } from '../mesh/topology'
import { sharpVertices } from '../model/coupling'
import { buildModel, isFreeField, type Model } from '../model/model'
import { CROSS_CHECK } from '../model/rules'
import { askedFrequencies } from '../model/signals'
import type { Ranks } from '../ranks'
import { cutDegree } from '../scheme/cut/degree'
import { prepare, type Simulation } from '../run/simulation'
import { withTrueShape } from './true-shape'

/** The run whose error is wanted. */
export interface FirstSolve {
  /** Its case.json, in which the delays, frequencies and directions are filled in. */
  loaded: LoadedCase
  mesh: Mesh
  timeStep: number
  start: number
  end: number
}

export interface SecondSolve {
  loaded: LoadedCase
  mesh: Mesh
  /** The first solve's error is taken as this times the difference of the two. */
  factor: number
  /** The `absorbing` boundaries that are `open` here. */
  opened: string[]
  /** Both solves wait for the field to die away, so what the first one cuts off is an error of its spectra. */
  countsTail: boolean
  /** Nothing scatters, so a scattered trace is all error and has no size of its own. */
  freeField: boolean
  notes: string[]
}

/** Of the first solve's step, so that under a quarter of its fourth-order error is shared. */
const LONGEST_STEP = 0.7
/** Of the first solve's duration, where the second cannot find its own end. */
const LEAST_DURATION = 1.5

/** The best first. Two degrees are tried before one, since CG gains little from an odd degree to the next. */
function methodsToTry(first: Method): Method[] {
  const lower = Array.from({ length: first.degree - 1 }, (_, k) => first.degree - 1 - k)
  const degrees = [first.degree + 2, first.degree + 1, ...lower].filter((degree) => degree <= MAX_DEGREE)
  const precisions = [...new Set(['double', first.precision] as const)]
  // Two solves in CG would both have its parasitic waves.
  const coupling = first.coupling === 'cg' ? 'hybrid' : first.coupling
  return degrees.flatMap((degree) => precisions.map((precision) => ({ ...first, degree, precision, coupling })))
}

/** An `absorbing` boundary that leads to infinity stands for an open one, so its echo is an error. */
function absorbingOutlets({ mesh, conditions, exterior }: Model): string[] {
  const { neighbour } = topologyOf(mesh)
  const names = new Set<string>()
  for (const { face } of exterior.outlets) {
    const condition = conditions.get(face)
    if (condition?.spec.type === 'absorbing') names.add(condition.name)
  }
  for (const [face, { name }] of conditions) if (neighbour[face] >= 0) names.delete(name)
  return [...names]
}

/**
 * A smooth field converges so fast that the difference is the error. Round a sharp edge the error falls only as
 * 1/(N(N + 1)), so much of it is in both solves, and Richardson's extrapolation restores that.
 */
function richardsonFactor(model: Model, secondDegree: number): number {
  const { loaded } = model
  if (!model.mesh.cut?.hasEdges && !sharpVertices(model).length) return 1
  const { degree } = loaded.case.method
  const shared = (degree * (degree + 1)) / (secondDegree * (secondDegree + 1))
  return Math.max(1, 1 / Math.abs(1 - shared))
}

const hasLastingTone = ({ drives }: Simulation): boolean => drives.list.some(({ signal }) => signal.end === Infinity)

/** `trial` is the second solve as it would choose its own step and end. */
function timeOf(first: FirstSolve, trial: Simulation): Case['time'] {
  const { timeline, stable, model } = trial
  const longest = LONGEST_STEP * first.timeStep
  const step = stable.timeStep > longest ? longest : undefined
  const { end } = model.loaded.case.time
  if (end !== undefined) return { step, end }
  const after = (steps: number): number => timeline.start + steps * timeline.timeStep
  const later = first.start + LEAST_DURATION * (first.end - first.start)
  if (hasLastingTone(trial)) return { step, end: Math.max(later, after(timeline.expectedSteps)) }
  return { step, end: after(timeline.mostSteps) < later ? later : undefined }
}

function notesOn(first: Method, { model, solver }: Simulation, opened: string[]): string[] {
  const { degree } = model.loaded.case.method
  const notes: string[] = []
  if (degree < first.degree) {
    const cause = first.degree === MAX_DEGREE ? 'There is no higher degree' : 'A higher degree would not fit in memory'
    notes.push(`${cause}, so the second solve has degree ${degree}. The estimate may be several times too large.`)
  }
  if (model.mesh.cut && degree > first.degree && cutDegree(degree) === cutDegree(first.degree))
    notes.push('Cut cells have no higher degree, so the estimate leaves out their error. Compare with mesh.refine.')
  if (opened.length && !solver.discretisation.pml)
    notes.push('The "absorbing" boundary can take no PML, so the estimate leaves out its echo.')
  return notes
}

/** Undefined if it does not fit in memory. Its solver is closed. */
async function setUp(loaded: LoadedCase, mesh: Mesh, threads?: number, ranks?: Ranks): Promise<Simulation | undefined> {
  try {
    const simulation = await prepare(loaded, threads, mesh, { rules: CROSS_CHECK, ranks })
    await simulation.solver.close()
    return simulation
  } catch (error) {
    if (error instanceof InputError && error.place.key?.join('.') === 'method.degree') return undefined
    throw error
  }
}

/** Changes all that the first solve's error comes from, and nothing that its answer depends on. */
export async function planSecondSolve(first: FirstSolve, threads?: number, ranks?: Ranks): Promise<SecondSolve> {
  const spec = first.loaded.case
  const model = buildModel(first.loaded, first.mesh)
  const opened = absorbingOutlets(model)
  const boundaries = Object.assign(Object.create(null), spec.boundaries)
  for (const name of opened) boundaries[name] = { type: 'open' }
  // A trace is right up to any end, but a far field or a map needs the whole response.
  const time = { end: askedFrequencies(first.loaded).length ? undefined : spec.time.end }
  const output = { ...spec.output, snapshots: 0, wav: false }

  for (const method of methodsToTry(spec.method)) {
    const { degree } = method
    const mesh =
      'interior' in spec.mesh && degree > first.mesh.order ? withTrueShape(first.mesh, spec.mesh, degree) : first.mesh
    const loaded = { folder: first.loaded.folder, case: { ...spec, method, boundaries, time, output } }
    const trial = await setUp(loaded, mesh, threads, ranks)
    if (!trial) continue
    return {
      loaded: { ...loaded, case: { ...loaded.case, time: timeOf(first, trial) } },
      mesh,
      factor: richardsonFactor(model, degree),
      opened,
      countsTail: spec.time.end === undefined && !hasLastingTone(trial),
      freeField: isFreeField(model),
      notes: notesOn(spec.method, trial, opened),
    }
  }
  throw new RunError('no other degree fits in memory')
}
