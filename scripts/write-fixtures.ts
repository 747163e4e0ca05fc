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

const folder = `test/fixtures/version-${CASE_VERSION}`
mkdirSync(folder)
writeJson(join(folder, 'case.json'), sample)
const loaded = loadCase(join(folder, 'case.json'))
await runCase(loaded, { out: join(folder, 'complete') })
const run = await Run.open(loaded, { out: join(folder, 'stopped') })
run.advance({ steps: 70 })
await run.close()
