import { Solver } from '../../src-solver/kernels/solver'
import { topologyOf } from '../../src-solver/mesh/topology'
import { discretise } from '../../src-solver/scheme/discretise'
import { VARIABLES } from '../../src-solver/scheme/forcing'
import { defineProblem, impedanceOf } from '../../src-solver/scheme/problem'
import { ReferenceOperator } from '../../src-solver/scheme/reference/operator'
import { acoustics } from '../../src-solver/scheme/reference/system'
import { sampleNodes } from '../../src-solver/verify/nodal'
import { mixedMesh, randomNumbers } from './awkward-meshes'

export const WATER = { density: 1000, soundSpeed: 1500 }
const OIL = { density: 700, soundSpeed: 1100 }
/** Rigid, soft, harder than the fluid, softer than it, and absorbing. */
const WALLS = [Infinity, 0, 4e6, 2e5, undefined]

export const KERNEL_KINDS = ['adjoint', 'two-point'].flatMap((form) =>
  ['double', 'single'].map((precision) => ({ form, precision })),
)
export const KERNEL_TOLERANCE = { double: 1e-12, single: 2e-5 }

/** Two fluids, every kind of wall and every shape of cell. `hybrid` makes a scattering of faces DG. */
export function mixedProblem(cells, degree, coupling = 'hybrid', condition = 'physical') {
  const mesh = mixedMesh(cells, 3)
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

/** Noise of about 1 Pa, and velocities to match, as [node][variable]. */
export function noise(discretisation, variables) {
  const random = randomNumbers(99)
  const { mesh, cellFluid } = discretisation
  return sampleNodes(discretisation, variables, (_, cell) =>
    Array.from({ length: mesh.dimension + 1 }, (_, v) => (2 * random() - 1) / (v ? impedanceOf(cellFluid[cell]) : 1)),
  )
}

/** [precision] how far one step from noise lands from the reference operator's, relative to the step's own change. */
export async function kernelErrors(discretisation, form, precisions) {
  const variables = discretisation.mesh.dimension + 1
  const timeStep = 0.3 / (WATER.soundSpeed * discretisation.degree ** 2)
  const start = noise(discretisation, variables)
  const expected = start.slice()
  const reference = new ReferenceOperator(discretisation, acoustics(discretisation), form)
  reference.step(expected, 0, timeStep)
  const size = (difference) => Math.sqrt(reference.energyProduct(difference, difference))
  const change = size(expected.map((value, at) => value - start[at]))

  const errors = {}
  for (const precision of precisions) {
    const solver = await Solver.create(discretisation, { form, precision })
    solver.setState(noise(discretisation, VARIABLES))
    solver.step(0, timeStep)
    await solver.close()
    const state = solver.getState()
    const difference = expected.map(
      (value, at) => value - state[VARIABLES * Math.floor(at / variables) + (at % variables)],
    )
    const energyError = Math.abs((2 * solver.energy().all) / size(expected) ** 2 - 1)
    errors[precision] = Math.max(size(difference) / change, energyError)
  }
  return errors
}
