// The window's three figures. Name some of live, mesh and memory to measure only those. Needs Linux, for /proc.
import { existsSync, readFileSync } from 'node:fs'
import { cpus, loadavg } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { buildApp } from '../../scripts/build-app'
import { electronForTests } from '../../scripts/electron-binary'
import { boxMesh } from '../../src-solver/mesh/box'
import { readJson } from '../e2e/support/cases'
import { launch, type Workbench } from '../e2e/support/launch'
import { writeGmsh } from '../support/write-gmsh'

const sphere = (signal: string, end: number, snapshots: number) => ({
  version: 1,
  mesh: { shape: 'sphere', radius: 0.01 },
  materials: { medium: 'water', body: 'ethanol' },
  incident: { direction: [1, 0, 0], signal: { type: signal, frequency: 47_000 } },
  probes: [{ name: 'front', position: [-0.013, 0, 0] }],
  time: { end },
  output: { snapshots },
})

const median = (values: number[]) => [...values].sort((a, b) => a - b)[values.length >> 1]
const percent = (ratio: number) => `${(100 * (ratio - 1)).toFixed(1)}%`

/** In seconds; Linux counts in hundredths. */
function processorTime(pid: number) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ')
  return (Number(fields[11]) + Number(fields[12])) / 100
}

/** Of a live run's wall time, the share that did not go into steps. Other load hardly moves it. */
async function shareOutsideSteps(bench: Workbench) {
  await bench.button('One step').click()
  await bench.status(/Paused at step 1/)
  await bench.button('Continue').click()
  const started = performance.now()
  await sleep(30_000)
  await bench.button('Stop').click()
  const wall = (performance.now() - started) / 1000
  await bench.status(/Stopped/)
  return 1 - readJson(bench.home, 'live-results', 'summary.json').seconds.stepping / wall
}

/** Turns the live view off and on within one run. The solver has one thread, which leaves a core for drawing. */
async function live(bench: Workbench) {
  const { page } = bench
  await bench.open(bench.write('live.json', sphere('ramped-sine', 1, 0)))
  await bench.section('Solver')
  await bench.select('Threads', '1')
  await bench.ready()
  const outside = await shareOutsideSteps(bench)
  await bench.button('Resume').click()
  await bench.status(/Running, /)
  const pid = (await bench.hostProcess('model')) as number
  await page.exposeFunction('processorTime', () => processorTime(pid))
  const mark = (): Promise<number[]> =>
    page.evaluate(`new Promise((resolve) => {
      const counter = document.querySelector('[data-testid=step]')
      const observer = new MutationObserver(async () => {
        observer.disconnect()
        resolve([Number(counter.textContent.replace(/\\D/g, '')), performance.now(), await processorTime()])
      })
      observer.observe(counter, { subtree: true, childList: true, characterData: true })
    })`)
  const stretch = async () => {
    await page.getByRole('checkbox', { name: 'Live view' }).click()
    await sleep(1000)
    const first = await mark()
    await sleep(5000)
    const [steps, wall, processor] = (await mark()).map((value, index) => value - first[index])
    return { wall: wall / steps, processor: processor / steps }
  }
  const pairs: { wall: number; processor: number }[] = []
  for (let pair = 0; pair < 7; pair++) {
    const [off, on] = [await stretch(), await stretch()]
    pairs.push({ wall: on.wall / off.wall, processor: on.processor / off.processor })
  }
  const nodes = /[\d,]+ nodes/.exec((await page.getByTestId('estimates').textContent()) ?? '')
  await bench.button('Stop').click()
  await bench.status(/Stopped/)
  console.log(`Live view of a sphere, ${nodes}: ${(100 * outside).toFixed(1)}% of the time is spent outside the steps`)
  console.log('Extra cost of a step with the view on, median (least to most) of 7 pairs')
  for (const [key, label] of [
    ['processor', 'processor time of the solver'],
    ['wall', 'wall time'],
  ] as const) {
    const ratios = pairs.map((pair) => pair[key])
    console.log(
      `  ${label}: ${percent(median(ratios))} (${percent(Math.min(...ratios))} to ${percent(Math.max(...ratios))})`,
    )
  }
}

async function processorTimes(bench: Workbench) {
  const metrics = await bench.app.evaluate(({ app }) => app.getAppMetrics())
  return new Map(metrics.filter(({ pid }) => existsSync(`/proc/${pid}`)).map(({ pid }) => [pid, processorTime(pid)]))
}

async function mesh(bench: Workbench) {
  const { page } = bench
  const warp = (point: number[]) => point.map((x, axis) => x + 0.05 * Math.sin(3 * point[(axis + 1) % 3]))
  await page.evaluate(`window.longest = 0
    new PerformanceObserver((list) => list.getEntries().forEach(({ duration }) => (longest = Math.max(longest, duration))))
      .observe({ type: 'longtask' })`)
  for (const [order, side] of [
    [1, 47],
    [2, 48],
  ]) {
    const file = join(bench.home, `order-${order}.msh`)
    writeGmsh(file, boxMesh({ min: [0, 0, 0], max: [1, 1, 1], cells: [side, side, side] }, order, warp))
    const count = `${(side ** 3).toLocaleString('en-US')} hexahedra`
    await page.evaluate('longest = 0')
    const before = await processorTimes(bench)
    const started = performance.now()
    await bench.open(file)
    const drawn = `document.querySelector('[data-fact=Elements] dd')?.textContent === '${count}' &&
      document.querySelector('[data-testid=viewport]').ariaBusy === 'false'`
    await page.evaluate(
      `new Promise((resolve) => { const timer = setInterval(() => ${drawn} && resolve(clearInterval(timer)), 20) })`,
    )
    // A screenshot waits for the drawing itself.
    await page.screenshot({ clip: { x: 800, y: 300, width: 1, height: 1 } })
    const seconds = ((performance.now() - started) / 1000).toFixed(1)
    const spent = [...(await processorTimes(bench))].reduce(
      (sum, [pid, time]) => sum + time - (before.get(pid) ?? 0),
      0,
    )
    console.log(
      `${count} of order ${order}, Gmsh text: on screen in ${seconds} s, for ${spent.toFixed(1)} s of processor time; longest pause of the window ${await page.evaluate('longest')} ms`,
    )
    // The check of this mesh is not to slow the next.
    await page.getByTestId('verdict').getByText('nothing drives').waitFor()
  }
}

async function memory(bench: Workbench) {
  await bench.open(bench.write('memory.json', sphere('ricker', 1e-5, 4)))
  await bench.ready()
  const rows: Record<string, Record<string, number>> = {}
  for (let run = 1; run <= 20; run++) {
    await bench.button('Run').click()
    if (run > 1) await bench.button('Replace').click()
    await bench.status(/Complete/)
    if (run > 1 && run % 5) continue
    const row: Record<string, number> = { all: 0 }
    for (const { type, name, memory } of await bench.app.evaluate(({ app }) => app.getAppMetrics())) {
      const megabytes = Math.round(memory.workingSetSize / 1024)
      const part =
        name === 'Echoform model' ? 'solver' : type === 'Tab' ? 'window' : type === 'GPU' ? 'graphics' : undefined
      if (part) row[part] = megabytes
      row.all += megabytes
    }
    rows[`run ${run}`] = row
  }
  console.log('Resident memory in MiB, over 20 runs of a sphere')
  console.table(rows)
}

const MEASUREMENTS = { live, mesh, memory }
const chosen = process.argv.slice(2)
buildApp()
console.log(
  `${cpus().length} × ${cpus()[0].model}; ${electronForTests().description}; software rendering at 1280 × 720`,
)
for (const [name, measure] of Object.entries(MEASUREMENTS)) {
  if (chosen.length && !chosen.includes(name)) continue
  console.log(`Load average before: ${loadavg()[0].toFixed(1)}`)
  const bench = await launch()
  await measure(bench).finally(() => bench.close())
}
