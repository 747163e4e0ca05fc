#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8'
import { reportFailure } from './cli/failure'
import { buildProgram } from './cli/program'
import { failRanks, leaveRanks, silenceAllButRoot } from './cli/ranks'
import { dieWithParent, needsRelaunch, relaunch } from './cli/relaunch'

const exitCodeOf = (error: unknown): number => failRanks(error, reportFailure(error))

// The solver's data live in typed arrays, so a larger heap for young objects would only hold 30 MB more garbage.
setFlagsFromString('--semi-space-growth-factor=1')
// Set-up is many short loops that wait for the optimiser, and inlining whole functions makes that wait a tenth longer.
setFlagsFromString('--max-inlined-bytecode-size=100')
// Each of the optimiser's threads keeps the memory of its largest job.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=200')

// A closed pipe or terminal is no reason to abandon a run.
process.stderr.on('error', () => {})
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})
process.on('uncaughtException', (error) => process.exit(exitCodeOf(error)))

try {
  dieWithParent()
  if (needsRelaunch()) await relaunch()
  else {
    silenceAllButRoot()
    await buildProgram().parseAsync()
    leaveRanks()
  }
} catch (error) {
  process.exitCode = exitCodeOf(error)
}
