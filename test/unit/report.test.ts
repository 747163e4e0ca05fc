import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { decode } from 'fast-png'
import { describe, expect, test } from 'vitest'
import { version } from '../../package.json'
import { parseCase } from '../../src-solver/case/load'
import { deleteRun, listRun, renameRun } from '../../src-solver/hosts/utility/runs'
import { readResults } from '../../src-solver/output/results'
import { readSeries } from '../../src-solver/output/vtk/read'
import { parseElements } from '../../src-solver/output/vtk/xml'
import { runCase } from '../../src-solver/run-case'
import { Run } from '../../src-solver/run/run'
import { exactModuli } from '../../src-solver/verify/exact-far-field'
import { commandLine, expectSameResults } from '../support/cli'
import { scratch } from '../support/scratch'

const { folder, file } = scratch()
const { echoform, succeed } = commandLine()
const MARKUP = '<script>"{a|b}&amp;</script>'

const disc = (changes = {}) => ({
  version: 1,
  mesh: { shape: 'disc', radius: 0.01, interior: 'void' },
  materials: { '*': 'water' },
  boundaries: { body: { type: 'rigid' } },
  incident: { direction: [1, 0], signal: { type: 'ricker', frequency: 38500 } },
  farField: {},
  output: { snapshots: 0 },
  ...changes,
})

async function solved(spec, options = {}) {
  const out = folder()
  await runCase(parseCase(spec, '.'), { out, threads: 1, ...options })
  return out
}

describe('a report', () => {
  test('holds the set-up, model, plots, error and version in one file, and users’ text as text', async () => {
    const probes = [{ name: MARKUP, position: [-0.015, 0] }]
    const spec = disc({ title: MARKUP, description: MARKUP, probes })
    const out = await solved(spec, { estimateError: true })
    renameRun(out, MARKUP)
    const html = readFileSync((await succeed('report', out)).file, 'utf8')

    expect(html).not.toMatch(/<script|(href|src)="(?!data:|#)/)
    expect(html).toContain('<h1>&lt;script&gt;&quot;{a|b}&amp;amp;&lt;/script&gt;</h1>')
    for (const text of [
      '<th>Radius</th><td>10 mm</td>',
      'Exact series',
      'second solve at degree',
      `Echoform ${version}`,
      'Warnings',
    ])
      expect(html).toContain(text)
    const [exact] = exactModuli(parseCase(spec, '.'), [{ frequency: 38500, direction: [-1, 0] }])
    expect(Number(/at 38.5 kHz: <b>(\S+) dB/.exec(html)[1])).toBeCloseTo(20 * Math.log10(exact), 1)

    const drawings = [...html.matchAll(/<figure>(<svg[^]*?)<figcaption>/g)].map(([, svg]) =>
      parseElements(svg, 'report'),
    )
    expect(drawings.filter((elements) => elements.some(({ text }) => text === MARKUP))).toHaveLength(3)
    const { width, height, data } = decode(Buffer.from(/base64,([^"]+)/.exec(html)[1], 'base64'))
    const redAt = (x, y) => data[3 * (Math.round(y) * width + Math.round(x))]
    // The void is in the middle of the mesh, left of the key.
    expect(redAt(0.4 * width, height / 2)).toBe(255)
    expect(redAt(0.4 * width + 9, height / 8)).toBeLessThan(200)
  })

  test('is written for the sweep that a case holds, which is no part of its runs', async () => {
    const spec = disc({ farField: { frequencies: [3e4, 4e4] }, method: { degree: 3 } })
    const swept = (values) => file('case.json', JSON.stringify({ ...spec, sweep: [{ key: 'angle', values }] }))
    const out = join(folder(), 'sweep')
    await succeed('sweep', swept([0, 90]), '--out', out, '--threads', '1')
    const html = readFileSync((await succeed('report', out, '--out', join(folder(), 'a.html'))).file, 'utf8')
    for (const text of [
      'Target strength at 40 kHz',
      'Mean target strength',
      'At every frequency',
      '<td>90°</td><td>complete</td>',
    ])
      expect(html).toContain(text)
    const single = await solved({ ...spec, sweep: [{ key: 'angle', values: [7] }] })
    expect(readResults(single).summary.fingerprint).toBe(readResults(join(out, 'angle_0')).summary.fingerprint)

    expect(listRun(out)).toMatchObject({ state: 'complete', sweep: { complete: 2, count: 2 } })
    deleteRun(join(out, 'angle_90'))
    expect(listRun(out)).toMatchObject({ state: 'stopped', resumable: true, sweep: { complete: 1 } })
    await succeed('report', out)
    deleteRun(out)
    expect(readdirSync(out)).toEqual(['report.html'])
  })

  test('is refused for what is not a results folder, and replaces no other kind of file', async () => {
    const notes = file('notes.txt', 'mine')
    for (const [args, cause] of [
      [[folder()], 'not a results folder'],
      [[notes], 'no such folder'],
      [[folder(), '--out', notes], 'not an HTML file'],
    ])
      expect(await echoform('report', ...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) })
  })
})

test('a run knows its files again after they have moved, and when one has changed', async () => {
  const table = '20000,0.2\n60000,0.6\n'
  const [before, moved] = [file('wall.csv', table), join(folder(), 'wall.csv')]
  const out = await solved(disc({ boundaries: { body: { type: 'table', quantity: 'absorption', file: before } } }))
  expect(readFileSync((await succeed('report', out)).file, 'utf8')).toContain('“body” as given and as solved')
  mkdirSync(dirname(moved), { recursive: true })
  writeFileSync(moved, table)
  writeFileSync(before, '20000,0.25\n60000,0.6\n')
  expect(readFileSync((await succeed('report', out)).file, 'utf8')).toContain('since this run: wall.csv')
  expect(listRun(out, [before]).changedFiles).toEqual(['wall.csv'])
  expect(listRun(out, [moved])).toMatchObject({ changedFiles: [], case: { boundaries: { body: { file: moved } } } })
})

test('the 3D pattern of a rigid sphere is the exact series in every direction', async () => {
  const incident = { direction: [1, 2, 2], signal: { type: 'ricker', frequency: 15000 } }
  const mesh = { shape: 'sphere', radius: 0.01, interior: 'void' }
  const spec = disc({ mesh, incident, farField: { frequencies: [2e4], pattern: true }, method: { degree: 3 } })
  const { rows } = readResults(await solved(spec)).pattern
  const points = rows.map(([frequency, ...angles]) => {
    const [polar, azimuth] = angles.map((degrees) => (degrees * Math.PI) / 180)
    return {
      frequency,
      direction: [Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar)],
    }
  })
  const exact = exactModuli(parseCase(spec, '.'), points)
  const errors = rows.map((row, k) => Math.abs(10 ** (row[3] / 20) - exact[k]))
  expect(rows).toHaveLength(37 * 72)
  expect(Math.max(...errors) / Math.max(...exact)).toBeLessThan(0.01)
  await expect(solved(disc({ farField: { pattern: true } }))).rejects.toThrow(
    'farField.pattern: a 3D pattern needs a 3D mesh',
  )
})

test('snapshots run from the first sound for as long as the field rings, also across a stop', async () => {
  const room = {
    version: 1,
    mesh: { shape: 'box', min: [0, 0], max: [1, 1], cells: [3, 3] },
    materials: { '*': 'air' },
    boundaries: { '*': { type: 'impedance', absorption: 0.3 } },
    sources: [{ position: [0.4, 0.45], signal: { type: 'ricker', frequency: 300, delay: 0.03 } }],
    output: { snapshots: 10 },
  }
  const whole = await solved(room)
  const { energy, summary } = readResults(whole)
  const peak = Math.max(...energy.rows.map(([, value]) => value))
  const lively = energy.rows.filter(([, value]) => value > 0.01 * peak).map(([time]) => time)
  const times = readSeries(whole).map(({ time }) => time)
  expect(times).toHaveLength(10)
  expect(readdirSync(whole).filter((name) => name.endsWith('.vtu'))).toHaveLength(10)
  const marks = [lively[0], ...times.slice(0, -1), lively.at(-1)]
  const gaps = marks.slice(1).map((time, k) => Math.abs(time - marks[k]))
  expect(Math.max(...gaps)).toBeLessThan((2 * (lively.at(-1) - lively[0])) / 9)

  const out = folder()
  const run = await Run.open(parseCase(room, '.'), { out, threads: 1 })
  run.advance({ steps: Math.round(times[6] / summary.timeStep) })
  await run.close()
  await runCase(parseCase(room, '.'), { out, threads: 1, resume: true })
  expectSameResults(out, whole)
})
