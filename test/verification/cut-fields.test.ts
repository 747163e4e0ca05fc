import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { exportSeries } from '../../src-solver/hosts/utility/exports'
import { readShape } from '../../src-solver/mesh/field'
import { boundingBox } from '../../src-solver/mesh/mesh'
import { cutCellsIn, shapesOf } from '../../src-solver/mesh/tiles/shapes'
import { compareMaps } from '../../src-solver/estimate/maps'
import { clearResults } from '../../src-solver/output/folder'
import { readSeries, readSnapshot } from '../../src-solver/output/vtk/read'
import { writeVtu } from '../../src-solver/output/vtk/write'
import { caseMesh } from '../../src-solver/model/case-mesh'
import { Run } from '../../src-solver/run/run'
import { cutCase, runInto } from '../support/cut-cases'
import { readWithVtk } from '../support/read-with-vtk'
import { scratch } from '../support/scratch'

const { folder } = scratch()
const FREQUENCY = 0.2
const ricker = (time) => {
  const square = (Math.PI * FREQUENCY * (time - 8)) ** 2
  return (1 - 2 * square) * Math.exp(-square)
}
const sum = (values) => values.reduce((all, value) => all + value, 0)

/** A body of the medium's own fluid, so that the total field is the incident wave, which is stored in some cells only. */
function clearBody(dimension, rest) {
  const body = dimension === 2 ? { shape: 'disc', radius: 1 } : { shape: 'box', size: [1, 1, 1], rotate: [10, 20, 30] }
  const incident = {
    direction: [1, 0, 0].slice(0, dimension),
    signal: { type: 'ricker', frequency: FREQUENCY, delay: 8 },
  }
  const mesh = { surfaces: [{ ...body, name: 'body' }], cellSize: dimension === 2 ? 0.5 : 1 }
  return cutCase(mesh, { dimension, incident, ...rest })
}

/** The largest difference from a formula over all tiles and skins. */
function largestError(field, quantity, exact) {
  const { mesh } = field
  let [largest, count] = [0, 0]
  for (const shape of ['tiles', 'skin'] as const) {
    for (const cell of cutCellsIn(mesh)) {
      const { points } = shapesOf(mesh)[shape](cell)
      const components = field.quantities[quantity]
      readShape(field, shape, quantity, cell).forEach((value, at) => {
        const x = points[mesh.dimension * Math.floor(at / components)]
        largest = Math.max(largest, Math.abs(value - (at % components ? 0 : exact(x))))
        count += Number(shape === 'skin')
      })
    }
  }
  expect(count).toBeGreaterThan(50)
  return largest
}

describe.each([2, 3])('the field on cut cells, in %iD', (dimension) => {
  test('is the exact one live, in VTK itself, and when it is read back', async () => {
    const run = await Run.open(clearBody(dimension, {}), { out: folder(), threads: 1 })
    while (run.progress.time < 8) run.advance({ steps: 1 })
    const live = run.field()
    const exact = (x) => ricker(live.time - x)
    const tolerance = dimension === 2 ? 2e-3 : 2e-2
    const check = (field) => {
      expect(largestError(field, 'pressure', exact)).toBeLessThan(tolerance)
      expect(largestError(field, 'velocity', exact)).toBeLessThan(2 * tolerance)
      expect(largestError(field, 'scattered_pressure', () => 0)).toBeLessThan(tolerance)
    }
    check(live)

    const out = folder()
    const [file, surface] = ['a.vtu', 'a-surface.vtu'].map((name) => join(out, name))
    writeVtu(surface, live, { cells: 'linear', surface: true })
    for (const cells of ['lagrange', 'linear'] as const) {
      // In 2D, the linear file is written and read as a very large one is.
      const asLarge = dimension === 2 && cells === 'linear'
      writeVtu(file, live, { cells, most32BitCorners: asLarge ? 0 : undefined })
      const copy = readSnapshot(file, asLarge ? { array: 0 } : {})
      check(copy)
      expect(copy.mesh.regions.map(({ cells }) => cells)).toEqual(live.mesh.regions.map(({ cells }) => cells))
    }
    await run.close()

    const volume = readWithVtk(file)
    const { min, max } = boundingBox(live.mesh.coordinates, dimension)
    expect(Math.min(...new Set<number>(volume.measures.map(Math.sign)))).toBe(1)
    expect(sum(volume.measures) / max.reduce((all, high, n) => all * (high - min[n]), 1)).toBeCloseTo(1, 3)
    const inBody = volume.measures.filter((_, k) => volume.regions[k] === volume.fieldData['region: body'])
    expect(sum(inBody)).toBeCloseTo(dimension === 2 ? Math.PI : 1, 2)
    const skin = readWithVtk(surface)
    expect(sum(skin.measures)).toBeCloseTo(dimension === 2 ? 2 * Math.PI : 6, 1)
    expect(new Set(skin.boundaries).size).toBe(dimension === 2 ? 1 : 6)
    for (const { samples } of [volume, skin]) {
      const errors = samples.map(({ position, pressure }) => Math.abs(pressure[0] - exact(position[0])))
      expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThan(0.1)
    }
  })
})

test('maps and snapshots of cut cells are right, resume, export and clear', async () => {
  const output = { snapshots: 3, includeLayer: true, peakPressure: true, mapFrequencies: [FREQUENCY] }
  const loaded = clearBody(2, { output })
  const [whole, broken, exported, higher] = [folder(), folder(), folder(), folder()]
  const { steps } = await runInto(whole, loaded)
  const maps = readSnapshot(join(whole, 'maps.vtu'))
  expect(largestError(maps, 'peak_pressure', () => 1)).toBeLessThan(5e-3)
  expect(largestError(maps, 'amplitude_0.2Hz', () => 1)).toBeLessThan(2e-3)
  expect(largestError(maps, 'phase_0.2Hz', (x) => 2 * Math.PI * FREQUENCY * x)).toBeLessThan(2e-3)

  await runInto(broken, loaded, { steps: Math.floor(0.6 * steps) })
  await runInto(broken, loaded, { resume: true })
  const files = readdirSync(whole).filter((name) => /\.(vtu|pvd)$/.test(name))
  expect(files).toEqual(expect.arrayContaining(['surface.pvd', 'maps-surface.vtu']))
  for (const name of files)
    expect(readFileSync(join(broken, name)).equals(readFileSync(join(whole, name))), name).toBe(true)

  await exportSeries({ from: whole, to: exported, cells: 'linear' })
  for (const { file, time } of readSeries(exported))
    expect(largestError(readSnapshot(join(exported, file)), 'pressure', (x) => ricker(time - x))).toBeLessThan(2e-3)
  expect(existsSync(join(exported, 'surface.pvd'))).toBe(true)

  const second = await Run.open(clearBody(2, { output, degree: 5 }), { out: higher, threads: 1 }, caseMesh(loaded))
  second.advance({})
  await second.close()
  expect(compareMaps(maps, readSnapshot(join(higher, 'maps.vtu')), 1)['amplitude_0.2Hz']).toBeLessThan(1e-3)

  clearResults(whole)
  expect(readdirSync(whole)).toEqual(['case.json'])
})
