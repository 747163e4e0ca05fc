import { join, resolve } from 'node:path'
import { z } from 'zod'
import { caseSchema } from '../../src-solver/case/schema'
import { readJson } from './support/cases'
import { expect, test } from './support/test'

/** The property names at any depth of a JSON Schema. */
function schemaKeys(schema: unknown): string[] {
  if (typeof schema !== 'object' || !schema) return []
  const own = 'properties' in schema ? Object.keys(schema.properties as object) : []
  return [...own, ...Object.values(schema).flatMap(schemaKeys)]
}

const keysOf = (value: unknown): string[] =>
  typeof value === 'object' && value ? Object.entries(value).flatMap(([key, inner]) => [key, ...keysOf(inner)]) : []

test('every key of the case format can be set in the window', async ({ start, home }) => {
  const bench = await start()
  const { page } = bench
  const file = join(home, 'case.json')
  const seen = new Set(['$schema'])
  const typeAll = async (fields: Record<string, string | number>) => {
    for (const [name, text] of Object.entries(fields)) await bench.type(name, text)
  }
  const tick = (name: string) => page.getByRole('checkbox', { name }).click()
  const expectSaved = async (part: Record<string, unknown>) => {
    await bench.willChoose(file)
    await bench.menu('save')
    await expect(() => expect(readJson(file)).toMatchObject(part)).toPass({ timeout: 90_000 })
    for (const key of keysOf(readJson(file))) seen.add(key)
  }

  await bench.open(bench.write('room.csv', 'x,y\n0,0\n3,0\n3.4,2\n0.4,2\n'))
  await bench.select('It is', 'Fluid inside')
  await page.getByRole('dialog').getByRole('button', { name: 'Set up' }).click()
  await bench.ready()
  await bench.section('Boundaries')
  await bench.nameFace()
  await expectSaved({
    mesh: { domain: 'inside', surfaces: [{ file: 'room.csv' }], selections: { face: { angle: 30 } } },
  })

  await bench.open(resolve('resources/examples/meshes/muffler.obj'))
  await bench.select('It is', 'Soft')
  await page.getByRole('dialog').getByRole('button', { name: 'Set up' }).click()
  await bench.select('Part', 'casing')
  await typeAll({ Scale: 2, 'Rotate y': 30, 'Move z': '5 cm' })
  for (const shape of ['Box', 'Cylinder']) {
    await bench.button('Add a surface').click()
    await page.getByRole('menuitem').filter({ hasText: shape }).click()
    await page.getByRole('group', { name: `Surface ${shape}` }).waitFor()
    await typeAll(shape === 'Box' ? { 'Size x': 0.2 } : { Length: 0.3 })
  }
  await bench.select('Along', 'y')
  await bench.select('Infinite plane', 'At the lower end of z')
  await bench.type('Plane at', -1)
  await expectSaved({
    mesh: {
      surfaces: [
        { part: 'casing', scale: 2, rotate: [0, 30, 0], translate: [0, 0, 0.05] },
        { shape: 'box', size: [0.2, expect.any(Number), expect.any(Number)] },
        { shape: 'cylinder', length: 0.3, axis: 'y' },
      ],
      plane: { side: 'zmin', at: -1 },
    },
    boundaries: { muffler: { type: 'soft' }, box: { type: 'rigid' }, cylinder: { type: 'rigid' } },
  })

  await bench.menu('new')
  // Nothing from here on needs drawing, which is what takes the time.
  await bench.button('Enlarge the plots').click()
  await bench.plot('Summary')
  await typeAll({ Radius: '4 cm', Shells: '2 mm, 3 mm', 'Element size': 0.03, 'Medium depth': 0.05, Refine: 0 })
  await bench.select('Interior', 'Filled')
  await expectSaved({
    mesh: { radius: 0.04, shells: [0.002, 0.003], cellSize: 0.03, margin: 0.05, refine: 0, interior: 'body' },
  })
  await bench.select('Infinite plane', 'At the lower end of y')
  await bench.type('Plane at', '-7 cm')
  await bench.section('Materials')
  await bench.button(/^shell1/).click()
  await bench.select('Material', 'Air at…')
  await bench.button(/^shell2/).click()
  await bench.select('Material', 'Sea water at…')
  await bench.type('Temperature', 4)
  await tick('Leave out the absorption')
  await bench.button(/^body/).click()
  await bench.select('Material', 'Custom…')
  await tick('Attenuation')
  await bench.type('Loss', '0.5 dB/cm')
  await expectSaved({
    mesh: { plane: { side: 'ymin', at: -0.07 } },
    materials: {
      shell1: { fluid: 'air', humidity: 50 },
      shell2: { fluid: 'seawater', temperature: 4, lossless: true },
      body: { attenuation: { dbPerMetre: 50, frequency: 20_000, power: 1 } },
    },
  })
  await bench.select('Material', 'Custom solid…')
  await tick('Attenuation')
  await typeAll({ 'Shear speed': 700, 'Loss factor': 0.02 })
  await expectSaved({ materials: { body: { shearSpeed: 700, lossFactor: 0.02 } } })
  await bench.select('Given as', 'Young’s modulus')
  await typeAll({ 'Young’s modulus': '3 GPa', 'Poisson’s ratio': 0.35 })
  await bench.section('Boundaries')
  await bench.button(/^plane/).click()
  await bench.select('Condition', 'Rigid')
  await tick('Solids slide along it')
  await expectSaved({
    materials: { body: { youngsModulus: 3e9, poissonsRatio: 0.35, lossFactor: 0.02 } },
    boundaries: { plane: { sliding: true } },
  })
  await bench.select('Condition', 'Default')
  await bench.section('Solver')
  await bench.type('Points per wavelength', 5)
  await bench.section('Mesh')
  await bench.select('Geometry', 'Ellipse (2D)')
  await bench.type('Semi-axes y', 0.03)
  await expectSaved({ mesh: { shape: 'ellipse', semiAxes: [0.04, 0.03] } })
  await bench.select('Geometry', 'Box (3D)')
  await typeAll({ 'Lower corner z': -0.01, 'Upper corner z': 0.01 })
  await tick('Set the number of elements')
  await typeAll({ 'Elements along each axis x': 3, 'Elements along each axis y': 2, 'Elements along each axis z': 1 })
  await expectSaved({ mesh: { min: [-0.08, -0.08, -0.01], cells: [3, 2, 1] }, incident: { direction: [1, 0, 0] } })
  await bench.section('Boundaries')
  await bench.button(/^ymin/).click()
  await bench.select('Condition', 'Porous layer')
  await bench.button(/^ymax/).click()
  await bench.select('Condition', 'Table')
  await bench.select('Incidence', 'Random')
  await bench.type('Rows', '125 0,1\n1 kHz\t0.6')
  await bench.button(/^zmin/).click()
  await bench.select('Condition', 'Table')
  await bench.select('Given as', 'Reflection')
  await bench.willChoose(bench.write('wall.csv', '100,0.9,-0.1\n1000,0.5,-0.4\n'))
  await bench.select('Values', 'From a file…')
  await bench.select('Time factor', 'exp(+iωt)')
  await bench.section('Excitation')
  await bench.button('Add the ports of a duct').click()
  await expectSaved({
    boundaries: {
      ymin: { type: 'porous', model: 'miki' },
      ymax: {
        incidence: 'random',
        rows: [
          [125, 0.1],
          [1000, 0.6],
        ],
      },
      zmin: { quantity: 'reflection', file: 'wall.csv', timeFactor: 'exp(+iwt)' },
    },
    ports: { inlet: 'xmin', outlet: 'xmax' },
  })
  expect(Object.keys(readJson(file))).not.toContain('farField')
  await bench.menu('undo')
  await bench.section('Far field')
  await tick('Compute the 3D pattern')
  await bench.menu('page-sweep')
  await bench.select('Turning', 'From x towards z')
  await expectSaved({ farField: { pattern: true }, sweep: [{ key: 'angle', plane: 'xz' }] })
  await bench.menu('page-model')
  await bench.section('Mesh')
  await bench.willChoose(resolve('resources/examples/meshes/disc_inclusion_q4.msh'))
  await bench.select('Geometry', 'Mesh file')
  await expect(page.locator('[data-fact=Elements]')).toContainText('592')
  await bench.select('Length unit', 'feet')
  await tick('Weld bodies that touch')
  await tick('Regrid')
  await expectSaved({ mesh: { regrid: true } })
  await tick('Regrid')

  await bench.section('Materials')
  await bench.button(/^steel/).click()
  await bench.select('Material', 'Custom…')
  await bench.section('Boundaries')
  await bench.button(/^top/).click()
  await bench.select('Condition', 'Impedance')
  await expectSaved({
    mesh: { unit: 'ft', weld: true },
    incident: { direction: [1, 0] },
    boundaries: { top: { absorption: 0.5 } },
  })
  await bench.select('Given as', 'Reflection')
  await bench.type('Reflection', -0.25)
  await bench.button(/^left/).click()
  await bench.select('Condition', 'Impedance')
  await bench.select('Given as', 'Impedance')
  await bench.button(/^right/).click()
  await bench.select('Condition', 'Velocity')
  await bench.select('Signal', 'Chirp')
  await typeAll({ Amplitude: 0.002, From: '1k', To: '3k', Duration: '2 ms' })

  await bench.section('Excitation')
  await bench.select('Signal', 'Tone burst')
  await typeAll({ 'Direction of travel y': 1, Length: 4, Delay: '100 us' })
  await bench.button('Add a point source').click()
  await bench.button('Remove Source 1').waitFor()
  await bench.select('Signal', 'Ramped sine')
  await bench.type('Ramp', 2)
  await bench.button('Add a point source').click()
  await bench.button('Remove Source 2').waitFor()
  await bench.willChoose(bench.write('signal.csv', 'left,right\n0,0\n0,0.5\n0,1\n0,0.5\n0,0\n'))
  await bench.select('Signal', 'Samples from a file…')
  await typeAll({ 'Sample rate': '8 kHz', Column: 2, 'Position x': 0.2, 'Position y': 0.1 })
  await bench.section('Probes')
  await bench.button('Add a probe').click()
  await bench.type('Name', 'hydrophone')
  await bench.section('Far field')
  await bench.type('Frequencies', '38,5 kHz')
  await expect(page.getByRole('group', { name: 'Frequencies' }).getByRole('alert')).toContainText('“38.5 kHz”')
  await bench.type('Frequencies', '1 khz:3k:1k')
  await bench.button('Add a direction').click()

  await bench.section('Solver')
  await typeAll({ Degree: 2, Tolerance: '0.1%', 'End time': 0.01, 'Longest step': 1, 'Time step': '1e-7' })
  await bench.select('Coupling', 'Discontinuous (DG)')
  await bench.select('Interface', 'Conservative')
  await bench.select('Split form', 'Two-point (the paper’s)')
  await bench.select('Precision', 'Single (faster)')
  await bench.select('Runge–Kutta', 'Seventh order')
  await bench.section('Output')
  await typeAll({ Checkpoints: 60, Snapshots: 3, Frequencies: '2 kHz', Title: 'All keys' })
  await bench.select('VTK cells', 'Linear (VisIt)')
  for (const name of ['WAV', 'layer', 'Peak pressure']) await tick(name)
  await bench.field('Description').fill('Two\nlines')

  await expectSaved({
    title: 'All keys',
    description: 'Two\nlines',
    materials: { steel: { density: 998, soundSpeed: 1482 } },
    boundaries: {
      top: { type: 'impedance', reflection: -0.25 },
      left: { type: 'impedance', impedance: 1e6 },
      right: { type: 'velocity', amplitude: 0.002, signal: { type: 'chirp', from: 1000, to: 3000, duration: 0.002 } },
    },
    incident: { direction: [1, 1], signal: { type: 'tone-burst', cycles: 4, delay: 1e-4 } },
    sources: [
      { signal: { rampCycles: 2 } },
      { position: [0.2, 0.1], signal: { file: 'signal.csv', sampleRate: 8000, column: 2 } },
    ],
    probes: [{ name: 'hydrophone' }],
    farField: { frequencies: [1000, 2000, 3000], directions: [[-1, -1]] },
    method: {
      degree: 2,
      tolerance: 0.001,
      pointsPerWavelength: 5,
      coupling: 'dg',
      interface: 'conservative',
      form: 'two-point',
      precision: 'single',
      integrator: 'rk7',
    },
    time: { end: 0.01, step: 1e-7, longestStep: 1 },
    output: {
      snapshots: 3,
      cells: 'linear',
      includeLayer: true,
      peakPressure: true,
      mapFrequencies: [2000],
      wav: true,
      checkpointSeconds: 60,
    },
  })
  // A key that is added to the schema fails here until it has a field, or a default.
  expect(schemaKeys(z.toJSONSchema(caseSchema)).filter((key) => !seen.has(key))).toEqual([])
})
