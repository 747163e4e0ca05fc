import Complex from 'complex.js'
import { describe, expect, test } from 'vitest'
import { createSignal } from '../../src-solver/case/signal'
import { caseMesh } from '../../src-solver/model/case-mesh'
import { buildModel } from '../../src-solver/model/model'
import { problemOf } from '../../src-solver/model/problem'
import { hasPotential } from '../../src-solver/scheme/potential'
import { exactFarField } from '../../src-solver/verify/exact-far-field'
import { errorLevel, probesAt, PULSE, solve, unitCase } from '../support/solve'

const UNIT = { density: 1, soundSpeed: 1 }
const RIGID = { type: 'rigid' }
const lossy = (dbPerMetre) => ({ ...UNIT, attenuation: { dbPerMetre, frequency: 1, power: 1 } })
const signal = createSignal(PULSE, '.')

/** Solves in the potential form, and makes sure that some cells of a fluid took it. */
function solveWithPotential(given, fluid = UNIT) {
  const spec = { ...given, method: { form: 'potential', precision: 'single', ...given.method } }
  const loaded = unitCase(spec)
  const { problem } = problemOf(buildModel(loaded, caseMesh(loaded)))
  const taken = problem.materials.filter(({ speed }, cell) => hasPotential(problem, cell) && speed >= fluid.soundSpeed)
  expect(taken.length).toBeGreaterThan(3)
  return solve(spec)
}

describe('a disc within a potential gives its series', () => {
  const heavy = { density: 2, soundSpeed: 1.3 }
  const weak = { density: 1.03, soundSpeed: 1.04 }
  const ground = { side: 'ymin', at: -1.2 }
  const hollow = { radius: 0.3, interior: 'void' }
  const soft = { type: 'soft' }

  test.each([
    ['cut, and rigid', true, { ...hollow, margin: 1.2 }, { boundaries: { body: RIGID } }],
    [
      'cut, in a lossy fluid',
      true,
      { ...hollow, margin: 1.2 },
      { boundaries: { body: soft }, materials: { '*': lossy(1) } },
    ],
    [
      'cut, with a potential in it too',
      true,
      { radius: 1, cellSize: 0.3 },
      { materials: { medium: UNIT, body: heavy } },
    ],
    ['cut, and weak', true, { radius: 1, cellSize: 0.3 }, { materials: { medium: UNIT, body: weak } }],
    ['cut, over rigid ground', true, { ...hollow, margin: 1, plane: ground }, { boundaries: { body: soft } }],
    [
      'over soft ground',
      false,
      { ...hollow, margin: 1.2, plane: ground },
      { boundaries: { body: RIGID, plane: soft } },
    ],
    [
      'halved by a rigid plane',
      false,
      { ...hollow, margin: 1.2, plane: { side: 'ymin', at: 0 } },
      { boundaries: { body: soft } },
    ],
  ])('%s', async (_, isCut, { radius, interior = 'body', ...grid }, rest) => {
    const spec = {
      incident: { direction: [2, -1], signal: { type: 'ricker', frequency: 0.6 } },
      farField: { frequencies: [0.4, 1] },
      method: { degree: 4 },
      ...rest,
    }
    const disc = { shape: 'disc', radius, interior }
    const builtIn = { ...spec, mesh: { ...disc, ...grid } }
    const mesh = isCut ? { surfaces: [{ ...disc, name: 'body' }], ...grid } : builtIn.mesh
    const { farField } = await solveWithPotential({ ...spec, mesh }, rest.materials?.body)
    const loaded = unitCase(builtIn)
    const pairs = farField.rows.map(([frequency, dx, dy, , re, im]) => [
      new Complex(re, im),
      new Complex(exactFarField(loaded, frequency, [dx, dy])),
    ])
    const largest = Math.max(...pairs.map(([, exact]) => exact.abs()))
    expect(Math.max(...pairs.map(([found, exact]) => found.sub(exact).abs()))).toBeLessThan(2e-3 * largest)
  })
})

describe('a duct with a potential', () => {
  const duct = {
    mesh: { shape: 'box', min: [0, 0], max: [1.5, 0.2], cells: [6, 1] },
    boundaries: { '*': RIGID },
    ports: { inlet: 'xmin', outlet: 'xmax', signal: PULSE, frequencies: [0.3, 1, 2] },
  }

  test.each(['open', 'absorbing'])('passes a wave between ports that are %s, less its loss', async (type) => {
    const boundaries = { '*': RIGID, xmin: { type }, xmax: { type } }
    const { ports, summary } = await solveWithPotential({ ...duct, boundaries, materials: { '*': lossy(3) } })
    expect(summary.warnings).toEqual([])
    for (const [frequency, re, im, loss] of ports.rows) {
      expect(Math.abs(loss / (3 * 1.5 * frequency) - 1)).toBeLessThan(0.01)
      expect(Math.hypot(re, im)).toBeLessThan(4e-3)
    }
  })

  test('gives its port the echo of a hard end', async () => {
    const boundaries = { '*': RIGID, xmax: { type: 'impedance', reflection: 0.6 } }
    const { ports } = await solveWithPotential({ ...duct, boundaries, ports: { ...duct.ports, outlet: undefined } })
    for (const [frequency, re, im] of ports.rows) {
      const exact = new Complex({ abs: 0.6, arg: 2 * Math.PI * frequency * 3 })
      expect(exact.sub(re, im).abs()).toBeLessThan(2e-3)
    }
  })

  test.each([1, 0.6])('reflects %d of an incident wave at its end', async (reflection) => {
    const { probes } = await solveWithPotential({
      mesh: duct.mesh,
      boundaries: {
        '*': RIGID,
        xmin: { type: 'open' },
        xmax: reflection < 1 ? { type: 'impedance', reflection } : RIGID,
      },
      incident: { direction: [1, 0], signal: PULSE },
      probes: probesAt([[0.6, 0.1]]),
    })
    const exact = (time) => signal.value(time - 0.6) + reflection * signal.value(time - 2.4)
    expect(errorLevel(probes, 1, exact)).toBeLessThan(-55)
  })
})

test('a potential in the corner of two planes gives the far field of a source and its images', async () => {
  const { farField } = await solveWithPotential({
    mesh: { shape: 'box', min: [0, 0], max: [1.8, 1.8], cells: [6, 6] },
    boundaries: { xmin: RIGID, ymin: { type: 'soft' } },
    sources: [{ position: [0.5, 1], signal: PULSE }],
    farField: { frequencies: [1] },
  })
  const images = [1, -1].flatMap((x) => [1, -1].map((y) => [0.5 * x, y]))
  for (const [, dx, dy, , re, im] of farField.rows) {
    const exact = images.reduce(
      (sum, [x, y]) => sum.add(new Complex({ abs: y, arg: Math.PI / 4 - 2 * Math.PI * (dx * x + dy * y) })),
      Complex.ZERO,
    )
    expect(exact.sub(new Complex(re, im).mul(4 * Math.PI)).abs()).toBeLessThan(0.01)
  }
})
