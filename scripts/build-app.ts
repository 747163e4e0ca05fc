import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const SOURCES = ['src-main', 'src-renderer', 'src-solver', 'resources', 'electron.vite.config.ts', 'package.json']

/** The built app. ECHOFORM_OUT moves it, so that two builds can stand side by side. */
export const appFolder = resolve(root, process.env.ECHOFORM_OUT ?? 'out')

function lastChange(path: string): number {
  const stats = statSync(path)
  const inside = stats.isDirectory() ? readdirSync(path).map((name) => lastChange(join(path, name))) : []
  return Math.max(stats.mtimeMs, ...inside)
}

/** Builds the app unless it is newer than all its sources. */
export function buildApp(): void {
  const stamp = join(appFolder, '.built')
  if (existsSync(stamp) && SOURCES.every((source) => lastChange(join(root, source)) < lastChange(stamp))) return
  console.error('Building the app…')
  const builder = join(root, 'node_modules/electron-vite/bin/electron-vite.js')
  execFileSync(process.execPath, [builder, 'build', '--logLevel', 'warn'], { cwd: root, stdio: 'inherit' })
  writeFileSync(stamp, '')
}
