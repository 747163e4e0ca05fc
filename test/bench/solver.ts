import { program } from 'commander'
import { electronForTests, sandboxFlags } from '../../scripts/electron-binary'
import { ensureDisplay } from '../e2e/support/display'
import { accuracy, calibration, defaults, hybrid, rigidSphere } from './solver/accuracy'
import { automatic } from './solver/automatic'
import { hundredMillion, rankMemory, twoRanks } from './solver/large'
import { here, runtime } from './solver/measure'
import { projection } from './solver/projection'
import { shapes } from './solver/shapes'
import { sharing, thinCells } from './solver/steps'
import { scaling, stages } from './solver/stage-cost'

const PARTS = {
  stages,
  scaling,
  accuracy,
  sphere: rigidSphere,
  calibration,
  shapes,
  automatic,
  defaults,
  hybrid,
  thin: thinCells,
  sweep: sharing,
  large: hundredMillion,
  ranks: twoRanks,
  'rank-memory': rankMemory,
  projection,
}

program
  .name('npm run bench --')
  .argument('[parts...]', `any of ${Object.keys(PARTS).join(', ')}`, Object.keys(PARTS))
  .option('--node <path>', 'solve with another Node')
  .option('--app', "solve in Electron's utility process")
  .parse()
const { node, app } = program.opts()
const [parts] = program.processedArgs
for (const part of parts) if (!Object.hasOwn(PARTS, part)) program.error(`error: there is no part "${part}"`)

if (node) runtime.command[0] = node
const endDisplay = app ? await ensureDisplay() : undefined
if (app) {
  const electron = electronForTests()
  console.log(electron.description)
  runtime.command = [electron.path, here, ...sandboxFlags]
}
for (const part of parts) await PARTS[part]()
endDisplay?.()
