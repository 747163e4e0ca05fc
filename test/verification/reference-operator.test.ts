import { Matrix } from 'ml-matrix'
import { describe, expect, test } from 'vitest'
import { topologyOf } from '../../src-solver/mesh/topology'
import { boxMesh } from '../../src-solver/mesh/box'
import { discretise } from '../../src-solver/scheme/discretise'
import { defineProblem } from '../../src-solver/scheme/problem'
import { FORMS } from '../../src-solver/scheme/reference/forms'
import { ReferenceOperator } from '../../src-solver/scheme/reference/operator'
import { acoustics, maxwell } from '../../src-solver/scheme/reference/system'
import { cross, dot, unit } from '../../src-solver/spectral/vector'
import { maxDifference, sampleNodes } from '../../src-solver/verify/nodal'
import { randomNumbers, shuffled, warpedMesh } from '../support/awkward-meshes'
import { noise } from '../support/kernel-comparison'

const FLUIDS = [
  { density: 1, soundSpeed: 1 },
  { density: 0.4, soundSpeed: 0.7 },
]
const ALL_FORMS = Object.keys(FORMS)
const PAPER_FORMS = ALL_FORMS.filter((form) => form !== 'adjoint')
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)

function problem(mesh, { degree = 4, coupling = 'hybrid', condition = 'physical', fluids = FLUIDS, wall = undefined }) {
  const { neighbour } = topologyOf(mesh)
  return discretise(
    defineProblem(mesh, {
      degree,
      interface: condition,
      fluid: (cell) => fluids[cell % 3 === 2 ? fluids.length - 1 : 0],
      wall: (face) => (neighbour[face] < 0 ? wall : undefined),
      discontinuous: (face) => coupling === 'dg' || (coupling === 'hybrid' && face % 11 === 0),
    }),
  )
}
const operator = (discretisation, form, data) =>
  new ReferenceOperator(discretisation, acoustics(discretisation), form, data)

function errorAfter(reference, discretisation, exact, end, steps) {
  const variables = exact([0, 0, 0], 0).length
  const state = sampleNodes(discretisation, variables, (x, cell) => exact(x, 0, cell))
  for (let step = 0; step < steps; step++) reference.step(state, (step * end) / steps, end / steps)
  return maxDifference(
    state,
    sampleNodes(discretisation, variables, (x, cell) => exact(x, end, cell)),
  )
}

describe.each([
  [2, [3, 3]],
  [3, [3, 2, 1]],
])('on a curved %iD mesh with shuffled orientations', (dimension, cells) => {
  // Its order is above the degree, so the geometry is also reduced.
  const mesh = warpedMesh(cells, 5)
  const variables = dimension + 1

  test.each(['hybrid', 'cg', 'dg'])("the paper's four forms agree: %s", (coupling) => {
    for (const condition of ['physical', 'conservative']) {
      const discretisation = problem(mesh, { coupling, condition })
      const state = noise(discretisation, variables)
      const [first, ...others] = PAPER_FORMS.map((form) => operator(discretisation, form).rates(state))
      for (const rates of others) expect(maxDifference(first, rates) / largest(first)).toBeLessThan(1e-12)
    }
  })

  test.each(ALL_FORMS)('a constant state stays: %s', (form) => {
    const constant = [1, 0.5, -0.3, 0.8].slice(0, variables)
    const discretisation = problem(mesh, {})
    const state = sampleNodes(discretisation, variables, () => constant)
    expect(largest(operator(discretisation, form, () => constant).rates(state))).toBeLessThan(1e-11)
  })

  test.each(ALL_FORMS)('mass is conserved within rigid walls: %s', (form) => {
    // The conservative interface keeps ∫p, and the physical one ∫p/κ.
    for (const condition of ['physical', 'conservative']) {
      const discretisation = problem(mesh, { condition, wall: Infinity })
      const reference = operator(discretisation, form)
      const weights = sampleNodes(discretisation, 1, (_, cell) => {
        const { density, soundSpeed } = discretisation.cellFluid[cell]
        return [condition === 'physical' ? 1 / (density * soundSpeed ** 2) : 1]
      })
      const rates = reference.rates(noise(discretisation, variables))
      const terms = reference.mass.map((mass, node) => mass * weights[node] * rates[node * variables])
      expect(Math.abs(terms.reduce((sum, term) => sum + term)) / largest(terms)).toBeLessThan(1e-12)
    }
  })

  test.each(ALL_FORMS)('only jumps and walls take energy, and nothing adds any: %s', (form) => {
    const energyRate = (discretisation, state) => {
      const reference = operator(discretisation, form)
      return reference.energyProduct(state, reference.rates(state)) / reference.energyProduct(state, state)
    }
    const continuous = problem(mesh, { coupling: 'cg', fluids: [FLUIDS[1]], wall: 0 })
    const state = noise(continuous, variables)
    topologyOf(mesh).neighbour.forEach((other, face) => {
      if (other < 0) for (const node of continuous.innerNodes(face)) state[node * variables] = 0
    })
    expect(Math.abs(energyRate(continuous, state))).toBeLessThan(1e-12)
    for (const wall of [Infinity, 0, 0.3, undefined]) {
      const rough = problem(mesh, { wall })
      expect(energyRate(rough, noise(rough, variables))).toBeLessThan(0)
    }
  })
})

describe('the reference operator carries', () => {
  test.each(['two-point', 'adjoint'])('an acoustic plane wave, to spectral accuracy: %s', (form) => {
    const direction = [0.6, 0.8]
    const wave = (x, time) => [1, ...direction].map((part) => part * Math.sin(3 * (dot(direction, x) - time)))
    const [coarse, fine] = [4, 9].map((degree) => {
      const discretisation = problem(warpedMesh([3, 2], 4), { degree, fluids: [FLUIDS[0]] })
      return errorAfter(operator(discretisation, form, wave), discretisation, wave, 0.3, 40)
    })
    expect(fine).toBeLessThan(2e-5)
    expect(coarse / fine).toBeGreaterThan(1e3)
  })

  test('an oblique Maxwell plane wave on curved hexahedra, in every form', () => {
    const material = { permittivity: 2, permeability: 0.8 }
    const [speed, admittance] = [1 / Math.sqrt(2 * 0.8), Math.sqrt(2 / 0.8)]
    const direction = unit([1, 2, -2])
    const electric = unit(cross(direction, [0, 0, 1]))
    const fields = [...electric, ...cross(direction, electric).map((part) => admittance * part)]
    const wave = (x, time) => fields.map((part) => part * Math.sin(2 * (dot(direction, x) - speed * time)))
    const error = (degree, form) => {
      const discretisation = problem(warpedMesh([3, 1, 1], 3), { degree })
      const reference = new ReferenceOperator(
        discretisation,
        maxwell(() => material),
        form,
        wave,
      )
      return errorAfter(reference, discretisation, wave, 0.25, 2 * degree)
    }
    const [first, ...others] = PAPER_FORMS.map((form) => error(3, form))
    for (const other of others) expect(other / first).toBeCloseTo(1, 9)
    for (const form of ['two-point', 'adjoint']) expect(error(6, form)).toBeLessThan(Math.min(first / 50, 1e-3))
  })

  test("light into glass, with Fresnel's amplitudes", () => {
    const index = 1.5
    const [reflected, transmitted] = [(1 - index) / (1 + index), 2 / (1 + index)]
    const mesh = shuffled(boxMesh({ min: [-1, 0, 0], max: [1, 1, 1], cells: [2, 1, 1] }), 5)
    const discretisation = problem(mesh, { degree: 6, coupling: 'dg' })
    const ray = (amplitude, n, x, time) => [0, 1, 0, 0, 0, n].map((part) => part * amplitude * Math.cos(n * x - time))
    // H_z is continuous, as E_y is, so the side does not matter on the interface.
    const wave = ([x], time) => {
      const back = ray(reflected, -1, x, time)
      return x > 0 ? ray(transmitted, index, x, time) : ray(1, 1, x, time).map((part, v) => part + back[v])
    }
    const system = maxwell((cell) => ({ permittivity: cell ? index ** 2 : 1, permeability: 1 }))
    const reference = new ReferenceOperator(discretisation, system, 'weak', wave)
    expect(errorAfter(reference, discretisation, wave, 0.3, 20)).toBeLessThan(1e-5)
  })

  test('a random symmetrisable system with a full symmetriser, in agreeing forms that never gain energy', () => {
    const random = randomNumbers(3)
    const anyMatrix = () => Matrix.rand(3, 3, { random }).sub(0.5)
    const symmetric = [anyMatrix(), anyMatrix()].map((matrix) => Matrix.add(matrix, matrix.transpose()))
    // B u_t + Σ Ã_i ∂u/∂x_i = 0, where B⁻¹ = S Sᵀ jumps between the materials and the symmetric Ã does not.
    const media = [0, 1].map(() => {
      const symmetriser = anyMatrix().add(Matrix.eye(3).mul(2))
      return { symmetriser, flux: symmetric.map((matrix) => symmetriser.mmul(symmetriser.transpose()).mmul(matrix)) }
    })
    const system = { variables: 3, divergences: 0, medium: (cell) => media[cell % 3 === 2 ? 1 : 0] }
    const discretisation = problem(warpedMesh([3, 3], 4), {})
    const state = noise(discretisation, 3)
    const references = PAPER_FORMS.map((form) => new ReferenceOperator(discretisation, system, form))
    const [first, ...others] = references.map((reference) => reference.rates(state))
    for (const rates of others) expect(maxDifference(first, rates) / largest(first)).toBeLessThan(1e-12)
    expect(references[0].energyProduct(state, first)).toBeLessThan(0)
  })
})
