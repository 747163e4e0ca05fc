import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import ts from 'typescript'
import { bundleSolver } from './bundle-solver'

/** Our imports have no extension, but a project that resolves modules as Node does needs one. */
function withExtensions(declarations: string, source: string): string {
  return declarations.replace(/(?<=from ['"]|import\(['"])\.[^'"]*/g, (path) =>
    existsSync(join(dirname(source), path, 'index.ts')) ? `${path}/index.js` : `${path}.js`,
  )
}

function writeDeclarations(outDir: string): void {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile)
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.')
  const emit = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, rootDir: '.', outDir }
  const program = ts.createProgram(['src-solver/index.ts'], { ...options, ...emit })
  const { diagnostics } = program.emit(undefined, (file, text, _bom, _onError, sources = []) =>
    ts.sys.writeFile(file, withExtensions(text, sources[0].fileName)),
  )
  if (diagnostics.length) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)))
}

bundleSolver(resolve('dist'))
writeDeclarations('dist/types')
