import { describe, expect, test } from 'vitest'
import { parseCase } from '../../src-solver/case/load'
import { createSignal } from '../../src-solver/case/signal'
import { exactFarField } from '../../src-solver/verify/exact-far-field'
import { bessel } from '../../src-solver/verify/exact/bessel'
import { scatter } from '../../src-solver/verify/exact/series'
import { greensTrace, pulseResponse } from '../../src-solver/verify/exact/traces'
import Complex from 'complex.js'

const UNIT = { density: 1, soundSpeed: 1 }
const SHELL = { radius: 1, fluid: { density: 2, soundSpeed: 0.7 } }
const CORE = { radius: 0.6, fluid: { density: 0.5, soundSpeed: 1.9 } }
const expectNear = (value, [re, im]) => expect(value.sub(re, im).abs()).toBeLessThan(1e-11)

// J_n, Y_n, j_n and y_n from SciPy 1.17.
test.each([
  [0, 0.001, [0.9999997500000156, -4.471416611375924, 0.9999998333333416, -999.9995000000416]],
  [1, 0.7, [0.3289957415400589, -1.1032498719076334, 0.2220982778337739, -2.4812134047976984]],
  [5, 2.4, [0.01624172388982767, -4.529576363078384, 0.006117106991553855, -6.935414131812991]],
  [30, 4, [3.557035702036124e-24, -3.009818611321536e21, 5.69637022992957e-25, -7.257441997239837e21]],
  [12, 85.5, [-0.06441369340728492, -0.058060410132994594, -0.01175677208166947, -0.00023576972972396987]],
  [110, 100, [0.0029718641631190632, -2.3601252212314425, 0.00029416674591032103, -0.3645409402076522]],
])('Bessel functions of order %i at %d', (n, x, expected) => {
  const found = [2, 3].flatMap((dimension) => Object.values(bessel(dimension, x, n)).map(({ values }) => values[n]))
  found.forEach((value, k) => expect(value / expected[k]).toBeCloseTo(1, 11))
})

describe('the modal series', () => {
  // From SciPy, with one dense linear system per mode: f at one radian, and p inside the shell at r = 0.8.
  test.each([
    [
      2,
      { layers: [SHELL, CORE] },
      [-0.2839468228014095, -0.35801115607089534],
      [0.30608493808134246, 1.3450376350778468],
    ],
    [
      3,
      { layers: [SHELL, CORE] },
      [-0.0751006574071713, 0.0361202894206547],
      [0.16633505732240644, 1.3720500676318352],
    ],
    [
      2,
      { layers: [SHELL], cavity: { radius: 0.5, impedance: 3 } },
      [-0.2113115376753782, -0.33194874972238236],
      [-0.6147471599118337, 1.1312761253696477],
    ],
    [
      3,
      { layers: [SHELL], cavity: { radius: 0.5, impedance: 3 } },
      [-0.14022510194486448, 0.3118642867829279],
      [-0.35968055468550714, 1.064520722282405],
    ],
  ])('matches a separate implementation on layers in %iD', (dimension, body, far, near) => {
    const solution = scatter({ dimension, medium: UNIT, ...body }, 3 / (2 * Math.PI))
    expectNear(solution.farField(Math.cos(1)), far)
    expectNear(solution.pressure(0.8, Math.cos(1)), near)
  })

  test.each([2, 3])('cancels the incident wave on a soft body, and tends to its far field, in %iD', (dimension) => {
    const solution = scatter({ dimension, medium: UNIT, layers: [], cavity: { radius: 1, impedance: 0 } }, 1)
    const k = 2 * Math.PI
    expectNear(solution.pressure(1, 0.3), [-Math.cos(0.3 * k), -Math.sin(0.3 * k)])
    const distant = solution.pressure(2e4, 0.3).mul(2e4 ** ((dimension - 1) / 2))
    expect(distant.div(solution.farField(0.3)).sub(1).abs()).toBeLessThan(1e-3)
  })

  test('stays finite round a tiny fast core at a high frequency', () => {
    const core = { radius: 1e-4, fluid: { density: 8, soundSpeed: 50 } }
    const [plain, cored] = [[SHELL], [SHELL, core]].map((layers) => scatter({ dimension: 3, medium: UNIT, layers }, 20))
    expect(cored.farField(-1).sub(plain.farField(-1)).abs()).toBeLessThan(1e-5)
    expect(cored.pressure(0.5, 1).sub(plain.pressure(0.5, 1)).abs()).toBeLessThan(1e-3)
  })
})

describe('the far field of a case', () => {
  const sphere = (changes) =>
    parseCase(
      {
        version: 1,
        mesh: { shape: 'sphere', radius: 0.01 },
        materials: { '*': { density: 1026.8, soundSpeed: 1477.3 } },
        incident: { direction: [0, 2, 0], signal: { type: 'ricker', frequency: 4e4 } },
        ...changes,
      },
      '.',
    )
  const hollow = (type) => ({
    mesh: { shape: 'sphere', radius: 0.01, interior: 'void' },
    boundaries: { body: { type } },
  })
  const filled = (density, soundSpeed) => ({ materials: { medium: 'seawater', body: { density, soundSpeed } } })

  test.each([
    ['rigid', hollow('rigid'), -49.09],
    ['pressure-release', hollow('soft'), -45],
    ['gas-filled', filled(1.24, 345), -44.99],
    ['weak', filled(1028.9, 1480.3), -94.13],
  ])('gives the target strength of Jech et al. (2015) for the %s sphere at 38 kHz', (_, changes, published) => {
    const { re, im } = exactFarField(sphere(changes), 38000, [0, -1, 0])
    expect(Math.abs(20 * Math.log10(Math.hypot(re, im)) - published)).toBeLessThan(0.011)
  })

  test.each([
    { mesh: { shape: 'ellipsoid', semiAxes: [2, 1, 1] } },
    { boundaries: { outer: { type: 'rigid' } } },
    { method: { interface: 'conservative' } },
    { materials: { medium: 'water' } },
    { incident: undefined },
  ])('is undefined where no series applies: %j', (changes) => {
    expect(exactFarField(sphere(changes), 38000, [0, -1, 0])).toBeUndefined()
  })
})

test("the 2D Green's function in time is the transform of (i/4) H₀(kr)", () => {
  const signal = createSignal({ type: 'ricker', frequency: 1 }, '.')
  const hankel = (frequency) => {
    const { regular, singular } = bessel(2, 2 * Math.PI * frequency * 1.5, 0)
    return new Complex(-singular.values[0] / 4, regular.values[0] / 4)
  }
  const [direct, transformed] = [greensTrace(2, signal, 3, 2), pulseResponse(signal, hankel, 200)]
  expect(direct(signal.delay + 1.6)).toBeGreaterThan(0.05)
  for (let time = 0; time < 8; time += 0.37) expect(transformed(time)).toBeCloseTo(direct(time), 6)
})
