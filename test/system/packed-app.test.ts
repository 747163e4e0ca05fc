import { execFileSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { appFolder, buildApp } from '../../scripts/build-app'
import { electronForTests } from '../../scripts/electron-binary'
import { readResults } from '../../src-solver/output/results'
import { launch } from '../e2e/support/launch'
import { scratch } from '../support/scratch'

const { folder } = scratch()

it('the asar that electron-builder packs solves an example from inside it, on two threads', async () => {
  buildApp()
  const release = folder()
  const settings = {
    'directories.app': appFolder,
    'directories.output': release,
    electronDist: dirname(electronForTests().path),
  }
  const flags = Object.entries(settings).map(([key, value]) => `--config.${key}=${value}`)
  execFileSync(process.execPath, ['node_modules/electron-builder/cli.js', '--linux', 'dir', ...flags])

  const workbench = await launch({ folder: join(release, 'linux-unpacked/resources/app.asar') })
  onTestFinished(() => workbench.close())
  await workbench.button(/Steel disc from Gmsh/).click()
  await workbench.ready()
  await workbench.section('Solver')
  await workbench.select('Threads', '2')
  await workbench.button('Run').click()
  await workbench.status(/Complete/)

  const files = readdirSync(workbench.home, { recursive: true, encoding: 'utf8' })
  const results = readResults(join(workbench.home, dirname(files.find((file) => file.endsWith('summary.json')) ?? '')))
  expect(results.summary).toMatchObject({ status: 'complete', threads: 2 })
  expect(results.case.mesh).toMatchObject({ file: expect.stringContaining('disc_inclusion_q4.msh') })
  expect(Math.max(...(results.probes?.rows ?? []).map(([, pressure]) => pressure))).toBeGreaterThan(0.1)
})
