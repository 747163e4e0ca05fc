// Run once for each new version of the formats. Every later release must open what this writes.
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { loadCase, Run, runCase, type CaseInput } from '../src-solver'
import { CASE_VERSION } from '../src-solver/case/schema'
import { writeJson } from '../src-solver/output/atomic'

const sample: CaseInput = {
  version: CASE_VERSION,
  title: 'A source in a duct',
  mesh: { shape: 'box', min: [0, 0], max: [0.6, 0.4], cells: [3, 2] },
  materials: { '*': { density: 1.2, soundSpeed: 340 } },
  boundaries: { '*': { type: 'rigid' }, xmax: { type: 'impedance', absorption: 0.9 } },
  sources: [{ position: [0.05, 0.15], signal: { type: 'ricker', frequency: 500, delay: 3e-3 } }],
  probes: [{ name: 'far end', position: [0.5, 0.3] }],
  method: { degree: 3 },
  time: { end: 5e-3, step: 5e-5 },
  output: { snapshots: 2, peakPressure: true },
}

/** Its checkpoint depends on a built-in mesh, the layer and the far field's sums. */
const scattering: CaseInput = {
  version: CASE_VERSION,
  mesh: { shape: 'disc', radius: 0.1, interior: 'void' },
  materials: { '*': { density: 1.2, soundSpeed: 340 } },
  boundaries: { body: { type: 'rigid' } },
  incident: { direction: [1, 0], signal: { type: 'ricker', frequency: 500 } },
  farField: { frequencies: [500], directions: [[-1, 0]] },
  output: { snapshots: 0 },
}

const folder = `test/fixtures/version-${CASE_VERSION}`
mkdirSync(folder)

async function stopAfter(steps: number, spec: CaseInput, name: string, out: string): Promise<void> {
  writeJson(join(folder, name), spec)
  const run = await Run.open(loadCase(join(folder, name)), { out: join(folder, out) })
  run.advance({ steps })
  await run.close()
}

await stopAfter(70, sample, 'case.json', 'stopped')
await stopAfter(200, scattering, 'scattering.json', 'scattering-stopped')
await runCase(loadCase(join(folder, 'case.json')), { out: join(folder, 'complete') })
