import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { parse } from 'csv-parse/sync'

/** A rigid disc, which solves in a fraction of a second. */
export const smallCase = (changes = {}) => ({
  version: 1,
  mesh: { shape: 'disc', radius: 0.01, interior: 'void' },
  materials: { '*': 'water' },
  boundaries: { body: { type: 'rigid' } },
  incident: { direction: [1, 0], signal: { type: 'ricker', frequency: 4e4 } },
  probes: [{ name: 'front', position: [-0.015, 0] }],
  output: { snapshots: 8 },
  ...changes,
})

/** The same under a lasting tone, for longer than any test waits. */
export const endlessCase = () =>
  smallCase({ incident: { direction: [1, 0], signal: { type: 'ramped-sine', frequency: 4e4 } }, time: { end: 10 } })

export const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'))

export function columnOf(file: string, name: string) {
  return parse<Record<string, string>>(readFileSync(file), { columns: true }).map((row) => Number(row[name]))
}

export function runOnCommandLine(caseFile: string, out: string) {
  const command = ['--import', 'tsx', resolve('src-solver/hosts/cli.ts'), 'run', caseFile, '--out', out]
  execFileSync(process.execPath, command, { stdio: 'pipe' })
  return out
}
