import { describe, expect, test } from 'vitest'
import { changesSince } from '../../src-renderer/case/compare'
import { namesFor, pointsOnLine, pointsOnRing } from '../../src-renderer/case/probe-arrays'
import { newCase } from '../../src-renderer/case/starters'
import { differencePlot } from '../../src-solver/figures/difference'
import { tableOf } from '../../src-solver/figures/plot-table'
import { ON_WHITE } from '../../src-solver/figures/chart-style'
import { colourBar } from '../../src-solver/figures/map-option'
import { reflectionPlot } from '../../src-solver/figures/result-plots'
import { probePlot } from '../../src-solver/figures/probe-plots'
import { changesBetween } from '../../src-solver/figures/settings'
import { OWN_FREQUENCY, SweepPlots } from '../../src-solver/figures/sweep-plots'
import { meanStrength, tiltWeights } from '../../src-solver/figures/tilt'

const steps = (count, step) => Array.from({ length: count }, (_, k) => k * step)

describe('the mean over tilt', () => {
  test('of a Gaussian lobe is the closed form of their product', () => {
    const [width, tilt] = [6, { mean: 95, deviation: 10 }]
    const angles = steps(361, 0.5)
    const strengths = angles.map((angle) => -30 + 10 * Math.log10(Math.exp(-((angle - 90) ** 2) / (2 * width ** 2))))
    const spread = Math.hypot(width, tilt.deviation)
    const exact = -30 + 10 * Math.log10((width / spread) * Math.exp(-(5 ** 2) / (2 * spread ** 2)))
    const { weights, covered } = tiltWeights(angles, tilt)
    expect(meanStrength(strengths, weights)).toBeCloseTo(exact, 2)
    expect(covered).toBeCloseTo(1, 6)
  })

  test('knows how much of the distribution was swept, also across 360°', () => {
    expect(tiltWeights(steps(10, 10), { mean: 90, deviation: 10 }).covered).toBeCloseTo(0.5, 6)
    const { weights, covered } = tiltWeights(steps(36, 10), { mean: 0, deviation: 10 })
    expect(covered).toBeCloseTo(1, 6)
    expect(weights[35]).toBeCloseTo(weights[1], 9)
  })
})

describe('a sweep’s plots', () => {
  const columns = ['frequency', 'target_strength', 'member']
  const sweepOf = (key, values) => {
    const rows = values.flatMap((value) =>
      [1e4, 2e4, 3e4, 4e4, 5e4].map((f) => [value, f, -value - f / 1e4, `m${value}`]),
    )
    return new SweepPlots({ case: newCase(), axes: [{ key, values }], table: { columns: [key, ...columns], rows } })
  }

  test('open at the signal’s frequency, and map every one', () => {
    const plots = sweepOf('angle', [90, 0, 30])
    expect(plots.usualFrequency).toBe(2e4)
    expect(tableOf(plots.polar(2e4))).toEqual({
      columns: ['angle', 'target_strength'],
      values: [
        [0, 30, 90],
        [-2, -32, -92],
      ],
    })
    expect(plots.map(0).grid.values[4]).toEqual([-5, -35, -95])
    expect(plots.mean({ mean: 90, deviation: 5 }).doubts).toEqual([
      expect.stringMatching(/covers (49|50)%/),
      expect.stringContaining('finer steps'),
    ])
  })

  test('colour a duct’s absorption as a share, and not in dB', () => {
    const rows = [0.01, 0.02].flatMap((size) => [100, 200].map((f) => [size, f, 0.6, 0, `m${size}`]))
    const table = { columns: ['mesh.max[0]', 'frequency', 'reflection_re', 'reflection_im', 'member'], rows }
    const axes = [{ key: 'mesh.max[0]', values: [0.01, 0.02] }]
    const duct = { ...newCase(), ports: { inlet: 'xmin', signal: newCase().incident.signal } }
    const plots = new SweepPlots({ case: duct, axes, table })
    expect(plots.overFrequency().curves[1]).toMatchObject({ name: 'Upper corner x 20 mm', y: [0.64, 0.64] })
    expect(colourBar(plots.map(0).grid, ON_WHITE).visualMap).toMatchObject({ min: 0, max: 1, text: ['1', '0'] })
  })

  test('follow the signal where its frequency is what is swept', () => {
    const plots = sweepOf('incident.signal.frequency', [1e4, 4e4])
    expect(plots.usualFrequency).toBe(OWN_FREQUENCY)
    expect(plots.strengths(OWN_FREQUENCY).curves[0].y).toEqual([-10001, -40004])
  })
})

describe('comparing two runs', () => {
  const tone = (amplitude, count) => {
    const times = steps(count + 1, 1 / count)
    return {
      probes: { columns: ['time', 'p'], values: [times, times.map((t) => amplitude * Math.sin(2 * Math.PI * t))] },
    }
  }

  test('gives the difference in dB, whatever their time steps', () => {
    const { plot, upshot } = differencePlot(probePlot(tone(1.01, 80), 'both', { name: 'other', tables: tone(1, 52) }))
    expect(upshot).toBe('the peaks differ by up to 0.0864 dB')
    expect(Math.max(...plot.curves[0].y)).toBeCloseTo(-40, 1)
  })

  test('takes an absorption for the share of power that it is', () => {
    const tablesOf = (absorption) => ({
      ports: { columns: ['f', 're', 'im'], values: [[1], [Math.sqrt(1 - absorption)], [0]] },
    })
    const { plot } = differencePlot(reflectionPlot(tablesOf(0.8), { name: 'other', tables: tablesOf(0.4) } as never))
    expect(plot.curves[1].y[0]).toBeCloseTo(3.01, 2)
  })

  test('compares levels only where both have them', () => {
    const own = { name: 'a', x: [1, 2, 3], y: [-30, -31, -32] }
    const against = (x) => differencePlot({ x: {}, y: {}, curves: [own, { against: 'a', x, y: [-31.5, -30] }] })
    expect(against([2, 3]).plot.curves[0].y).toEqual([NaN, 0.5, -2])
    expect(against([2, 3]).upshot).toBe('the curves differ by up to 2 dB')
    expect(against([2.5, 3.5]).plot).toBeUndefined()
  })

  test('says what changed, and not what followed from it', () => {
    const ran = (radius, frequency) => ({
      ...newCase(),
      mesh: { shape: 'disc', radius, interior: 'void' },
      incident: { direction: [1, 0], amplitude: 1, signal: { type: 'ricker', frequency, delay: 1 / frequency } },
      farField: { frequencies: [frequency], directions: [[-1, 0]] },
    })
    expect(changesBetween(ran(0.05, 2e4), ran(0.012, 38500))).toEqual([
      'Radius: 50 mm → 12 mm',
      'Frequency of the incident wave: 20 kHz → 38.5 kHz',
    ])
    expect(
      changesSince(ran(0.05, 2e4), { ...newCase(), title: 'Other', sweep: [{ key: 'angle', values: [0] }] }),
    ).toEqual([])
  })
})

test('lines and rings of probes are even, and take names that are free', () => {
  expect(pointsOnLine([-0.1, 0], [0.2, 0.3], 4)).toEqual([
    [-0.1, 0],
    [0, 0.1],
    [0.1, 0.2],
    [0.2, 0.3],
  ])
  expect(pointsOnRing([1, 2, 0], 0.5, 'xz', 4)).toEqual([
    [1.5, 2, 0],
    [1, 2, 0.5],
    [0.5, 2, 0],
    [1, 2, -0.5],
  ])
  expect(namesFor('ring', 2, ['ring 2'])).toEqual(['ring B 1', 'ring B 2'])
})
