import { isElastic } from '../equations/elasticity'
import type { Material } from '../equations/equation'
import type { Solver } from '../kernels/solver'
import type { Subdomain } from '../kernels/subdomain'
import { memoised } from '../memoised'
import { isCutCell } from '../mesh/cut/cut-cells'
import type { Field } from '../mesh/field'
import { cellCoordinates, type Mesh } from '../mesh/mesh'
import { shapesOf, type ShapeName } from '../mesh/tiles/shapes'
import type { Drive } from '../model/drives'
import { evaluateModes } from '../scheme/cut/evaluate'
import type { KnownField, Term } from '../scheme/known/field'
import { lobatto } from '../spectral/lobatto'
import { resampler } from '../spectral/tensor'
import { stressNames, stressReader, VON_MISES } from './solid-field'

export type Part = 'total' | 'scattered'

/** An exact field to add to, or take from, what a cell stores. */
export interface Addend {
  field: KnownField
  sign: 1 | -1
  /** The index of the drive whose signal it follows. */
  drive: number
}

/** What turns the field that a cell stores into the total or the scattered one. */
export function addendsOf(drives: Drive[], cell: number, part: Part): Addend[] {
  const addends: Addend[] = []
  drives.forEach(({ backgrounds, free }, drive) => {
    const taken = part === 'scattered' ? free : undefined
    const stored = backgrounds.filter(({ covers }) => covers(cell)).map(({ field }) => field)
    for (const field of stored) if (field !== taken) addends.push({ field, sign: 1, drive })
    if (taken && !stored.includes(taken)) addends.push({ field: taken, sign: -1, drive })
  })
  return addends
}

/** The addends' sum at a point, for all time. */
export function termsOf(addends: Addend[], position: number[]): (Term & Pick<Addend, 'drive'>)[] {
  return addends.flatMap(({ field, sign, drive }) =>
    field.terms(position).map((term) => ({ ...term, drive, state: term.state.map((entry) => sign * entry) })),
  )
}

/** Gives the positions[point][axis] of a cell's nodes, in an array that the next call reuses. */
export function nodePositions(mesh: Mesh, degree: number): (cell: number) => Float64Array {
  if (mesh.order === degree) return (cell) => cellCoordinates(mesh, cell)
  const resample = resampler(lobatto(mesh.order).nodes, lobatto(degree).nodes, mesh.dimension, mesh.dimension)
  const positions = new Float64Array(mesh.dimension * (degree + 1) ** mesh.dimension)
  return (cell) => {
    resample(cellCoordinates(mesh, cell), positions)
    return positions
  }
}

/** Writes values[point][component] at points[point][axis]: a whole cell's nodes, or any in a cut cell's fluid. */
export type PointReader = (quantity: string, cell: number, points: Float64Array, values: Float64Array) => void

export function pointReader(solver: Solver, drives: Drive[], time: number): PointReader {
  const { pointsPerCell, mesh, cut, materials } = solver.discretisation
  const { dimension } = mesh
  let [modal, pressure, velocity, efforts] = [0, 1, 2, 3].map(() => new Float64Array(0))

  function readAt(quantity: string, cell: number, points: Float64Array, values: Float64Array): void {
    const isVelocity = quantity === 'velocity'
    const effortCount = materials[cell].moduli.length
    const [first, components] = isVelocity ? [effortCount, dimension] : [0, quantity === 'efforts' ? effortCount : 1]
    const stored = (solver.subdomainOf(cell) as Subdomain).field
    if (cut && isCutCell(mesh, cell)) {
      if (modal.length < pointsPerCell * components) modal = new Float64Array(pointsPerCell * components)
      stored.readCell(cell, first, components, modal)
      evaluateModes(cut, cell, modal, components, points, values)
    } else stored.readCell(cell, first, components, values)
    const count = points.length / dimension
    if (count > pressure.length) [pressure, velocity] = [count, points.length].map((length) => new Float64Array(length))
    const known = isVelocity ? velocity : pressure
    for (const { field, sign } of addendsOf(drives, cell, quantity === 'scattered_pressure' ? 'scattered' : 'total')) {
      field.sample(time, points, pressure, isVelocity ? velocity : undefined)
      for (let at = 0, end = count * components; at < end; at++) values[at] += sign * known[at]
    }
  }

  const stresses = new Set([...stressNames(dimension), VON_MISES])
  const readerOf = memoised((material: Material) => memoised((name: string) => stressReader(material, dimension, name)))
  return (quantity, cell, points, values) => {
    if (!stresses.has(quantity)) return readAt(quantity, cell, points, values)
    const [count, stride] = [points.length / dimension, materials[cell].moduli.length]
    if (efforts.length < count * stride) efforts = new Float64Array(count * stride)
    readAt('efforts', cell, points, efforts)
    const stressOf = readerOf(materials[cell])(quantity)
    for (let point = 0; point < count; point++) values[point] = stressOf(efforts, point * stride)
  }
}

/** Gives the positions[point][axis] at which a `Field` has a cell's values. */
export function fieldPositions(mesh: Mesh, degree: number, shape: ShapeName): (cell: number) => Float64Array {
  const positionsIn = nodePositions(mesh, degree)
  return (cell) => (isCutCell(mesh, cell) ? shapesOf(mesh)[shape](cell).points : positionsIn(cell))
}

/** A live view of the solver's state, on the user's mesh or on that with the PML. It reads this rank's cells. */
export function liveField(solver: Solver, drives: Drive[], mesh: Mesh, time: number): Field {
  const { degree, materials } = solver.discretisation
  const readAt = pointReader(solver, drives, time)
  const [read, readSkin] = (['tiles', 'skin'] as const).map((shape): Field['read'] => {
    const positionsIn = fieldPositions(mesh, degree, shape)
    return (quantity, cell, values) => readAt(quantity, cell, positionsIn(cell), values)
  })
  const scattered = drives.some(({ free }) => free) && { scattered_pressure: 1 }
  const stresses = materials.some(({ equation }) => isElastic(equation))
    ? [VON_MISES, ...stressNames(mesh.dimension)]
    : []
  const quantities = {
    pressure: 1,
    velocity: mesh.dimension,
    ...scattered,
    ...Object.fromEntries(stresses.map((name) => [name, 1])),
  }
  return { mesh, degree, time, quantities, read, readSkin }
}
