import { describe, expect, test } from 'vitest'
import { discretise } from '../../src-solver/scheme/discretise'
import { defineProblem } from '../../src-solver/scheme/problem'
import { unit } from '../../src-solver/spectral/vector'
import { PlaneWaveRun } from '../../src-solver/verify/plane-waves'
import { warpedMesh } from '../support/awkward-meshes'
import { AIR, bubbleHistory, energyHistory } from '../support/energy-history'
import { WATER } from '../support/kernel-comparison'

const UNIT_FLUID = { density: 1, soundSpeed: 1 }

function planeWaveError(mesh, degree, form, coupling, signal, longestStep) {
  const problem = defineProblem(mesh, { degree, fluid: () => UNIT_FLUID, discontinuous: () => coupling === 'dg' })
  const wave = { direction: unit([2, -1, 2].slice(0, mesh.dimension)), amplitude: 1, fluid: UNIT_FLUID, signal }
  return PlaneWaveRun.start(discretise(problem), [wave], longestStep, { form }).then((run) => run.errorAt(1))
}

describe.each(['adjoint', 'two-point'])('the fast %s kernels, on curved cells with shuffled orientations,', (form) => {
  const meshes = [[[4, 3]], [[3, 2, 2]]]

  test.each(meshes)('keep a constant state on %j cells', async (cells) => {
    for (const coupling of ['cg', 'dg']) {
      expect(await planeWaveError(warpedMesh(cells, 5), 3, form, coupling, { value: () => 1 }, 1)).toBeLessThan(1e-12)
    }
  })

  test.each(meshes)('keep mass and never gain energy on %j cells', async (cells) => {
    const { gain, left, massChange } = await energyHistory(
      warpedMesh(cells, 3),
      3,
      (cell) => (cell % 3 ? WATER : AIR),
      form,
      500,
    )
    expect(gain).toBeLessThan(1e-13)
    expect(left).toBeGreaterThan(1e-3)
    expect(massChange).toBeLessThan(1e-11)
  })

  test.each(['cg', 'dg'])('converge spectrally in 3D: %s', async (coupling) => {
    const sine = { value: (time) => Math.sin(3 * time) }
    const errors = []
    for (const degree of [3, 5, 7, 9])
      errors.push(await planeWaveError(warpedMesh([2, 2, 2], degree), degree, form, coupling, sine, 0.004))
    errors.slice(1).forEach((error, k) => expect(errors[k] / error).toBeGreaterThan(15))
    expect(errors[3]).toBeLessThan(1e-5)
  })
})

test('a disc of air in water stays stable for 100,000 steps', async () => {
  const { gain, left } = await bubbleHistory('disc', 4)
  expect(gain).toBeLessThan(1e-13)
  expect(left).toBeGreaterThan(1e-3)
})
