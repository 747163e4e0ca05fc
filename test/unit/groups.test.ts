import fc from 'fast-check'
import { expect, test } from 'vitest'
import { centresOf } from '../../src-solver/kernels/bisection'
import { groupElements } from '../../src-solver/kernels/groups'
import { discretise } from '../../src-solver/scheme/discretise'
import { defineProblem } from '../../src-solver/scheme/problem'
import { randomNumbers, warpedMesh } from '../support/awkward-meshes'

function plan(cells, shareOfDg) {
  const random = randomNumbers(1)
  const options = { degree: 2, fluid: () => ({ density: 1, soundSpeed: 1 }), discontinuous: () => random() < shareOfDg }
  const mesh = warpedMesh(cells, 1)
  const discretisation = discretise(defineProblem(mesh, options))
  return { discretisation, ...groupElements(discretisation, { centres: centresOf(mesh) }) }
}

test('groups that touch one node wait for each other, and the last of them updates it', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 7 }), { minLength: 2, maxLength: 3 })
  const property = fc.property(sizes, fc.constantFrom(0, 0.2, 1), (cells, shareOfDg) => {
    const { discretisation, groups, owner } = plan(cells, shareOfDg)
    const { nodeOf, pointsPerCell, nodeCount } = discretisation
    const touching = Array.from({ length: nodeCount }, () => new Set<number>())
    groups.forEach(({ cells, faces }, index) => {
      const inCells = [...cells].map((cell) => nodeOf.subarray(cell * pointsPerCell, (cell + 1) * pointsPerCell))
      for (const nodes of [...inCells, ...faces.map(discretisation.outerNodes)])
        for (const node of nodes) touching[node].add(index)
    })
    expect([...owner]).toEqual(touching.map((all) => Math.max(...all)))
    const unordered = touching.filter((all) => [...all].some((a) => [...all].some((b) => !groups[a].waits.includes(b))))
    expect(unordered).toEqual([])
  })
  fc.assert(property, { seed: 1, numRuns: 40 })
})

test.each([[[40, 30]], [[11, 10, 10]]])('of %j cells, no group waits for the one just before it', (cells) => {
  const { groups } = plan(cells, 0)
  expect(groups.length).toBeGreaterThan(20)
  expect(groups.filter(({ waits }, index) => waits.includes((index || groups.length) - 1))).toEqual([])
})
