import { expect, test } from 'vitest'
import { listExamples } from '../../src-solver/case/examples'
import { loadCase, parseCase } from '../../src-solver/case/load'
import { settle } from '../../src-solver/model/automatic/settle'
import { buildModel } from '../../src-solver/model/model'
import { exactFarField } from '../../src-solver/verify/exact-far-field'
import { farFieldError } from '../../src-solver/verify/examples/errors'
import { solve } from '../../src-solver/verify/examples/solve'
import { LONG_EXAMPLES, verified } from '../support/verified'

const examples = listExamples()

test.each(examples.filter(({ name }) => !LONG_EXAMPLES.includes(name)))(
  'the example $name gives its exact answer',
  async ({ name, description }) => {
    expect(description).not.toBe('')
    await verified(name)
  },
)

test.each(examples.filter(({ name }) => LONG_EXAMPLES.includes(name)))(
  'the long example $name is valid',
  ({ file }) => {
    const settled = settle(loadCase(file))
    const { mesh, medium, sources } = buildModel(settled.loaded, settled.mesh)
    expect(mesh.cut?.count ?? medium?.scatterer.length ?? sources.length).toBeGreaterThan(0)
  },
)

test.each(['calibration-sphere-200', 'calibration-sphere-stl', 'steel-shell'])(
  'the long example %s has a series up to its top',
  (name) => {
    const loaded = loadCase(examples.find((entry) => entry.name === name).file)
    const { frequencies, directions } = loaded.case.farField
    expect(exactFarField(loaded, frequencies.at(-1), directions[0])).toBeDefined()
  },
)

async function seriesError(changes) {
  const spec = { version: 1, materials: { '*': 'glycerol', medium: 'water' }, ...changes }
  return farFieldError(await solve(parseCase(spec, '.'), 1)).maxError
}

test.each([
  ['disc', [2, 1], [2, 4, 6]],
  ['sphere', [2, 1, -1.5], [2, 3]],
])('the far field of a penetrable %s converges with the degree', async (shape, direction, degrees) => {
  const errors = []
  for (const degree of degrees) {
    const incident = { direction, signal: { type: 'ricker', frequency: 40000 } }
    const mesh = { shape, radius: 0.01, cellSize: 0.011 }
    errors.push(await seriesError({ mesh, incident, farField: { frequencies: [70000] }, method: { degree } }))
  }
  errors.slice(1).forEach((error, k) => expect(errors[k] / error).toBeGreaterThan(2))
  expect(errors.at(-1)).toBeLessThan(1e-3)
})

test.each([
  ['a pulse with a mean, which leaves a steady flow', { type: 'gaussian', frequency: 40000 }, [12000, 25000, 40000]],
  ['a tone burst', { type: 'tone-burst', frequency: 40000 }, [40000]],
  ['a lasting tone', { type: 'ramped-sine', frequency: 40000 }, [40000]],
  ['a chirp', { type: 'chirp', from: 10000, to: 90000, duration: 2e-4 }, [25000, 60000]],
  ['a wave 100 radii long', { type: 'ricker', frequency: 1500 }, [1500]],
  ['a wave a third of the radius long', { type: 'ricker', frequency: 4e5 }, [2e5, 4e5, 8e5]],
])('the far field of a soft disc is right, with default settings, for %s', async (_, signal, frequencies) => {
  const error = await seriesError({
    mesh: { shape: 'disc', radius: 0.01, interior: 'void' },
    boundaries: { body: { type: 'soft' } },
    incident: { direction: [2, 1], signal },
    farField: { frequencies },
  })
  expect(error).toBeLessThan(0.01)
})
