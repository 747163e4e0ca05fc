import { expect, test } from 'vitest'
import { ACOUSTICS } from '../../src-solver/equations/acoustics'
import { estimateSolver } from '../../src-solver/kernels/memory'
import { Solver } from '../../src-solver/kernels/solver'
import { cellOfFace, topologyOf } from '../../src-solver/mesh/topology'
import { discretise } from '../../src-solver/scheme/discretise'
import { defineProblem } from '../../src-solver/scheme/problem'
import { warpedMesh } from '../support/awkward-meshes'
import { noise } from '../support/kernel-comparison'

const fluid = () => ({ density: 1, soundSpeed: 1 })
const mesh = warpedMesh([8, 6], 2)
const isUpper = (cell) => cell >= 24
const parts = (face) => {
  const other = topologyOf(mesh).neighbour[face]
  return other >= 0 && isUpper(cellOfFace(mesh, face)) !== isUpper(cellOfFace(mesh, other))
}
const parted = discretise(defineProblem(mesh, { degree: 3, fluid, wall: (face) => (parts(face) ? 0 : undefined) }))

test('the field reads alike by nodes, cells, faces and weights', async () => {
  const solver = await Solver.create(parted)
  const state = noise(parted)
  solver.setState(state)
  await solver.close()
  const velocities = (nodes) =>
    Float64Array.from([...nodes].flatMap((node) => [state[4 * node + 1], state[4 * node + 2]]))
  const face = [...parted.faceType.keys()].find(parts)
  const [inCell, onFace] = [new Float64Array(32), new Float64Array(8)]
  solver.field.readCell(9, 1, 2, inCell)
  expect(inCell).toEqual(velocities(parted.cellNodes(9)))
  for (const side of ['inner', 'outer'] as const) {
    solver.field.readFace(face, side, 1, 2, onFace)
    expect(onFace).toEqual(velocities(parted[`${side}Nodes`](face)))
  }
  expect(solver.field.weightedSum([3, 8], [2, -1], 0)).toBe(2 * state[12] - state[32])
})

test.each(['double', 'single'] as const)(
  'the estimate of the arena is within 5% in %s precision',
  async (precision) => {
    const options = { degree: 4, fluid, discontinuous: () => true }
    const solver = await Solver.create(discretise(defineProblem(warpedMesh([8, 8, 8], 2), options)), { precision })
    await solver.close()
    const counts = { dimension: 3, cells: 512, curvedCells: 512, pmlCells: 0, fluxSides: 6 * 512 }
    expect(
      Math.abs(estimateSolver(ACOUSTICS[3], counts, { degree: 4, precision }).arena / solver.subdomains[0].bytes - 1),
    ).toBeLessThan(0.05)
  },
)
