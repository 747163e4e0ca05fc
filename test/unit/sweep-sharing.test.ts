import { join } from 'node:path'
import { expect, it, vi } from 'vitest'
import { parseCase } from '../../src-solver/case/load'
import { Solver } from '../../src-solver/kernels/solver'
import { runCase } from '../../src-solver/run-case'
import { listMembers, memberCase } from '../../src-solver/sweep/members'
import { runSweep } from '../../src-solver/sweep/run'
import { commandLine, discCase, expectSameResults } from '../support/cli'
import { scratch } from '../support/scratch'

const { succeed } = commandLine()
const { folder, file } = scratch()
const spec = {
  ...discCase(6e-5, { snapshots: 2, checkpointSeconds: 600 }),
  mesh: { shape: 'disc', radius: 0.01, shells: [0.0002] },
  materials: { medium: 'water', '*': 'glycerol' },
  farField: { frequencies: [4e4], directions: [[-1, 0]] },
  method: { degree: 4 },
}
const loaded = parseCase(spec, '.')

async function expectAsAlone(out, axes, members) {
  for (const { name, values } of members) {
    const alone = folder()
    const { localSteps } = await runCase(memberCase(loaded, axes, values), { out: alone, threads: 1 })
    expect(localSteps.length).toBeGreaterThan(1)
    expectSameResults(join(out, name), alone)
  }
}

it('members that differ only in their angle share a solver, and end as they would alone', async () => {
  const axes = [
    { key: 'angle', values: [0, 70] },
    { key: 'materials.medium.soundSpeed', values: [1480, 1530] },
  ]
  const [out, create] = [folder(), vi.spyOn(Solver, 'over')]
  await runSweep(loaded, { out, axes, threads: 2 })
  expect(create).toHaveBeenCalledTimes(2)
  await expectAsAlone(out, axes, listMembers(axes).slice(2))
})

it('so do those on cut cells', async () => {
  const mesh = { surfaces: [{ shape: 'ellipse', semiAxes: [0.02, 0.01], name: 'body' }] }
  const cut = parseCase({ ...spec, mesh, probes: [], time: { end: 3e-5 } }, '.')
  const axes = [{ key: 'angle', values: [0, 70] }]
  const [out, alone, create] = [folder(), folder(), vi.spyOn(Solver, 'over').mockClear()]
  await runSweep(cut, { out, axes, threads: 1 })
  expect(create).toHaveBeenCalledTimes(1)
  await runCase(memberCase(cut, axes, [70]), { out: alone, threads: 1 })
  expectSameResults(join(out, 'angle_70'), alone)
})

it('so do those that the processes of --jobs go on to', async () => {
  const out = folder()
  await succeed('sweep', file('case.json', JSON.stringify(spec)), '--out', out, '--angles', '0,30,60', '--jobs', '2')
  const axes = [{ key: 'angle', values: [60] }]
  await expectAsAlone(out, axes, listMembers(axes))
})
