import { spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { scratch } from '../support/scratch'

const { folder } = scratch()

/** A copy of the start script among stand-ins: for Electron's installer, the builder, npm and the runtimes. */
function checkout(files: Record<string, string>) {
  const root = folder()
  cpSync('scripts', join(root, 'scripts'), { recursive: true })
  const standIns = {
    'package.json': '{"type": "module"}',
    'node_modules/electron/package.json': '{"version": "45.0.0"}',
    'node_modules/electron/install.js': 'console.error("the host is unreachable"); process.exit(1)',
    'node_modules/electron-vite/bin/electron-vite.js': 'require("fs").mkdirSync("out")',
    'bin/npm': '#!/bin/sh\necho wrong > package.tgz; echo package.tgz',
    ...files,
  }
  for (const [name, text] of Object.entries(standIns)) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), text, { mode: 0o755 })
  }
  const env = {
    PATH: join(root, 'bin') + delimiter + process.env.PATH,
    XDG_CACHE_HOME: join(root, 'cache'),
    DISPLAY: 'unused',
  }
  const start = (...args: string[]) =>
    spawnSync(process.execPath, ['--import', 'tsx', join(root, 'scripts/start.ts'), ...args], { env, encoding: 'utf8' })
  return { root, start }
}

const runtime = (name: string) => `#!/bin/sh\necho ${name} "$@"`
const CACHED = { 'cache/electron-25-test-runtime/electron': runtime('pinned') }

test('when the download fails, starting explains, and falls back only with the flag that it names', () => {
  const { root, start } = checkout(CACHED)
  const refused = start()
  expect(refused).toMatchObject({ status: 1, stdout: '' })
  expect(refused.stderr).toMatch(/the host is unreachable[^]*npm start -- --pinned-runtime/)

  const opened = start('--pinned-runtime', 'case.json')
  expect(opened.stderr).toContain('checksum-pinned Electron 25')
  const sandbox = process.getuid?.() === 0 ? ' --no-sandbox' : ''
  expect(opened.stdout).toBe(`pinned ${join(root, 'out')}${sandbox} case.json\n`)
  expect(existsSync(join(root, 'out'))).toBe(true)
})

test('the official binary is used where it is installed', () => {
  const official = {
    'node_modules/electron/path.txt': 'electron',
    'node_modules/electron/dist/electron': runtime('official'),
  }
  const { stdout, stderr } = checkout({ ...CACHED, ...official }).start()
  expect(stdout).toMatch(/^official /)
  expect(stderr).toContain('the official Electron 45.0.0')
})

test('a pinned runtime with another checksum is refused, and not kept', () => {
  const { root, start } = checkout({})
  const { status, stderr } = start('--pinned-runtime')
  expect(status).toBe(1)
  expect(stderr).toMatch(/has the checksum [0-9a-f]{64}, not 5603|only for Linux on x64/)
  expect(stderr).not.toMatch(/^\s+at /m)
  expect(existsSync(join(root, 'cache/electron-25-test-runtime'))).toBe(false)
})
