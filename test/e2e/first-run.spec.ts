import { copyFileSync, readFileSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { readSeries, readSnapshot } from '../../src-solver/output/vtk/read'
import { box, ellipsoid, moved, writeShape } from '../support/shapes'
import { columnOf, readJson, runOnCommandLine } from './support/cases'
import { colourShares, sharesOf } from './support/pixels'
import { expect, test } from './support/test'

test('two clicks lead from the first launch to a moving 3D scattered field', async ({ start }) => {
  const bench = await start()
  const { page } = bench
  await page.getByRole('list', { name: 'Start here' }).getByRole('button').first().click()
  const times = new Set()
  await page.exposeFunction('noteTime', (time: string) => time && times.add(time))
  await page.evaluate(`new MutationObserver(() => noteTime(document.querySelector('[data-testid=field-time]')?.textContent))
    .observe(document.body, { subtree: true, childList: true, characterData: true })`)
  await bench.button('Run').click()
  await expect(page.getByText('hexahedra')).toBeVisible()
  await expect(page.getByRole('combobox', { name: 'Colour by' })).toHaveText('Scattered pressure')

  const scene = page.getByRole('application', { name: 'Scene' })
  const crestsAndTroughs = () => colourShares(scene, 0.25).then(({ red, blue }) => Math.min(red, blue))
  await expect.poll(crestsAndTroughs, { timeout: 200_000 }).toBeGreaterThan(0.005)
  await expect.poll(() => times.size).toBeGreaterThan(2)
})

test('a dropped file is confirmed and run, and its faults and faces can be seen', async ({ start, home }) => {
  const bench = await start()
  const { page } = bench
  const scene = page.getByRole('application', { name: 'Scene' })
  const dialog = page.getByRole('dialog')
  const cdp = await page.context().newCDPSession(page)
  async function drop(name, facets) {
    const data = { items: [], files: [writeShape(join(home, name), facets)], dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
      await cdp.send('Input.dispatchDragEvent', { type, x: 400, y: 300, data })
    await expect(dialog).toContainText(name)
  }
  const ball = ellipsoid([20, 20, 20], 3)

  await test.step('an open surface is refused, and shown with its rim marked', async () => {
    await drop(
      'bowl.stl',
      ball.filter((corners) => corners.every(([, , z]) => z <= 0)),
    )
    await dialog.getByRole('button', { name: 'Run' }).click()
    await expect(page.getByRole('group', { name: 'Surface bowl' }).getByRole('alert')).toContainText(/open|hole/)
    await expect.poll(async () => (await colourShares(scene)).blue).toBeGreaterThan(0.02)
  })

  await test.step('an outline becomes a room, whose clicked wall is named and made soft', async () => {
    await drop(
      'room.csv',
      moved(box([3, 2]), ([x, y]) => [x + 0.2 * y, y]),
    )
    await bench.select('It is', 'Fluid inside')
    await dialog.getByRole('button', { name: 'Set up' }).click()
    await expect(page.locator('[data-fact=Elements]')).toContainText('cut')
    await bench.section('Boundaries')
    await bench.ready()
    await expect(page.getByText('refused surface')).toBeHidden()
    await bench.nameFace()
    await bench.ready()
    const row = bench.button(/^face/)
    if ((await row.getAttribute('aria-expanded')) === 'false') await row.click()
    await bench.type('Name', 'curtain')
    await bench.select('Condition', 'Soft')
    await bench.ready()
    await bench.button('Run').click()
    await bench.status(/Complete/)
    const surface = readFileSync(await bench.exported('export-vtk-surface', 'walls.vtu'), 'latin1')
    expect(surface).toContain('boundary: curtain')
  })

  await test.step('an outline that is saved again outdates its results', async () => {
    writeShape(join(home, 'room.csv'), box([3.5, 2]))
    await page.evaluate(() => window.dispatchEvent(new Event('focus')))
    await bench.status(/Changed since/)
    await expect(page.getByTestId('result-note')).toContainText('room.csv was changed')
    await bench.menu('page-runs')
    await expect(bench.listed('room-results')).toContainText('Of an earlier room.csv')
  })

  await test.step('a ball in millimetres runs straight from the drop', async () => {
    await drop('ball.stl', ball)
    await expect(dialog.locator('[data-fact=Size]')).toContainText(/40.* mm/)
    await bench.select('It is', 'Soft')
    await dialog.getByRole('button', { name: 'Run' }).click()
    await bench.button('Don’t save').click()
    await expect.poll(() => page.title()).toBe('ball – Echoform')
    await expect(page.getByRole('combobox', { name: 'Colour by' })).toHaveText('Scattered pressure', {
      timeout: 200_000,
    })
    const crestsAndTroughs = () => colourShares(scene, 0.25).then(({ red, blue }) => Math.min(red, blue))
    await expect.poll(crestsAndTroughs, { timeout: 200_000 }).toBeGreaterThan(0.005)
  })

  await test.step('the line runs up to the ball, and not through it', async () => {
    await bench.status(/Complete/)
    await bench.plot('Line')
    await bench.type('Line from', '-24 mm, 0, 0')
    await bench.type('Line to', '24 mm, 0, 0')
    await page.getByRole('img', { name: /^Along a line/ }).waitFor()
    const file = await bench.exported('export-csv', 'line.csv')
    const rows = readFileSync(file, 'utf8').trim().split('\n').slice(1)
    const filled = rows.map((row) => row.split(',')).filter(([, value]) => Number.isFinite(parseFloat(value)))
    const radii = filled.map(([distance]) => Math.abs(Number(distance) - 0.024))
    expect(Math.min(...radii)).toBeGreaterThan(0.0198)
    expect(Math.min(...radii)).toBeLessThan(0.0205)
    expect(filled.some(([, value]) => Number(value) !== 0)).toBe(true)
  })

  await test.step('its report has the ball, its field and the target strength', async () => {
    const report = readFileSync(await bench.exported('export-report', 'report.html'), 'utf8')
    expect(report).toContain('ball.stl')
    expect(report).toContain('Target strength')
    const pictures = [...report.matchAll(/data:image\/png;base64,([^"]+)/g)]
    const [model, field] = await Promise.all(pictures.map(([, png]) => sharesOf(page, Buffer.from(png, 'base64'))))
    expect(model.light).toBeLessThan(0.95)
    expect(Math.min(field.red, field.blue)).toBeGreaterThan(0.005)
  })
})

test('a Gmsh mesh is set up, solved as on the command line, and exported', async ({ start, home }) => {
  const mesh = join(home, 'dïsc inclusion.msh')
  copyFileSync(resolve('resources/examples/meshes/disc_inclusion_q4.msh'), mesh)
  const bench = await start({ open: mesh })
  const { page } = bench
  const scene = page.getByRole('application', { name: 'Scene' })
  const caseFile = join(home, 'disc.json')
  const results = join(home, 'disc-results')

  await test.step('the mesh is shown', async () => {
    await expect(page.locator('[data-fact=Elements]')).toContainText('592 quadrilaterals')
    await expect(page.locator('[data-fact=Size]')).toContainText('2 × 2 m')
    // In a window of 1280 by 720.
    expect((await scene.boundingBox())?.height).toBeGreaterThan(500)
    await expect.poll(async () => (await colourShares(scene)).blue).toBeGreaterThan(0.1)
    await expect(page.getByTestId('verdict')).toContainText('nothing drives the field')
  })

  await test.step('a click on the inclusion chooses it for a custom material', async () => {
    await bench.section('Materials')
    await scene.click()
    await expect(bench.button(/^steel/)).toHaveAttribute('aria-expanded', 'true')
    await bench.select('Material', 'Custom…')
    await bench.type('Density', 1260)
    await bench.type('Sound speed', '1.9e3')
    await expect(page.locator('[data-fact=Impedance]')).toContainText('2394000')
  })

  await test.step('a wave is added, and a probe is placed by a click', async () => {
    await bench.section('Excitation')
    await bench.button('Add an incident plane wave').click()
    await bench.type('Frequency', '1.5 kHz')
    await expect(page.getByRole('img', { name: /^Signal spectrum/ })).toBeVisible()
    await bench.section('Probes')
    await bench.button('Add a probe').click()
    await page.getByText('Click to place it').waitFor()
    await scene.click()
    // The middle of the view is within the inclusion, of radius 0.4 m.
    await expect.poll(async () => Math.abs(Number(await bench.field('Position x').inputValue()))).toBeLessThan(0.4)
    await bench.section('Solver')
    await bench.type('Degree', 3)
    await bench.type('End time', '2 ms')
    await bench.ready()
    await expect(page.getByTestId('estimates')).toHaveText(/\d nodes.*kHz.*MB memory.*MB disk.*about \d+ s/)
  })

  await test.step('the saved case runs alike in the window and on the command line', async () => {
    await bench.willChoose(caseFile)
    await bench.menu('save')
    await expect.poll(() => page.title()).toBe('disc – Echoform')
    expect(readJson(caseFile)).toMatchObject({
      mesh: { file: 'dïsc inclusion.msh' },
      materials: { '*': 'water', steel: { density: 1260, soundSpeed: 1900 } },
      incident: { signal: { frequency: 1500 } },
      time: { end: 0.002 },
    })
    await bench.button('Run').click()
    await bench.status(/Complete/)
    const reference = columnOf(join(runOnCommandLine(caseFile, join(home, 'cli')), 'probes.csv'), 'probe 1')
    const plotted = await bench.exported('export-csv', 'plotted.csv')
    const values = columnOf(plotted, 'probe 1')
    expect(Math.max(...values)).toBeGreaterThan(0.5)
    expect(values).toHaveLength(reference.length)
    // The two V8s may differ in the last bit of exp and sin.
    expect(Math.max(...values.map((value, row) => Math.abs(value - reference[row])))).toBeLessThan(1e-11)
    expect((await colourShares(page.getByRole('img', { name: /^Probes/ }))).blue).toBeGreaterThan(0.003)
  })

  await test.step('the field, the series and the pictures are exported', async () => {
    for (let left = 20; left > 0 && (await bench.button('Next snapshot').isEnabled()); left--)
      await bench.button('Next snapshot').click()
    await expect(page.getByTestId('field-time')).toContainText('2 ms')
    const curved = await bench.exported('export-vtk', 'curved.vtu')
    expect(readSnapshot(curved)).toMatchObject({ time: 0.002, degree: 3, mesh: { cellCount: 592 } })
    expect(readFileSync(curved, 'latin1')).toContain('NumberOfCells="592"')
    const linear = await bench.exported('export-vtk-linear', 'linear.vtu')
    expect(readFileSync(linear, 'latin1')).toContain(`NumberOfCells="${592 * 9}"`)
    const series = await bench.exported('export-series-linear', 'series')
    expect(readSeries(series)).toEqual(readSeries(results))

    for (const command of ['export-view', 'export-plot'] as const) {
      const picture = await sharesOf(page, readFileSync(await bench.exported(command, `${command}.png`)))
      expect(picture.width).toBeGreaterThan(800)
      expect(picture.red).toBeGreaterThan(0.001)
      expect(picture.blue).toBeGreaterThan(0.001)
    }
  })

  await test.step('the command line’s results open, and play, without their mesh file', async () => {
    rmSync(mesh)
    await bench.open(join(home, 'cli'))
    await expect.poll(() => page.title()).toBe('cli – Echoform')
    await bench.status(/Complete/)
    await expect.poll(async () => (await colourShares(scene, 0.25)).red).toBeGreaterThan(0.01)
    await bench.button('Play').click()
    const times = new Set()
    await expect.poll(async () => times.add(await page.getByTestId('field-time').textContent()).size).toBeGreaterThan(2)
    await bench.button('Pause playback').click()
  })
})
