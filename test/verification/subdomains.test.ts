import { expect, test } from 'vitest'
import { prepare } from '../../src-solver/run/simulation'
import { runInto } from '../support/cut-cases'
import { DIVIDED_CASES, expectSameRun } from '../support/divided-cases'
import { scratch } from '../support/scratch'
import { unitCase } from '../support/solve'

const { folder } = scratch()

/** The size of arena that makes about so many subdomains. */
async function bytesFor(loaded, count) {
  const { solver } = await prepare(loaded, 1)
  await solver.close()
  return solver.subdomains[0].bytes / count
}

// Five set-ups of cut cells in 3D take too long. The tests of halos and of MPI have them.
const QUICK = Object.keys(DIVIDED_CASES).filter((name) => name !== 'a sphere on cut cells')

test.each(QUICK)('%s is the same in subdomains, and resumes in others', async (name) => {
  const loaded = unitCase(DIVIDED_CASES[name])
  const [whole, divided] = [folder(), folder()]
  const { steps, localSteps } = await runInto(whole, loaded)
  if (name.includes('local steps')) expect(localSteps.length).toBeGreaterThan(1)
  const bytes = await bytesFor(loaded, 7)
  const share = Math.floor(0.32 * steps)
  await runInto(divided, loaded, { steps: share, subdomainBytes: bytes })
  await runInto(divided, loaded, { steps: share, resume: true })
  await runInto(divided, loaded, { steps: steps - 2 * share - 2, resume: true, subdomainBytes: 2 * bytes })
  const { resumedFromStep } = await runInto(divided, loaded, { resume: true, subdomainBytes: bytes })
  expect(resumedFromStep).toBe(steps - 2)
  expectSameRun(divided, whole, 1e-9)
})

test.each(['double', 'single'])('subdomains give the same bits on any threads, in %s precision', async (precision) => {
  const spec = DIVIDED_CASES['a solid on local steps']
  const loaded = unitCase({ ...spec, method: { ...spec.method, precision }, time: { end: 4 } })
  const subdomainBytes = await bytesFor(loaded, 4)
  const { solver } = await prepare(loaded, 1, undefined, { subdomainBytes })
  await solver.close()
  expect(solver.subdomains.length).toBeGreaterThan(2)
  const [one, three] = [folder(), folder()]
  await runInto(one, loaded, { subdomainBytes })
  await runInto(three, loaded, { subdomainBytes, threads: 3 })
  expectSameRun(three, one, 0)
})
