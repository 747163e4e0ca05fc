import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { categoryColour, DIVERGING, SEQUENTIAL } from '../../src-solver/figures/colour-maps'
import { boxMesh } from '../../src-solver/mesh/box'
import { FieldSeries } from '../../src-solver/output/vtk/series'
import { sampledField } from '../support/sampled-field'
import { writeFile, type Workbench } from './support/launch'
import { colourShares } from './support/pixels'
import { expect, test } from './support/test'

const SIGNAL = { type: 'ricker', frequency: 500 }

/** The viewport, read as a user would: by its rulers, its legend and its pixels. */
function viewOf(workbench: Workbench) {
  const { page } = workbench
  const scene = page.getByRole('application', { name: 'Scene' })

  /** The pixel at these readings of the two rulers of a square-on view. */
  function pixelAt(across: number, up: number) {
    return page.getByTestId('axes').evaluate(
      (axes, readings) => {
        const [x, y] = readings.map((reading, k) => {
          const [a, b] = [...axes.children[k].querySelectorAll('text')].map((label) => ({
            value: Number(label.textContent?.replace('−', '-')),
            pixel: Number(label.getAttribute('xy'[k])),
          }))
          return a.pixel + ((reading - a.value) * (b.pixel - a.pixel)) / (b.value - a.value)
        })
        return { x, y }
      },
      [across, up],
    )
  }

  async function colourAt(across: number, up: number) {
    const [{ x, y }, box] = [await pixelAt(across, up), await scene.boundingBox()]
    const clip = { x: Math.floor((box?.x ?? 0) + x), y: Math.floor((box?.y ?? 0) + y), width: 1, height: 1 }
    return page.evaluate(
      async (bytes) => {
        const context = new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D
        context.drawImage(await createImageBitmap(new Blob([Uint8Array.from(bytes)])), 0, 0)
        return [...context.getImageData(0, 0, 1, 1).data.subarray(0, 3)]
      },
      [...(await page.screenshot({ clip }))],
    )
  }

  const drawn = () => expect(page.getByTestId('viewport')).toHaveAttribute('aria-busy', 'false')
  return {
    scene,
    drawn,
    legend: page.getByTestId('legend-entry'),
    unit: page.getByTestId('colour-unit'),
    ticks: page.getByTestId('colour-tick'),
    fact: (name: string) => page.getByTestId('element-facts').locator(`[data-fact="${name}"] dd`),
    tick: (name: string) => page.getByRole('checkbox', { name, exact: true }).click(),
    shares: () => drawn().then(() => colourShares(scene)),
    async click(across: number, up: number) {
      await drawn()
      await scene.click({ position: await pixelAt(across, up) })
    },
    async expectColour(across: number, up: number, colour: number[]) {
      const gap = async () => Math.max(...(await colourAt(across, up)).map((value, k) => Math.abs(value - colour[k])))
      await expect.poll(gap, { message: `the colour at (${across}, ${up})` }).toBeLessThan(6)
    },
  }
}

test('a curved 2D mesh is inspected by region, boundary, coupling and quality', async ({ start }) => {
  const workbench = await start()
  const name = '<img src=x>&lt;'
  const mesh = readFileSync(resolve('resources/examples/meshes/disc_inclusion_q4.msh'), 'utf8')
  const file = workbench.write('disc.msh', mesh.replace('"steel"', `"${name}"`))
  const incident = { direction: [1, 0], signal: SIGNAL }
  await workbench.open(
    workbench.write('disc.json', { version: 1, mesh: { file }, materials: { '*': 'water', [name]: 'air' }, incident }),
  )
  const view = viewOf(workbench)
  await expect(view.legend).toHaveText(['water', name])
  await workbench.ready()

  await workbench.button('Show').click()
  await view.tick('Element edges')
  // The disc's radius is 0.4.
  await view.expectColour(0.27, 0.27, categoryColour(1))
  await view.expectColour(0.3, 0.3, categoryColour(0))
  await view.click(0.1, -0.2)
  await expect(view.fact('Region')).toHaveText(name)
  const point = (await view.fact('Point').innerText()).split(',').map(parseFloat)
  expect(Math.hypot(point[0] - 0.1, point[1] + 0.2)).toBeLessThan(0.01)
  await view.scene.press('Escape')

  await view.tick(`Show ${name}`)
  await view.expectColour(0.1, -0.2, [255, 255, 255])
  await workbench.button(`Isolate ${name}`).click()
  await view.expectColour(0.1, -0.2, categoryColour(1))
  await view.expectColour(0.7, 0.7, [255, 255, 255])
  await workbench.button(`Isolate ${name}`).click()

  await workbench.select('Colour by', 'Boundary')
  await expect(view.legend).toHaveText(['bottom', 'right', 'top', 'left', 'no name'])
  await view.expectColour(0.33, 0.995, categoryColour(2))
  await workbench.select('Colour by', 'CG and DG faces')
  await view.expectColour(0.24, 0.32, categoryColour(1))
  await workbench.select('Colour by', 'Points per wavelength')
  await expect(view.ticks.first()).toHaveText(/^\d+$/)

  await workbench.button('Quality').click()
  const bins = workbench.page.locator('[data-count]')
  await expect(bins).toHaveCount(20)
  const counts = await bins.evaluateAll((all) => all.map((bin) => Number(bin.getAttribute('data-count'))))
  await expect(workbench.page.locator('[data-fact="Elements"]').first()).toContainText(
    String(counts.reduce((sum, count) => sum + count)),
  )
  await workbench.button(/^Go to the worst/).click()
  expect(Math.floor(20 * Number(await view.fact('Quality').innerText()))).toBe(counts.findIndex(Boolean))
  expect(await workbench.page.locator('img[src=x]').count()).toBe(0)
})

test('a known 3D field is drawn truly on cuts, as a level and as isosurfaces', async ({ start }) => {
  const workbench = await start()
  const box = { min: [-1, -1, -1], max: [1, 1, 1], cells: [2, 2, 2] }
  const file = workbench.write('box.json', {
    version: 1,
    mesh: { shape: 'box', ...box },
    materials: { '*': 'water' },
    boundaries: { '*': { type: 'rigid' } },
    sources: [{ position: [0.9, 0, 0.9], signal: SIGNAL }],
    method: { degree: 3 },
    time: { end: 1e-4 },
    output: { snapshots: 2 },
  })
  const out = join(workbench.home, 'results')
  execFileSync(process.execPath, ['--import', 'tsx', 'src-solver/hosts/cli.ts', 'run', file, '--out', out], {
    stdio: 'pipe',
  })
  // The snapshots are replaced by polynomials, whose colours are known at every pixel.
  const series = new FieldSeries(out, { cells: 'lagrange' })
  const pressure = ([x, y]: number[]) => x ** 3 * (1 - y * y)
  const velocity = ([, , z]: number[]) => [0, 0, 2e-6 * z]
  for (const time of [0, 1e-4]) series.add(sampledField(boxMesh(box), 3, { pressure, velocity }, time))
  await workbench.willChoose(out)
  await workbench.menu('open-results')

  const view = viewOf(workbench)
  await expect(view.ticks).toHaveText(['1', '0.5', '0', '−0.5', '−1'])
  await expect(view.unit).toHaveText('Pa')
  await view.scene.press('y')
  await view.expectColour(0.7, -0.4, DIVERGING(0.5 + 0.343 / 2))
  await view.expectColour(-0.8, 0.3, DIVERGING(0.5 - 0.512 / 2))

  await workbench.button('Range').click()
  await workbench.type('Maximum', '500 mPa')
  await expect(view.unit).toHaveText('mPa')
  await workbench.button('Cuts').click()
  await workbench.type('Position of the cut', 0.5)
  await view.expectColour(0.7, -0.4, DIVERGING(0.5 + 0.343 * 0.75))
  await expect(view.ticks.first()).toHaveText('500')
  await view.click(0.7, -0.4)
  const point = (await view.fact('Point').innerText()).split(',').map(parseFloat)
  expect(point[1]).toBe(0.5)
  expect(parseFloat(await view.fact('Total pressure').innerText()) / 1000).toBeCloseTo(pressure(point), 2)
  await view.scene.press('Escape')
  await workbench.type('Position of the cut', 0)

  await workbench.select('Colour by', 'Total level (dB)')
  await expect(view.unit).toHaveText('dB re 1 µPa')
  await expect(view.ticks.first()).toHaveText('120')
  await view.expectColour(-0.8, 0.3, SEQUENTIAL(1 + Math.log10(0.512) / 2))
  await workbench.select('Colour by', 'Velocity magnitude')
  await expect(view.unit).toHaveText('µm/s')
  await view.expectColour(0.2, -0.6, SEQUENTIAL(0.6))

  await workbench.select('Colour by', 'Total pressure')
  await workbench.button('Remove the cut').click()
  await workbench.button('Close Cut planes').click()
  await workbench.button('Reset the view').click()
  const bare = await view.shares()
  await workbench.button('Isosurfaces').click()
  await expect(workbench.page.getByTestId('isovalues')).toContainText('200 mPa and −200 mPa')
  const { red, blue } = await view.shares()
  expect(Math.min(red - bare.red, blue - bare.blue)).toBeGreaterThan(0.03)

  await workbench.type('Isovalues', '450 mPa')
  await expect(workbench.page.getByTestId('isovalues')).toHaveText('At 450 mPa.')
  const typed = await view.shares()
  expect(typed.red - bare.red).toBeGreaterThan(0.005)
  expect(typed.blue).toBeLessThan(blue - 0.025)
  await workbench.page.getByLabel('Opacity of the isosurfaces').click({ position: { x: 8, y: 9 } })
  await expect.poll(async () => (await view.shares()).red).toBeLessThan(typed.red - 0.002)
  await workbench.button('Range').click()
  await workbench.select('Colour map', 'Greys')
  await expect.poll(async () => (await view.shares()).red).toBeLessThan(0.001)

  await workbench.menu('theme-dark')
  await expect.poll(async () => (await view.shares()).dark).toBeGreaterThan(0.6)
})

test('moving a source leaves the view as it is, and its far field is shown in every direction', async ({
  start,
  home,
}) => {
  const file = writeFile(home, 'ball.json', {
    version: 1,
    mesh: { shape: 'sphere', radius: 0.1, interior: 'void', margin: 0.1 },
    materials: { '*': 'water' },
    boundaries: { outer: { type: 'absorbing' } },
    sources: [{ position: [0.15, 0, 0], signal: { ...SIGNAL, frequency: 1000 } }],
    farField: { frequencies: [1000], pattern: true },
    method: { degree: 2 },
    time: { end: 0.003 },
    output: { snapshots: 0 },
  })
  const workbench = await start({ open: file })
  const { page } = workbench
  const compass = () => page.getByTestId('axes').locator('> g').last().innerHTML()
  const placeOf = (kind: string) => page.locator(`[data-marker=${kind}]`).getAttribute('transform')
  await workbench.section('Excitation')
  const [bearing, place] = [await compass(), await placeOf('source')]
  await workbench.type('Position y', 0.15)
  await workbench.type('Position x', 0)
  await workbench.ready()
  await viewOf(workbench).drawn()
  expect(await placeOf('source')).not.toBe(place)
  expect(await compass()).toBe(bearing)

  // Drawing the live field is what would take the time.
  await workbench.button('Enlarge the plots').click()
  await workbench.plot('Far field')
  await workbench.button('Run').click()
  await workbench.status(/Complete/)
  await page.getByRole('tab', { name: '3D pattern' }).click()
  const pattern = page.getByRole('img', { name: /^3D pattern/ })
  await expect.poll(async () => (await colourShares(pattern, 0.2)).light).toBeLessThan(0.8)
})
