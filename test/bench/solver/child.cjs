// Solves one case with the built library, in Node or in Electron's utility process, and notes its peak memory.
const { utilityProcess, app } = process.type === 'browser' ? module.require('electron') : {}
const job = JSON.parse(process.env.ECHOFORM_JOB)

async function solve() {
  const { loadCase, runCase } = await import(job.library)
  await runCase(loadCase(job.file), { out: job.out, threads: job.threads })
  const { writeFileSync } = await import('node:fs')
  writeFileSync(job.peakFile, String(1024 * process.resourceUsage().maxRSS))
  process.exit(0)
}

if (app) app.whenReady().then(() => utilityProcess.fork(__filename).on('exit', (code) => app.exit(code)))
else solve()
