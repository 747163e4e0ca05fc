import Complex from 'complex.js'
import { expect, test } from 'vitest'
import { readResults } from '../../src-solver/output/results'
import { Run } from '../../src-solver/run/run'
import { exactFarField } from '../../src-solver/verify/exact-far-field'
import { chamberTransmission } from '../../src-solver/verify/exact/chamber'
import { scratch } from '../support/scratch'
import { PULSE, solve, unitCase } from '../support/solve'

const { folder } = scratch()
const UNIT = { density: 1, soundSpeed: 1 }
const lossy = (fluid, dbPerMetre) => ({ ...fluid, attenuation: { dbPerMetre, frequency: 1, power: 1.3 } })
const POROUS = { type: 'porous', thickness: 0.15, flowResistivity: 8 }
const HEAVY = { density: 2, soundSpeed: 1.3 }

/** A disc on cut cells against the series of the built-in one. */
async function discError({ interior = 'body', plane = undefined, ...changes }) {
  const spec = {
    incident: { direction: [2, -1], signal: { type: 'ricker', frequency: 1 } },
    farField: { frequencies: [0.4, 1, 1.6] },
    ...changes,
  }
  const disc = { shape: 'disc', radius: 0.4, interior }
  const { farField } = await solve({ ...spec, mesh: { surfaces: [{ ...disc, name: 'body' }], plane } })
  const builtIn = unitCase({ ...spec, mesh: { ...disc, plane } })
  const pairs = farField.rows.map(([frequency, dx, dy, , re, im]) => [
    new Complex(re, im),
    new Complex(exactFarField(builtIn, frequency, [dx, dy])),
  ])
  return Math.max(...pairs.map(([f, exact]) => f.sub(exact).abs())) / Math.max(...pairs.map(([, exact]) => exact.abs()))
}

test.each([
  ['in a lossy medium', { materials: { medium: lossy(UNIT, 2), body: lossy(HEAVY, 4) } }],
  ['with a porous wall', { interior: 'void', boundaries: { body: POROUS }, method: { precision: 'single' } }],
  [
    'just over soft ground',
    { interior: 'void', plane: { side: 'ymin', at: -0.45 }, boundaries: { plane: { type: 'soft' }, body: POROUS } },
  ],
  ['halved by a rigid plane', { plane: { side: 'xmax', at: 0 }, materials: { medium: UNIT, body: HEAVY } }],
])('a cut disc gives its series %s', async (_, changes) => {
  expect(await discError(changes)).toBeLessThan(0.01)
})

test('a chamber inside surfaces has the transmission loss of matched modes', async () => {
  const chamber = { length: 0.6, width: 0.36, ductWidth: 0.12 }
  const { ports, summary } = await solve({
    mesh: {
      surfaces: [
        { shape: 'rectangle', size: [1.2, chamber.width], name: 'duct' },
        ...[-1, 1].flatMap((x) =>
          [-1, 1].map((y) => ({
            shape: 'rectangle',
            size: [1, 1],
            translate: [0.8 * x, 0.56 * y],
            name: `block${x}${y}`,
            interior: 'void',
          })),
        ),
      ],
      domain: 'inside',
      selections: { in: { at: [-0.6, 0] }, out: { at: [0.6, 0] } },
    },
    boundaries: { '*': { type: 'rigid' } },
    ports: { inlet: 'in', outlet: 'out', signal: PULSE, frequencies: [0.3, 0.6, 1.2, 2] },
  })
  expect(summary.warnings).toEqual([])
  for (const [frequency, re, im, loss] of ports.rows) {
    const passed = chamberTransmission(chamber, 2 * Math.PI * frequency).abs()
    expect(Math.abs(loss + 20 * Math.log10(passed))).toBeLessThan(0.1)
    expect(Math.abs(Math.hypot(re, im, 10 ** (-loss / 20)) - 1)).toBeLessThan(0.01)
  }
})

test('a lossy duct with a lining and ports is the same after a resume on other threads', async () => {
  const loaded = unitCase({
    mesh: {
      surfaces: [{ shape: 'rectangle', size: [0.8, 0.15], name: 'duct' }],
      domain: 'inside',
      selections: { in: { at: [-0.4, 0] }, out: { at: [0.4, 0] } },
    },
    materials: { '*': lossy(UNIT, 1) },
    boundaries: { '*': POROUS },
    ports: { inlet: 'in', outlet: 'out', signal: PULSE, frequencies: [1] },
    method: { degree: 3 },
  })
  const [whole, broken] = [folder(), folder()]
  for (const [out, steps, threads] of [
    [whole, Infinity, 1],
    [broken, 100, 1],
    [broken, Infinity, 2],
  ] as const) {
    const run = await Run.open(loaded, { out, threads, resume: true })
    run.advance({ steps })
    await run.close()
  }
  const [first, second] = [whole, broken].map(readResults)
  expect(second.summary.resumedFromStep).toBe(100)
  expect([second.ports, second.energy]).toEqual([first.ports, first.energy])
})
