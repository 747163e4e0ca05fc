import { execFileSync } from 'node:child_process'
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmdirSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'csv-parse/sync'
import { describe, expect, it } from 'vitest'
import { parseCase } from '../../src-solver/case/load'
import { readTable } from '../../src-solver/output/table'
import { parseElements } from '../../src-solver/output/vtk/xml'
import { listMembers, memberCase } from '../../src-solver/sweep/members'
import { runSweep } from '../../src-solver/sweep/run'
import { jobScript } from '../../src-solver/sweep/slurm'
import { parseValues } from '../../src-solver/sweep/values'
import { commandLine, discCase, until } from '../support/cli'
import { hasCheckpoint } from '../support/results'
import { scratch } from '../support/scratch'

const { start, echoform, succeed } = commandLine()
const { folder, file } = scratch()
const base = (changes = {}) => parseCase({ ...discCase(2e-4, { snapshots: 0 }), ...changes }, '.')
const states = ({ members }: { members: { state: string }[] }) => members.map(({ state }) => state)

describe('members', () => {
  it.each([
    ['0:90:45', [0, 45, 90]],
    ['-0.3:0.1:0.1', [-0.3, -0.2, -0.1, 0, 0.1]],
    ['3:1:-1, 1e-3', [3, 2, 1, 0.001]],
    ['water,C:/a.msh,true', ['water', 'C:/a.msh', true]],
    [
      '[1,0],[0,1]',
      [
        [1, 0],
        [0, 1],
      ],
    ],
  ])('take their values from %s', (text, values) => expect(parseValues(text)).toEqual(values))

  it.each(['0:90', '0:90:0', '0:1e9:1', '1,,2', '[1'])('refuse %s', (text) =>
    expect(() => parseValues(text)).toThrow(/range|list/),
  )

  it('turn the incident wave, and given directions with it', () => {
    const loaded = base({
      incident: { ...discCase(1).incident, direction: [0, 0, 1] },
      farField: { directions: [[0, 0, -1]] },
    })
    const turned = memberCase(loaded, [{ key: 'angle', values: [], plane: 'xz' }], [180]).case
    expect([turned.incident?.direction, turned.farField?.directions]).toEqual([[-1, 0, 0], [[1, 0, 0]]])
    expect(() => memberCase(loaded, [{ key: 'angle', values: [] }], [10])).toThrow('cannot turn in the xy plane')
  })

  it('set any value of the case, and name a wrong key', () => {
    const vary = (key: string, value: unknown) => memberCase(base(), [{ key, values: [] }], [value]).case
    expect(vary('probes[0].position[1]', 0.002).probes[0].position).toEqual([-0.012, 0.002])
    expect(vary('materials.body.density', 5).materials.body).toEqual({ density: 5, soundSpeed: 1904 })
    expect(() => vary('incidnet.amplitude', 1)).toThrow('did you mean "incident"?')
    expect(() => vary('__proto__.polluted', 1)).toThrow('the case has no "__proto__"')
    expect(() => vary('mesh.radius', -1)).toThrow('must be above 0, not -1 (with mesh.radius = -1)')
  })

  it('have distinct, harmless folder names', () => {
    const names = listMembers([{ key: 'title', values: ['../a', '..\\a', '../A'] }]).map(({ name }) =>
      name.toLowerCase(),
    )
    expect(new Set(names).size).toBe(3)
    for (const name of names) expect(name).toMatch(/^title_[\w.-]+$/)
  })
})

it('an ellipse swept over the angle has the symmetries of its shape, in one table and plot', async () => {
  const mesh = { shape: 'ellipse', semiAxes: [0.02, 0.01], interior: 'void' }
  const spec = {
    ...base().case,
    mesh,
    materials: { '*': 'water' },
    boundaries: { body: { type: 'rigid' } },
    probes: [],
    time: {},
  }
  const [path, out] = [file('case.json', JSON.stringify(spec)), folder()]
  await succeed('sweep', path, '--out', out, '--angles', '0,90')
  const finishedAt = statSync(join(out, 'angle_0', 'summary.json')).mtimeMs
  await succeed('sweep', path, '--out', out, '--angles', '0:270:90', '--jobs', '2')
  expect(statSync(join(out, 'angle_0', 'summary.json')).mtimeMs).toBe(finishedAt)

  const rows: Record<string, number>[] = parse(readFileSync(join(out, 'sweep.csv')), { columns: true, cast: true })
  const strengths = rows.filter(({ frequency }) => frequency === 5e4).map((row) => row.target_strength)
  for (const { angle, dx, dy } of rows)
    expect(dx * Math.cos((angle * Math.PI) / 180) + dy * Math.sin((angle * Math.PI) / 180)).toBeCloseTo(-1, 12)
  expect(strengths).toEqual(
    [strengths[2], strengths[3], strengths[0], strengths[1]].map((level) => expect.closeTo(level, 2)),
  )
  expect(strengths[1]).toBeGreaterThan(strengths[0] + 3)
  expect(strengths[1]).toBe(
    readTable(join(out, 'angle_90', 'farfield.csv')).rows.find(([frequency]) => frequency === 5e4)?.[6],
  )
  const plot = parseElements(readFileSync(join(out, 'sweep.svg'), 'utf8'), 'sweep.svg')
  expect(plot.filter(({ name }) => name === 'circle')).toHaveLength(8)

  expect(await echoform('sweep', path, '--out', out, '--angles', '5')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--overwrite'),
  })
  expect(states(await succeed('sweep', path, '--out', out, '--angles', '5', '--overwrite'))).toEqual(['complete'])
  expect(existsSync(join(out, 'angle_0'))).toBe(false)
})

it('a failed member is reported, leaves the others alone, and runs again on request', async () => {
  const out = folder()
  const loaded = base({ probes: [{ name: '<b>&', position: [-0.012, 0] }], farField: undefined })
  const options = { out, axes: [{ key: 'incident.amplitude', values: [1, 3] }] }
  await runSweep(loaded, { ...options, signal: AbortSignal.abort() })
  const obstacle = join(out, 'amplitude_3', 'spectra.csv')
  mkdirSync(obstacle, { recursive: true })
  const { members } = await runSweep(loaded, options)
  expect(members).toMatchObject([
    { state: 'complete' },
    { state: 'failed', error: expect.stringContaining('spectra.csv') },
  ])
  expect(await echoform('sweep', 'collect', out)).toMatchObject({ code: 1, stderr: expect.stringContaining('--retry') })

  rmdirSync(obstacle)
  expect(states(await runSweep(loaded, options))).toEqual(['complete', 'failed'])
  const { table } = await runSweep(loaded, { ...options, retry: true })
  expect(table.columns).toEqual(['incident.amplitude', '<b>&:peak', '<b>&:scattered:peak', 'member'])
  expect(Number(table.rows[1][2]) / Number(table.rows[0][2])).toBeCloseTo(3, 10)
  expect(parseElements(readFileSync(join(out, 'sweep.svg'), 'utf8'), 'sweep.svg').map(({ text }) => text)).toContain(
    '<b>&',
  )
})

it('members of a changed input file are never merged with earlier ones', async () => {
  const samples = file('ping.csv', '0,0\n1e-5,1\n2e-5,0\n')
  const loaded = base({ incident: { direction: [1, 0], signal: { type: 'samples', file: samples } } })
  const options = { out: folder(), axes: [{ key: 'angle', values: [0] }], signal: AbortSignal.abort() }
  await runSweep(loaded, options)
  appendFileSync(samples, '3e-5,1\n')
  await expect(runSweep(loaded, options)).rejects.toThrow('ping.csv changed')
})

it('a sweep stops its processes at checkpoints, and carries on from them', async () => {
  const out = folder()
  const args = [
    'sweep',
    file('case.json', JSON.stringify(discCase(1e-3))),
    '--out',
    out,
    '--angles',
    '0,10',
    '--jobs',
    '2',
  ]
  const { child, done } = start(...args)
  await until(() => hasCheckpoint(join(out, 'angle_0')))
  child.kill('SIGTERM')
  expect((await done).code).toBe(143)
  expect(states(await succeed('sweep', 'status', out))[0]).toBe('stopped')
  expect(states(await succeed(...args))).toEqual(['complete', 'complete'])
  expect(JSON.parse(readFileSync(join(out, 'angle_0', 'summary.json'), 'utf8')).resumedFromStep).toBeGreaterThan(0)
})

it('a job script passes awkward paths as text', () => {
  const [cwd, words] = [folder(), [`it's "a" $HOME \`id\` \\`, 'two\n#SBATCH lines; *']]
  writeFileSync(join(cwd, 'job.sh'), jobScript(['printf', '%s|', ...words]))
  const printed = execFileSync('sh', ['job.sh'], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, SLURM_ARRAY_TASK_ID: '4', SLURM_CPUS_PER_TASK: '2' },
  })
  expect(printed).toBe(`${[...words, 4, '--threads', 2].join('|')}|`)
})
