import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, it } from 'vitest'
import { parseCase } from '../../src-solver/case/load'
import { InputError } from '../../src-solver/errors'
import { boundingBox, cellCoordinates } from '../../src-solver/mesh/mesh'
import { loadMesh } from '../../src-solver/mesh/read'
import { Run } from '../../src-solver/run/run'
import { scratch } from '../support/scratch'

const shared = (file: string) => fileURLToPath(new URL(`../../../shared/meshes/${file}`, import.meta.url))
const manifest = JSON.parse(readFileSync(shared('manifest.json'), 'utf8'))
const { folder } = scratch()

/** The causes that the manifest's notes ask for. */
const CAUSES = {
  'unfragmented_boxes.msh':
    /touch without sharing nodes.*"air".*"water".*near \(1, .*BooleanFragments.*Coherence.*weld/,
  'prisms_pyramids.msh': /78 prisms and 9 pyramids/,
  'tangled_q2.msh': /element 7 .*is tangled/,
}

const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value, name)]))
const measureOf = (expected: number) => expect.toSatisfy((measure) => Math.abs(measure / expected - 1) < 1e-9)

function expectContents(entry, weld = false) {
  const { mesh, description } = loadMesh(shared(entry.file), { weld })
  const { format, dimension, geometryOrder } = entry
  const cells = Object.values<number>(entry.cells).reduce((a, b) => a + b)
  expect(description).toMatchObject({ format, dimension, geometryOrder, cells, measure: measureOf(entry.measure) })
  expect(description.regions).toEqual(
    mapValues(entry.regions, (cells, name) => ({ cells, measure: measureOf(entry.regionMeasures[name]) })),
  )
  expect(description.boundaries).toEqual(mapValues(entry.boundaries, (faces) => ({ faces })))
  expect(description.warnings.join()).not.toMatch(/that no cell has|separate pieces/)
  return mesh
}

/** A few steps with a point source in the middle of the first cell, inside absorbing walls. */
async function expectToSolve(entry, mesh, weld = false) {
  const { dimension } = mesh
  const points = cellCoordinates(mesh, 0)
  const position = Array.from({ length: dimension }, (_, axis) =>
    points.reduce((sum, x, at) => sum + (at % dimension === axis ? (x * dimension) / points.length : 0), 0),
  )
  const { min, max } = boundingBox(mesh.coordinates, dimension)
  const signal = { type: 'ricker', frequency: 1500 / (max[0] - min[0]) }
  const spec = {
    version: 1,
    mesh: { file: shared(entry.file), weld },
    materials: { '*': { density: 1000, soundSpeed: 1500 } },
    boundaries: { '*': { type: 'absorbing' } },
    sources: [{ position, signal }],
    method: { degree: 2 },
    output: { snapshots: 0 },
  }
  const energies: number[] = []
  const run = await Run.open(parseCase(spec, '.'), {
    out: folder(),
    threads: 1,
    onSample: ({ energy }) => energies.push(energy),
  })
  run.advance({ steps: 10 })
  expect(await run.close()).toMatchObject({ steps: 10, elements: mesh.cellCount })
  expect(energies.at(-1)).toBeGreaterThan(0)
  expect(energies.at(-1)).toBeLessThan(Infinity)
}

describe('the mesh manifest', () => {
  it.each(manifest.filter((entry) => entry.expect === 'load'))('$file loads and solves', async (entry) => {
    await expectToSolve(entry, expectContents(entry))
  })

  it.each(manifest.filter((entry) => entry.expect !== 'load'))('$file is refused', ({ file }) => {
    const cause = CAUSES[basename(file)]
    expect(cause, 'the cause to look for').toBeDefined()
    expect(() => loadMesh(shared(file))).toThrow(InputError)
    expect(() => loadMesh(shared(file))).toThrow(cause)
  })

  it('welds the unfragmented boxes', async () => {
    const entry = manifest.find(({ file }) => file.endsWith('unfragmented_boxes.msh'))
    const mesh = expectContents(entry, true)
    expect(new Set(mesh.corners).size).toBe(2 * 4 ** 3 - 16)
    await expectToSolve(entry, mesh, true)
  })
})
