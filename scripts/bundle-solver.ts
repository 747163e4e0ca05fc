import { chmodSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'
import { dependencies, optionalDependencies } from '../package.json'

/** Node takes megabytes to load each of these: they come as many modules or as CommonJS, and we use little of them. */
const BUNDLED = ['zod', 'd3-array', 'ml-matrix', 'wavefile', 'saxes', 'jsonc-parser', 'fft.js']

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
    mainFields: ['module', 'main'],
    // Node keeps the source of what it runs. Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 120,
    target: 'node20',
    logLevel: 'warning',
  })
  chmodSync(join(folder, 'cli.js'), 0o755)
}
