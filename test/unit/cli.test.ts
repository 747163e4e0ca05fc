import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { readResults } from '../../src-solver/output/results'
import { commandLine, discCase } from '../support/cli'
import { scratch } from '../support/scratch'

const { echoform, succeed } = commandLine()
const { folder, file } = scratch()
const caseFile = (changes = {}) => file('case.json', JSON.stringify({ ...discCase(1e-4), ...changes }, null, 1))

it('run writes results, keeps stdout empty, and overwrites only when asked', async () => {
  const [path, out] = [caseFile(), join(folder(), "Zoë's results")]
  expect(await echoform('run', path, '--out', out)).toEqual({
    code: 0,
    stdout: '',
    stderr: expect.stringContaining('Complete'),
  })
  const { summary, probes } = readResults(out)
  expect(summary.status).toBe('complete')
  expect(probes?.columns).toEqual(['time', 'front', 'front:scattered'])

  const written = readFileSync(join(out, 'summary.json'), 'utf8')
  expect(await echoform('run', path, '--out', out)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--overwrite'),
  })
  expect(await echoform('run', caseFile({ materials: {} }), '--out', out, '--overwrite')).toMatchObject({ code: 2 })
  await succeed('run', path, '--out', out, '--resume')
  expect(readFileSync(join(out, 'summary.json'), 'utf8')).toBe(written)

  const again = await succeed(
    'run',
    caseFile({ output: { snapshots: 0 } }),
    '--out',
    out,
    '--overwrite',
    '--threads',
    '1',
  )
  expect(again).toMatchObject({ status: 'complete', threads: 1, steps: summary.steps })
  expect(existsSync(join(out, 'field.pvd'))).toBe(false)
})

it('a blow-up exits with 1 and says why', async () => {
  const { timeStep } = await succeed('check', caseFile())
  const out = folder()
  const { code, stderr } = await echoform('run', caseFile({ time: { end: 1e-3, step: 3 * timeStep } }), '--out', out)
  expect([code, readResults(out).summary.status]).toEqual([1, 'failed'])
  expect(stderr).toMatch(/^error: .*step/m)
})

it('check, mesh, verify and the lists answer on stdout', async () => {
  expect((await echoform('check', caseFile())).stdout).toMatch(/Time step +[\d.]+ [nµ]s/)
  const square =
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 2 0 0\n3 2 3 0\n4 0 3 0\n$EndNodes\n$Elements\n1\n1 3 2 1 1 1 2 3 4\n$EndElements\n'
  expect(await succeed('mesh', file('square.msh', square))).toMatchObject({
    dimension: 2,
    cells: 1,
    measure: expect.closeTo(6, 12),
  })
  expect(await succeed('verify', 'planewave', '--degree', '3', '--coupling', 'dg')).toMatchObject([
    { name: 'planewave', degree: 3, coupling: 'dg' },
  ])
  expect((await echoform('materials')).stdout).toContain('without shear')
  expect((await succeed('examples')).length).toBeGreaterThan(0)
})

it.each([
  [['run', 'missing.json', '--out', 'unused'], 'error: missing.json: no such file'],
  [
    ['check', caseFile({ materials: { '*': 'watre' } }), '--json'],
    'case.json:8: materials.*: unknown material "watre"; did you mean "water"?',
  ],
  [['run', caseFile()], '--out'],
  [['run', caseFile(), '--out', 'unused', '--threads', '0'], 'a whole number from 1'],
  [['run', caseFile(), '--out', join(caseFile(), 'out')], 'cannot write'],
  [['check', 'example:nothing'], 'there is no example "nothing"'],
  [['mesh', caseFile()], 'case.json'],
  [['verify', 'planewav'], 'did you mean "planewave"?'],
  [['sweep', caseFile(), '--out', 'unused', '--vary', 'mesh.raduis=1'], 'did you mean "radius"?'],
  [['sweep', caseFile({ materials: { bdoy: 'air' } }), '--out', 'unused', '--angles', '0,9'], 'did you mean "body"?'],
  [['rnu'], 'Did you mean run?'],
])('bad input exits with 2 and no stack trace (%#)', async (args, message) => {
  const { code, stdout, stderr } = await echoform(...args)
  expect({ code, stdout, stderr }).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) })
  expect(stderr).not.toMatch(/^\s+at /m)
  expect(existsSync('unused')).toBe(false)
})
