import { expect } from 'vitest'
import { variableCount } from '../../src-solver/equations/equation'
import { recordWidth } from '../../src-solver/kernels/records'
import { Solver } from '../../src-solver/kernels/solver'
import { boxMesh } from '../../src-solver/mesh/box'
import { topologyOf } from '../../src-solver/mesh/topology'
import { discretise } from '../../src-solver/scheme/discretise'
import { CELL_SHAPES } from '../../src-solver/scheme/geometry'
import { defineProblem } from '../../src-solver/scheme/problem'
import { ReferenceOperator } from '../../src-solver/scheme/reference/operator'
import { sampleNodes } from '../../src-solver/verify/nodal'
import { mixedMesh, randomNumbers, shuffled, warpedMesh } from './awkward-meshes'

export const WATER = { density: 1000, soundSpeed: 1500 }
const OIL = { density: 700, soundSpeed: 1100 }
/** Rigid, soft, harder than the fluid, softer than it, and absorbing. */
const WALLS = [Infinity, 0, 4e6, 2e5, undefined]

export const KERNEL_KINDS = ['adjoint', 'two-point'].flatMap((form) =>
  ['double', 'single'].map((precision) => ({ form, precision })),
)
const KERNEL_TOLERANCE = { double: 1e-12, single: 2e-5 }

/** A box of unequal cells that all have one shape, since a group of cells takes the kernel of its most general one. */
export function meshOfShape(shape, cells) {
  if (shape === 'curved') return warpedMesh(cells, 3)
  const box = { min: cells.map(() => 0), max: cells, cells }
  const graded = (point) => point.map((x, axis) => x * (0.7 + 0.2 * axis) + 0.05 * x * x)
  if (shape === 'rectangular') return boxMesh(box, 1, graded)
  const sheared = (point) => point.map((x, axis) => x + 0.3 * point.at(axis - 1) - 0.1 * point.at(axis - 2))
  const mesh = boxMesh(box, 1, (point) => sheared(graded(point)))
  return shuffled(mesh, 7)
}

/** Every shape of cell in one mesh. */
export const mixedProblem = (cells, ...method) => variedProblem(mixedMesh(cells, 3), ...method)

/** Two fluids and every kind of wall. `hybrid` makes a scattering of faces DG. */
export function variedProblem(mesh, degree, coupling = 'hybrid', condition = 'physical') {
  const { neighbour } = topologyOf(mesh)
  return discretise(
    defineProblem(mesh, {
      degree,
      interface: condition,
      fluid: (cell) => (cell % 3 === 2 && cell < 6 ? OIL : WATER),
      wall: (face) => (neighbour[face] < 0 ? WALLS[face % 5] : undefined),
      discontinuous: (face) => coupling === 'dg' || (coupling === 'hybrid' && face > 12 && face % 7 === 0),
    }),
  )
}

/** Efforts of about 1 and flows to match, as [node][variable]. The default width suits a solver with one equation. */
export function noise(discretisation, width = recordWidth(discretisation.materials[0].equation)) {
  const random = randomNumbers(99)
  return sampleNodes(discretisation, width, (_, cell) => {
    const { moduli, inertias, impedances } = discretisation.materials[cell]
    return [...moduli.map(() => 1), ...inertias.map(() => impedances[0])].map((size) => (2 * random() - 1) / size)
  })
}

/** Calls `visit` for every variable that a node's equation has. */
export function eachVariable({ materials, cellNodes }, visit) {
  materials.forEach(({ equation }, cell) => {
    for (const node of cellNodes(cell)) for (let v = 0; v < variableCount(equation); v++) visit(node, v)
  })
}

/**
 * Steps from noise, and expects to land where the reference operator does, relative to the change. Gives the kernels
 * that ran, and the errors by precision.
 */
export async function expectAgreement(discretisation, form, precisions, { steps = 1, timeStep = undefined } = {}) {
  timeStep ??= 0.3 / (WATER.soundSpeed * discretisation.degree ** 2)
  const reference = new ReferenceOperator(discretisation, form)
  const { variables } = reference
  const start = noise(discretisation, variables)
  const state = new Float64Array(reference.stateLength)
  state.set(start)
  for (let step = 0; step < steps; step++) reference.step(state, 0, timeStep)
  const expected = state.subarray(0, start.length)
  const size = (difference) => Math.sqrt(reference.energyProduct(difference, difference))
  const change = size(expected.map((value, at) => value - start[at]))

  const errors = {}
  let kernels
  for (const precision of precisions) {
    const solver = await Solver.create(discretisation, { form, precision })
    eachVariable(discretisation, (node, v) => solver.field.set(node, v, start[node * variables + v]))
    for (let step = 0; step < steps; step++) solver.step(0, timeStep)
    await solver.close()
    const difference = expected.slice()
    eachVariable(discretisation, (node, v) => {
      difference[node * variables + v] = expected[node * variables + v] - solver.field.at(node, v)
    })
    // The solver counts the energy in memory too, which can only add to the field's.
    const excess = (2 * solver.energy().all) / size(expected) ** 2 - 1
    const energyError = state.length > start.length ? -excess : Math.abs(excess)
    errors[precision] = Math.max(size(difference) / change, energyError)
    expect(errors[precision], precision).toBeLessThan(KERNEL_TOLERANCE[precision])
    kernels = solver.subdomains[0].kernelsCalled
  }
  return { kernels, errors }
}

/** The same for one volume kernel, which must be the only one that runs. Five cells fill every lane and leave spares. */
export async function expectVolumeKernel(shape, dimension, degree, form) {
  const cells = [(degree + 1) ** dimension < 300 ? 5 : 2, 1, 1].slice(0, dimension)
  const discretisation = variedProblem(meshOfShape(shape, cells), degree)
  const { kernels, errors } = await expectAgreement(discretisation, form, ['double', 'single'])
  expect(CELL_SHAPES.filter((own) => kernels.includes(`acoustics.${own}`))).toEqual([shape])
  return errors
}
