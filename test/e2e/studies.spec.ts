import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { columnOf, readJson, smallCase } from './support/cases'
import { writeFile } from './support/launch'
import { colourShares, sharesOf } from './support/pixels'
import { expect, test } from './support/test'

test('the far field is plotted over the exact series, beside spectra, energy and maps', async ({ start, home }) => {
  const output = { snapshots: 0, peakPressure: true }
  const bench = await start({ open: writeFile(home, 'case.json', smallCase({ farField: {}, output })) })
  const { page } = bench
  await bench.button('Run').click()
  await bench.status(/Complete/)

  for (const [tab, name] of [
    ['Far field', /^Polar pattern/],
    ['Target strength', /^Target strength/],
  ] as const) {
    await bench.plot(tab)
    const chart = page.getByRole('img', { name })
    await expect(chart).toHaveAccessibleName(/Exact series/)
    const gap = /within (\S+) dB/.exec((await chart.getAttribute('aria-label')) ?? '')
    expect(Number(gap?.[1])).toBeLessThan(0.2)
    await expect.poll(async () => (await colourShares(chart)).blue).toBeGreaterThan(0.002)
  }
  for (const name of ['Spectra', 'Energy', 'Cross-section']) {
    await bench.plot(name)
    const chart = page.getByRole('img', { name: new RegExp(`^${name}`) })
    await expect.poll(async () => (await colourShares(chart)).blue).toBeGreaterThan(0.002)
  }

  await test.step('a plot opens at the signal’s frequency, has the room, and exports what it shows', async () => {
    await bench.plot('Far field')
    await expect(page.getByRole('combobox', { name: 'At frequency' })).toHaveText('40 kHz')
    expect((await page.getByRole('img', { name: /^Polar pattern/ }).boundingBox())?.height).toBeGreaterThan(500)
    await bench.plot('Target strength')
    const chart = page.getByRole('img', { name: /^Target strength.*Exact/ })
    for (const x of [301, 408, 523]) {
      await chart.hover({ position: { x, y: 200 } })
      await expect(page.locator('.chart-tooltip')).toHaveText(/Computed: -[\d.]+ dB.*Exact series.*: -[\d.]+ dB/)
    }
    const frequencies = new Set(columnOf(join(home, 'case-results', 'farfield.csv'), 'frequency'))
    const table = await bench.exported('export-csv', 'strength.csv')
    expect(columnOf(table, 'frequency')).toEqual([...frequencies])
    expect(columnOf(table, 'exact')[9]).toBeCloseTo(columnOf(table, 'target_strength')[9], 1)

    await bench.menu('theme-dark')
    await bench.menu('picture-size')
    await bench.type('Width', 1000)
    await bench.type('Height', 600)
    await bench.button('Use this size').click()
    const picture = await sharesOf(page, readFileSync(await bench.exported('export-plot', 'plot.png')))
    expect(picture).toMatchObject({ width: 1000, height: 600 })
    expect(picture.light).toBeGreaterThan(0.9)
    expect(readFileSync(await bench.exported('export-plot-svg', 'plot.svg'), 'utf8')).toMatch(
      /^<svg [^>]*width="1000"[^]*Exact series/,
    )
    await bench.button('Show the model too').click()
    const view = await sharesOf(page, readFileSync(await bench.exported('export-view', 'view.png')))
    expect(view).toMatchObject({ width: 1000, height: 600 })
    expect(view.dark).toBeLessThan(0.05)
    expect(readFileSync(await bench.exported('export-report', 'report.html'), 'utf8')).toContain('Exact series')
  })

  await page.getByRole('tab', { name: 'Maps' }).click()
  await expect(page.getByRole('combobox', { name: 'Colour by' })).toContainText('Peak')
})

test('a sweep over the angle gives one table and plot, keeps finished runs and reports failed ones', async ({
  start,
  home,
}) => {
  const mesh = { shape: 'ellipse', semiAxes: [0.02, 0.008], interior: 'void' }
  const sweepCase = smallCase({
    mesh,
    probes: [],
    farField: { frequencies: [3e4, 4e4, 5e4, 6e4] },
    output: { snapshots: 0 },
  })
  const bench = await start({ open: writeFile(home, 'case.json', sweepCase) })
  const { page } = bench
  const status = page.getByTestId('sweep-status')
  const firstRun = join(home, 'case-sweep', 'angle_0', 'farfield.csv')
  await bench.menu('page-sweep')
  await bench.type('Values', '22,5')
  await expect(page.getByRole('alert')).toContainText('“22.5”')
  await expect(bench.button('Run the sweep')).toBeDisabled()
  await bench.type('Values', '0, 90')
  await bench.button('Run the sweep').click()
  await expect(status).toHaveText('2 of 2 runs complete')
  const written = statSync(firstRun).mtimeMs

  await expect(bench.button('Run the sweep')).toBeVisible()
  await bench.type('Values', '0:180:90')
  await expect(status).toHaveText('2 of 3 runs complete')
  await bench.button('Run the sweep').click()
  await expect(status).toHaveText('3 of 3 runs complete')
  expect(statSync(firstRun).mtimeMs).toBe(written)
  await expect(page.getByRole('img', { name: 'Sweep: 40 kHz (3 points)' })).toBeVisible()
  const [bow, broadside, stern] = columnOf(await bench.exported('export-csv', 'sweep.csv'), 'target_strength')
  expect(stern).toBeCloseTo(bow, 1)
  expect(broadside).toBeGreaterThan(bow + 5)

  await bench.select('At frequency', '60 kHz')
  for (const [tab, name] of [
    ['Polar', 'Sweep, polar: 60 kHz (3 points)'],
    ['Over frequency', 'Sweep, over frequency: Incidence angle 0° (4 points)'],
    ['Map', 'Sweep, map: Target strength (3 by 4 points)'],
    ['Mean over tilt', 'Sweep, mean: Mean (4 points)'],
  ]) {
    await page.getByRole('tab', { name: tab }).click()
    await expect.poll(async () => (await colourShares(page.getByRole('img', { name }))).blue).toBeGreaterThan(0.001)
  }
  await bench.type('Standard deviation', 0.01)
  expect(columnOf(await bench.exported('export-csv', 'mean.csv'), 'mean_target_strength')[1]).toBeCloseTo(broadside, 2)

  await test.step('a row opens beside the case, an edit outdates the sweep, and both are saved', async () => {
    await page.getByRole('tab', { name: 'Runs' }).click()
    await page.getByRole('row', { name: '90°' }).getByRole('button', { name: 'Open' }).click()
    await expect(page.getByRole('img', { name: /^Target strength/ })).toBeVisible()
    await bench.type('Semi-axes x', '21 mm')
    await bench.button('Back to the sweep').click()
    await expect(page.getByTestId('sweep-note')).toContainText('Semi-axes: 20 mm, 8 mm → 21 mm, 8 mm')
    await expect(status).not.toContainText('complete')
    await bench.button('Go back to its set-up').click()
    await expect(status).toHaveText('3 of 3 runs complete')
    await bench.menu('save')
    await expect.poll(() => readJson(home, 'case.json').sweep).toEqual([{ key: 'angle', values: [0, 90, 180] }])
  })

  await bench.select('Swept value', 'Material of the default region')
  await bench.type('Values', 'seawater, treacle')
  await bench.button('Run the sweep').click()
  await bench.button('Keep both').click()
  await expect(page.getByRole('table', { name: 'Runs' })).toContainText(/failed.*unknown material "treacle"/)
  await expect(bench.button('Retry 1 failed run')).toBeVisible()

  await bench.open(join(home, 'case-sweep'))
  await bench.button('Don’t save').click()
  await expect(status).toHaveText('3 of 3 runs complete')
  await bench.open(join(home, 'case.json'))
  await expect.poll(() => page.title()).toBe('case – Echoform')
  await bench.menu('page-sweep')
  await expect(status).toHaveText('3 of 3 runs complete')
})

test('the verification page reproduces the paper’s points', async ({ start }) => {
  const bench = await start()
  const { page } = bench
  await bench.menu('page-verification')
  await page.locator('[data-study=planewave]').click()
  await bench.select('Degrees', 'Degree 4 only')
  await bench.button('Run the study').click()
  // The paper's plot gives log10 of the error as −0.51 for CG and −0.95 for DG.
  for (const [coupling, published] of Object.entries({ cg: -0.51, dg: -0.95 })) {
    const cells = page.getByRole('row', { name: new RegExp(`^${coupling} 4`) }).getByRole('cell')
    await expect(cells.last()).toHaveText('passed')
    expect(Math.abs(Number(await cells.nth(3).textContent()) - published)).toBeLessThan(0.02)
  }
  await expect(page.getByRole('img', { name: /Paper: DG \(6 points\).*Echoform: DG \(1 point\)/ })).toBeVisible()

  await page.locator('[data-study=gas-sphere]').click()
  await bench.button('Run the study').click()
  await expect.poll(() => bench.hostProcess('verify')).toBeDefined()
  await bench.button('Stop the study').click()
  await expect.poll(() => bench.hostProcess('verify')).toBeUndefined()
  await expect(page.getByTestId('notice')).toHaveCount(0)
})
