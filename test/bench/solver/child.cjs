// Solves one case and notes its peak memory: through the command line in Node, or the library in Electron's utility process.
const { appendFileSync } = module.require('node:fs')
const { dist, file, out, threads, flags, peakFile } = JSON.parse(process.env.ECHOFORM_JOB)

async function solve() {
  process.on('exit', () => appendFileSync(peakFile, `${1024 * process.resourceUsage().maxRSS}\n`))
  if (!process.versions.electron) {
    process.argv.push('run', file, '--out', out, '--threads', String(threads), ...flags)
    return import(`${dist}cli.js`)
  }
  const { loadCase, runCase } = await import(`${dist}index.js`)
  await runCase(loadCase(file), { out, threads })
  process.exit(0)
}

if (process.type === 'browser') {
  const { utilityProcess, app } = module.require('electron')
  app.whenReady().then(() => utilityProcess.fork(__filename).on('exit', (code) => app.exit(code)))
} else solve()
