import { statSync } from 'node:fs'
import { join } from 'node:path'
import { columnOf, smallCase } from './support/cases'
import { writeFile } from './support/launch'
import { colourShares } from './support/pixels'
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
  await page.getByRole('tab', { name: 'Maps' }).click()
  await expect(page.getByRole('combobox', { name: 'Colour by' })).toContainText('Peak')
})

test('a sweep over the angle gives one table and plot, keeps finished runs and reports failed ones', async ({
  start,
  home,
}) => {
  const mesh = { shape: 'ellipse', semiAxes: [0.02, 0.008], interior: 'void' }
  const sweepCase = smallCase({ mesh, probes: [], farField: { frequencies: [4e4] }, output: { snapshots: 0 } })
  const bench = await start({ open: writeFile(home, 'case.json', sweepCase) })
  const { page } = bench
  const status = page.getByTestId('sweep-status')
  const firstRun = join(home, 'case-sweep', 'angle_0', 'farfield.csv')
  await bench.menu('page-sweep')
  await bench.type('Values', '0, 90')
  await bench.button('Run the sweep').click()
  await expect(status).toHaveText('2 of 2 runs complete')
  const written = statSync(firstRun).mtimeMs

  await expect(bench.button('Run the sweep')).toBeVisible()
  await bench.type('Values', '0:180:90')
  await bench.button('Run the sweep').click()
  await expect(status).toHaveText('3 of 3 runs complete')
  expect(statSync(firstRun).mtimeMs).toBe(written)
  await expect(page.getByRole('img', { name: 'Sweep: 40000 Hz (3 points)' })).toBeVisible()
  const [bow, broadside, stern] = columnOf(await bench.exported('export-csv', 'sweep.csv'), 'target_strength')
  expect(stern).toBeCloseTo(bow, 1)
  expect(broadside).toBeGreaterThan(bow + 5)

  await bench.select('Swept value', 'materials.*')
  await bench.type('Values', 'seawater, treacle')
  await bench.button('Run the sweep').click()
  await bench.button('Keep both').click()
  await expect(page.getByRole('table', { name: 'Runs' })).toContainText(/failed.*unknown material "treacle"/)
  await expect(bench.button('Retry 1 failed run')).toBeVisible()

  await bench.open(join(home, 'case-sweep'))
  await expect(status).toHaveText('3 of 3 runs complete')
  await page.getByRole('row', { name: 'angle_90' }).getByRole('button', { name: 'Open' }).click()
  await expect(page.getByRole('img', { name: /^Target strength/ })).toBeVisible()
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
