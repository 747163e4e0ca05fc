import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, it } from 'vitest'
import { readResults } from '../../src-solver/output/results'
import { LAUNCHERS } from '../support/mpi'
import { scratch } from '../support/scratch'

const { folder } = scratch()
const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' })

function packed() {
  const destination = folder()
  run('.', 'npm', 'pack', '--pack-destination', destination)
  return join(destination, readdirSync(destination)[0])
}

function installAndSolve(source: string) {
  const project = folder()
  writeFileSync(join(project, 'package.json'), '{"type": "module"}')
  run(project, 'npm', 'install', '--no-audit', '--prefer-offline', source)
  expect(existsSync(join(project, 'node_modules/electron'))).toBe(false)
  run(project, 'node_modules/.bin/echoform', 'run', 'example:gmsh-disc', '--out', 'solved', '--threads', '2')
  expect(readResults(join(project, 'solved')).summary).toMatchObject({ status: 'complete', threads: 2 })
  expect(existsSync(join(project, 'node_modules/echoform/resources/case.schema.json'))).toBe(true)
  return project
}

it('installs from a git URL, and runs without Electron, on ranks, and without koffi', { timeout: 900_000 }, () => {
  const project = installAndSolve(`git+${pathToFileURL('.')}`)
  const onRanks = [...LAUNCHERS.MPICH, '-n', '2', 'node_modules/.bin/echoform', 'run', 'example:gmsh-disc', '--mpi']
  run(project, onRanks[0], ...onRanks.slice(1), '--out', 'shared')
  expect(readResults(join(project, 'shared')).summary).toMatchObject({ status: 'complete', ranks: 2 })

  rmSync(join(project, 'node_modules/koffi'), { recursive: true })
  const alone = (...flags: string[]) => run(project, 'node_modules/.bin/echoform', 'run', 'example:gmsh-disc', ...flags)
  expect(() => alone('--out', 'refused', '--mpi')).toThrow('--mpi needs the optional package koffi')
  expect(JSON.parse(alone('--out', 'without', '--json')).status).toBe('complete')
})

it("installs from a tarball, where the manual's scripts type-check and run", { timeout: 900_000 }, () => {
  const project = installAndSolve(packed())
  const scripts = [...readFileSync('docs/library.md', 'utf8').matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code)
  const typed =
    "import type { CaseInput } from 'echoform'\n// @ts-expect-error\nexport const method: CaseInput['method'] = { coupling: 'fem' }"
  const names = [...scripts, typed].map(
    (code, index) => (writeFileSync(join(project, `script${index}.ts`), code), `script${index}`),
  )
  const types = ['--typeRoots', resolve('node_modules/@types'), '--types', 'node']
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2022', ...types]
  run(project, resolve('node_modules/.bin/tsc'), ...options, ...names.map((name) => `${name}.ts`))
  expect(scripts.length).toBeGreaterThan(0)
  for (const name of names.slice(0, -1)) expect(run(project, process.execPath, `${name}.js`)).toMatch(/\d/)
})
