import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { createSignal } from '../../src-solver/case/signal'
import { InputError, RunError } from '../../src-solver/errors'
import { boxMesh } from '../../src-solver/mesh/box'
import { readResults } from '../../src-solver/output/results'
import { readSeries, readSnapshot } from '../../src-solver/output/vtk/read'
import { checkCase } from '../../src-solver/run/check'
import { runCase } from '../../src-solver/run-case'
import { exactFarField } from '../../src-solver/verify/exact-far-field'
import { geometryAt } from '../../src-solver/scheme/geometry'
import { scratch } from '../support/scratch'
import { errorLevel, named, partOf, probesAt, PULSE, solve, unitCase } from '../support/solve'

const { folder } = scratch()
const pulse = createSignal(PULSE, '.')
const box = { shape: 'box', min: [-1, -1], max: [1, 1], cells: [8, 8] }
const source = { position: [0.1, 0.2], signal: PULSE }
const incident = { direction: [1, 0], signal: PULSE }
const rigid = { type: 'rigid' }
const disc = { mesh: { shape: 'disc', radius: 0.3, interior: 'void' }, boundaries: { body: rigid }, incident }
const duct = { mesh: { shape: 'box', min: [0, 0], max: [2, 0.25], cells: [8, 1] }, method: { degree: 7 } }
const ductWalls = { '*': rigid, xmin: { type: 'absorbing' } }

describe('a bad set-up is refused, with its key and cause', () => {
  const halves = { ...boxMesh(box), regions: [{ name: 'lower', cells: Int32Array.from(Array(32).keys()) }] }
  test.each([
    [{ mesh: box }, /nothing drives/],
    [{ mesh: box, sources: [source], materials: { meduim: 'air' } }, /materials.meduim: .*did you mean "medium"/],
    [{ mesh: box, sources: [source], boundaries: { xmn: rigid } }, /boundaries.xmn: .*did you mean "xmin"/],
    [
      { ...disc, mesh: { shape: 'disc', radius: 1 }, boundaries: {}, materials: { medium: 'air' } },
      /region "body" has no material/,
    ],
    [
      { mesh: box, sources: [source], probes: probesAt([[0, 3]]) },
      /probes\[0\].position: probe "p0" at \(0, 3\) is outside/,
    ],
    [{ mesh: box, incident: { ...incident, direction: [1, 0, 0] } }, /incident.direction: needs 2 entries/],
    [{ mesh: { ...box, max: [1, -1] }, incident }, /mesh.max\[1\]: must be above min/],
    [{ mesh: box, incident, boundaries: { '*': rigid } }, /incident: .*closed by walls/],
    [
      { mesh: box, sources: [source], boundaries: { ymin: { type: 'impedance', absorption: 0.5 } }, farField: {} },
      /farField: .*"ymin" runs into the outer/,
    ],
    [{ mesh: box, sources: [source], incident, farField: {} }, /farField: .*undefined beside sources/],
    [
      { mesh: { shape: 'box', min: [0, 0, 0], max: [1, 1, 1], cells: [1e4, 1e4, 1e4] }, incident },
      /No degree or precision would fit/,
    ],
    [{ incident, materials: { '*': 'air', lower: 'water' } }, /one surrounding medium, but "lower" and/, halves],
  ])('%#', async (spec, message, mesh?) => {
    const refusal = checkCase(unitCase(spec), mesh)
    await expect(refusal).rejects.toThrow(message)
    await expect(refusal).rejects.toBeInstanceOf(InputError)
  })
})

describe('warnings', () => {
  const holed = named(
    partOf(boxMesh(box), (centre) => Math.hypot(...centre) > 0.3),
    'hole',
    (centre, exterior) => exterior && Math.hypot(...centre) < 0.8,
  )
  test.each([
    [{ mesh: { ...box, cells: [2, 2] }, sources: [source] }, /"medium" is under-resolved: it has 2.1 points/],
    [{ ...disc, farField: { frequencies: [0.01, 1] } }, /carries little at 0.01 Hz/],
    [{ mesh: box, sources: [source], farField: { frequencies: [9] } }, /resolves frequencies up to 3.7 Hz/],
    [
      {
        ...disc,
        incident: { ...incident, signal: { type: 'gaussian', frequency: 1 } },
        farField: { frequencies: [0.01] },
      },
      /echoes at 0.01 Hz/,
    ],
    [{ mesh: box, sources: [source], materials: { '*': 'steel' } }, /"steel" is a solid.*no shear/],
    [
      { mesh: box, incident, boundaries: { xmax: { type: 'impedance', absorption: 0.5 } } },
      /"xmax" scatters the incident wave/,
    ],
    [{ mesh: box, incident, boundaries: { xmin: rigid } }, /travels away from the infinite plane "xmin"/],
    [
      { ...disc, boundaries: { body: rigid, outer: { type: 'absorbing' } } },
      /"absorbing" outer boundary \("outer"\) echoes/,
    ],
    [
      { incident, boundaries: { fence: rigid } },
      /screen "fence" ends at the open/,
      named(boxMesh(box), 'fence', ([x, y]) => x === 0 && y > 0.25),
    ],
    [{ incident }, /open boundary \("hole"\) is not convex/, holed],
  ])('%#', async (spec, message, mesh?) => {
    expect((await checkCase(unitCase(spec), mesh)).warnings.join('\n')).toMatch(message)
  })

  test('of ringing come only when the run is cut short', async () => {
    expect((await solve({ ...disc, farField: {} })).summary.warnings).toEqual([])
    expect((await solve({ ...disc, farField: {}, time: { end: 2.2 } })).summary.warnings.join()).toMatch(
      /still ringing/,
    )
  })
})

test('check names the element that limits the step', async () => {
  const pinch = ([x, y]) => [x === 0.25 && y === 0.5 ? 0.49 : x, y]
  const squeezed = boxMesh(box, 1, pinch)
  const { limitingElement } = await checkCase(unitCase({ sources: [source], method: { coupling: 'dg' } }), squeezed)
  expect(Math.hypot(limitingElement.position[0] - 0.45, limitingElement.position[1] - 0.5)).toBeLessThan(0.2)
})

test('a blow-up stops the run at once, says why, and leaves a failed summary', async () => {
  // With DG the fastest modes are everywhere, so the source seeds them at once.
  const spec = { mesh: box, sources: [source], method: { coupling: 'dg' } }
  const { timeStep } = await checkCase(unitCase(spec))
  const out = folder()
  const run = runCase(unitCase({ ...spec, time: { end: 100, step: 1.5 * timeStep } }), { out })
  await expect(run).rejects.toThrow(/blew up at step \d+.*above the stable step/)
  await expect(run).rejects.toBeInstanceOf(RunError)
  const { summary, energy } = readResults(out)
  expect(summary).toMatchObject({ status: 'failed', error: expect.stringContaining('blew up') })
  expect(summary.steps).toBeLessThan(20)
  expect(energy.rows.flat().every(Number.isFinite)).toBe(true)
})

describe('an incident wave', () => {
  const echoOf = (wall, delay) => (time) =>
    pulse.value(time + 1.6 - delay - 0.6) + pulse.value(time + 1.6 - delay - (2 * wall - 0.6))

  test('that would already touch the body starts the run earlier', async () => {
    const early = { direction: [3, 0], signal: { ...PULSE, delay: -1.5 } }
    const { probes } = await solve({
      ...duct,
      boundaries: ductWalls,
      incident: early,
      probes: probesAt([[0.6, 0.1]]),
      time: { end: 4 },
    })
    expect(probes.rows[0][0]).toBeLessThan(-0.5)
    expect(probes.rows.at(-1)[0]).toBe(4)
    expect(errorLevel(probes, 1, echoOf(2, -1.5))).toBeLessThan(-80)
  })

  test('is reflected whole by a thin screen, behind which it is silent', async () => {
    const mesh = named(boxMesh(duct.mesh), 'screen', ([x]) => x === 1)
    const spec = { method: duct.method, boundaries: { ...ductWalls, screen: rigid }, incident, time: { end: 6 } }
    const { probes } = await solve(
      {
        ...spec,
        probes: probesAt([
          [0.6, 0.1],
          [1.4, 0.1],
        ]),
      },
      mesh,
    )
    expect(errorLevel(probes, 1, echoOf(1, 1.6))).toBeLessThan(-80)
    expect(Math.max(...probes.rows.map((row) => Math.abs(row[3])))).toBe(0)
  })

  test.each([[{ impedance: 3 }], [{ reflection: 0.5 }], [{ absorption: 0.75 }]])(
    'is halved by a wall with %o',
    async (wall) => {
      const boundaries = { ...ductWalls, xmax: { type: 'impedance', ...wall } }
      const { probes } = await solve({
        ...duct,
        boundaries,
        incident,
        probes: probesAt([[0.6, 0.1]]),
        time: { end: 7 },
      })
      expect(errorLevel(probes, 2, (time) => pulse.value(time - 3.4) / 2)).toBeLessThan(-80)
    },
  )
})

describe.each([[PULSE], [{ type: 'ramped-sine', frequency: 1 }]])('under %o', (signal) => {
  test('the maps show the standing wave before a rigid wall', async () => {
    const out = folder()
    const output = { snapshots: 3, peakPressure: true, mapFrequencies: [1] }
    await runCase(
      unitCase({ ...duct, boundaries: ductWalls, incident: { ...incident, amplitude: 3, signal }, output }),
      { out },
    )
    expect(readSeries(out)).toHaveLength(3)
    const maps = readSnapshot(join(out, 'maps.vtu'))
    const [amplitude, phase, peak] = ['amplitude_1Hz', 'phase_1Hz', 'peak_pressure'].map((name) => {
      const values = new Float64Array(64)
      maps.read(name, 7, values)
      return values
    })
    const { coordinates } = geometryAt(maps.mesh, 7)(7)
    // e^(ikx) + e^(ik(4 − x)) = 2 cos k(x − 2), as k = 2π.
    amplitude.forEach((value, point) =>
      expect(value).toBeCloseTo(6 * Math.abs(Math.cos(2 * Math.PI * coordinates[2 * point])), 2),
    )
    expect(phase[7]).toBeCloseTo(0, 2)
    expect(peak[7] / 6).toBeCloseTo(1, 2)
  })

  test('the far field and the cross-section of a disc match the series', async () => {
    const spec = { ...disc, incident: { direction: [-0.6, 0.8], amplitude: 5, signal }, farField: { frequencies: [1] } }
    const { farField, crossSection } = await solve(spec)
    const exact = farField.rows.map(([frequency, dx, dy]) => exactFarField(unitCase(spec), frequency, [dx, dy]))
    expect(farField.rows[0].slice(1, 4)).toEqual([0.6, -0.8, 0])
    farField.rows.forEach((row, k) => expect(Math.hypot(row[4] - exact[k].re, row[5] - exact[k].im)).toBeLessThan(1e-3))
    const section = (2 * Math.PI * exact.reduce((sum, { re, im }) => sum + re * re + im * im, 0)) / exact.length
    expect(crossSection.rows[0][1] / section).toBeCloseTo(1, 3)
  })
})

test("a source's far field is the Green's function's", async () => {
  const { farField } = await solve({
    mesh: box,
    sources: [{ ...source, amplitude: 7 }],
    farField: { frequencies: [1], directions: [[0, 2]] },
  })
  const phase = Math.PI / 4 - 2 * Math.PI * source.position[1]
  expect(farField.rows[0][4] * 4 * Math.PI).toBeCloseTo(Math.cos(phase), 3)
  expect(farField.rows[0][5] * 4 * Math.PI).toBeCloseTo(Math.sin(phase), 3)
})

test('single precision holds from micrometres to kilometres, far from the origin', async () => {
  for (const [length, offset] of [
    [1e-6, 0],
    [1e-3, 1e3],
    [1e3, 1e7],
  ]) {
    const at = (point) => point.map((x) => offset + length * x)
    const frequency = 1500 / length
    const { probes } = await solve({
      mesh: { ...duct.mesh, min: at(duct.mesh.min), max: at(duct.mesh.max) },
      materials: { '*': { density: 1000, soundSpeed: 1500 } },
      boundaries: {
        '*': rigid,
        xmin: { type: 'velocity', amplitude: 1e-9, signal: { type: 'ricker', frequency, delay: 1.6 / frequency } },
        xmax: { type: 'open' },
      },
      probes: probesAt([at([1.3, 0.1])]),
      method: { degree: 7, precision: 'single' },
      time: { end: 7 / frequency },
    })
    expect(errorLevel(probes, 1, (time) => 1.5e-3 * pulse.value(time * frequency - 1.3))).toBeLessThan(-70)
  }
})

test('the PML is exported only when asked for', async () => {
  for (const includeLayer of [false, true]) {
    const out = folder()
    const spec = unitCase({ mesh: box, sources: [source], time: { end: 0.2 }, output: { snapshots: 1, includeLayer } })
    await runCase(spec, { out })
    const [{ file, time }] = readSeries(out)
    expect(time).toBe(0.2)
    expect(readSnapshot(join(out, file)).mesh.cellCount).toBe(includeLayer ? 14 * 14 : 64)
  }
})
