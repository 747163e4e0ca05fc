import { describe, expect, test } from 'vitest'
import { boxMesh } from '../../src-solver/mesh/box'
import { prepare } from '../../src-solver/run/simulation'
import { shuffled } from '../support/awkward-meshes'
import { expectAgreement, WATER } from '../support/kernel-comparison'
import { roundMesh } from '../support/open-boundary'
import { PULSE, unitCase } from '../support/solve'

const unitBox = (cells) => ({ min: cells.map(() => 0), max: cells, cells })

const layeredSquare = { ...boxMesh(unitBox([2, 2])), regions: [{ name: 'lower', cells: Int32Array.of(0, 1) }] }
const turned = ([x, y]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]
const CASES = [
  {
    name: 'two fluids on lossy ground',
    mesh: layeredSquare,
    stretches: [0, 1, 2],
    materials: { '*': WATER, lower: { density: 700, soundSpeed: 1100 } },
    boundaries: { ymin: { type: 'absorbing' } },
  },
  { name: 'a turned square', mesh: shuffled(boxMesh(unitBox([2, 1]), 1, turned), 3), stretches: [0, 1, 2] },
  { name: 'an ellipse', mesh: roundMesh([0.6, 0.9], 2), stretches: [0, 2] },
  {
    name: 'the corner of a cube, between rigid and soft walls',
    mesh: boxMesh(unitBox([1, 1, 1])),
    stretches: [0, 1, 2, 3],
    boundaries: { xmin: { type: 'rigid' }, ymin: { type: 'soft' }, zmin: { type: 'rigid' } },
  },
  { name: 'an ellipsoid', mesh: roundMesh([0.6, 0.7, 0.9], 2), stretches: [0, 3] },
]

describe.each(['adjoint', 'two-point'])('the PML kernels match the reference operator, in the %s form,', (form) => {
  test.each(CASES)('round $name', async ({ mesh, stretches, materials = { '*': WATER }, boundaries = {} }) => {
    const sources = [{ position: Array(mesh.dimension).fill(0.2), signal: { ...PULSE, frequency: 500 } }]
    const method = { degree: mesh.dimension === 2 ? 5 : 2, coupling: 'cg' }
    const loaded = unitCase({ materials, boundaries, sources, method })
    const { solver, stable } = await prepare(loaded, 1, mesh)
    await solver.close()
    // The memory starts empty, so it takes more than a step to show how it is kept.
    const steps = { steps: 3, timeStep: stable.timeStep }
    const { kernels } = await expectAgreement(solver.subdomains[0].discretisation, form, ['double', 'single'], steps)
    expect(kernels).toEqual(
      expect.arrayContaining(stretches.map((count) => (count ? `update4+pml${count}` : 'update4'))),
    )
  })
})
