import { chmodSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'
import { dependencies, optionalDependencies } from '../package.json'

/** These come as hundreds of modules, which cost start-up time and memory, and we use few of them. */
const BUNDLED = ['zod', 'd3-array']

/** Writes cli.js and index.js, the library. The folder must lie in the checkout, whose packages they import. */
export function bundleSolver(folder: string): void {
  rmSync(folder, { recursive: true, force: true })
  buildSync({
    absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
    entryPoints: { cli: 'src-solver/hosts/cli.ts', index: 'src-solver/index.ts' },
    outdir: folder,
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    external: Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => !BUNDLED.includes(name)),
    platform: 'node',
    format: 'esm',
    target: 'node20',
    logLevel: 'warning',
  })
  chmodSync(join(folder, 'cli.js'), 0o755)
}
