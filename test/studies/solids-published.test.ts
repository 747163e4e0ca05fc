import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { listExamples } from '../../src-solver/case/examples'
import { loadCase, parseCase } from '../../src-solver/case/load'
import { resolveMaterial } from '../../src-solver/case/materials'
import { exactFarField } from '../../src-solver/verify/exact-far-field'
import { backscatter } from '../../src-solver/verify/examples/cases'
import { farFieldError } from '../../src-solver/verify/examples/errors'
import { WITH_NULLS, WITH_RESONANCES } from '../../src-solver/verify/examples/solid-cases'
import { solve } from '../../src-solver/verify/examples/solve'
import { verified } from '../support/verified'

const example = (name) => loadCase(listExamples().find((entry) => entry.name === name).file)

function published(file) {
  const text = readFileSync(new URL(`../../../shared/benchmarks/solids/${file}`, import.meta.url), 'utf8')
  return text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number))
}

test.each([
  ['calibration-sphere', 'wc38.1-spectrum.csv', 1],
  ['steel-shell', 'ihlenburg-water-filled-shell.csv', 1524 / (2 * Math.PI)],
])('our series for %s gives the whole published table', (name, file, toHertz) => {
  const loaded = example(name)
  const errors = published(file).map(([x, strength]) => {
    const { re, im } = exactFarField(loaded, x * toHertz, [-1, 0, 0])
    return Math.abs(20 * Math.log10(Math.hypot(re, im)) - strength)
  })
  expect(errors.length).toBeGreaterThan(300)
  expect(Math.max(...errors)).toBeLessThan(1e-4)
})

const SPHERES = ['calibration-sphere', 'calibration-sphere-200', 'calibration-sphere-stl']

test.each([...SPHERES, 'steel-shell', 'seabed'])('%s gives its series', async (name) => {
  await verified(name)
})

/** The example as a case of version 1, which has degree 5 in double precision, and its solid's speeds. */
async function inVersion1(name, region) {
  const { case: spec, folder } = example(name)
  const materials = { ...spec.materials, [region]: resolveMaterial(spec, region) }
  return solve(parseCase({ ...spec, version: 1, materials, method: {} }, folder), 1)
}

test.each([
  ['calibration-sphere-200', 'body', WITH_NULLS, 1],
  ['calibration-sphere-stl', 'body', backscatter(true), 0.3],
  ['steel-shell', 'shell1', WITH_RESONANCES, 1],
])('%s gives its series in version 1 too', async (name, region, { compare }, bound) => {
  expect(compare(await inVersion1(name, region)).maxError).toBeLessThan(bound)
})

test("an acrylic rod on cut cells is right beside its Scholte waves' resonances", async () => {
  const spec = {
    version: 2,
    mesh: { surfaces: [{ shape: 'disc', radius: 0.01 }] },
    materials: { medium: 'water', disc: 'acrylic' },
    incident: { direction: [1, 0], signal: { type: 'ricker', frequency: 62_760 } },
    farField: { frequencies: [117e3, 132e3, 147e3], directions: [[-1, 0]] },
  }
  expect(farFieldError(await solve(parseCase(spec, '.'), 1)).maxError).toBeLessThan(0.01)
})
