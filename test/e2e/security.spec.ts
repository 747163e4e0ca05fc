import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Page } from '@playwright/test'
import type { Bridge } from '../../src-main/bridge'
import { boxMesh } from '../../src-solver/mesh/box'
import { writeGmsh } from '../support/write-gmsh'
import { readJson, smallCase } from './support/cases'
import { writeFile } from './support/launch'
import { expect, test } from './support/test'

declare const echoform: Bridge

const askShell = (page: Page, method: string, input: unknown) =>
  page.evaluate(([method, input]) => echoform.invoke(method as never, input), [method, input])

/** Sends messages to a solver process over a port of the test's own, and collects the answers. */
const askHost = (page: Page, messages: unknown[]) =>
  page.evaluate(async (messages) => {
    const port = await new Promise<MessagePort>((resolve) => {
      addEventListener('message', ({ data, ports }) => data?.hostId === -1 && resolve(ports[0]))
      void echoform.invoke('startHost', { role: 'errands', id: -1 })
    })
    const answers: string[] = []
    for (const message of messages) {
      port.postMessage(message)
      const { data } = await new Promise<MessageEvent>((resolve) => (port.onmessage = resolve))
      answers.push(data.problem?.message ?? 'answered')
    }
    port.close()
    return answers
  }, messages)

test('the page has no Node, no network, no navigation, and no file that the user did not choose', async ({
  start,
  home,
}) => {
  let connections = 0
  const server = createServer((_, response) => response.end()).on('connection', () => connections++)
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  const mock = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`
  const chosen = writeFile(home, 'chosen.json', smallCase())
  const unchosen = writeFile(home, 'unchosen.json', smallCase())
  const target = join(home, 'unwanted')
  const bench = await start({ open: chosen })
  const { page } = bench
  await bench.ready()
  expect(bench.errors).toEqual([])

  const preferences = await bench.app.evaluate(({ webContents }) =>
    (webContents.getAllWebContents()[0] as unknown as { getLastWebPreferences(): object }).getLastWebPreferences(),
  )
  expect(preferences).toMatchObject({
    contextIsolation: true,
    sandbox: true,
    nodeIntegration: false,
    webSecurity: true,
  })
  expect(await page.evaluate(() => ['require', 'process', 'Buffer'].filter((name) => name in window))).toEqual([])

  const refused = await page.evaluate(
    async (urls) => {
      const script = Object.assign(document.createElement('script'), { text: 'document.title = "ran"' })
      document.body.append(script)
      const fetched = await Promise.allSettled(urls.map((url) => fetch(url)))
      return { title: document.title, fetched: fetched.map(({ status }) => status), opened: window.open(urls[0]) }
    },
    [mock, pathToFileURL(unchosen).href],
  )
  expect(refused).toEqual({ title: 'chosen – Echoform', fetched: ['rejected', 'rejected'], opened: null })
  // Beneath the content policy, the session itself refuses.
  expect(await bench.app.evaluate(({ net }, url) => net.fetch(url).then(() => 'reached', String), mock)).toContain(
    'BLOCKED',
  )

  const draft = readJson(chosen)
  const named = { ...draft, mesh: { file: unchosen } }
  for (const [method, input] of [
    ['saveCase', { file: unchosen, draft }],
    ['saveCase', { file: chosen, draft: named }],
    ['remember', { path: unchosen }],
    ['caseFolders', { caseFile: unchosen, name: '' }],
    ['linkFolders', { caseFile: chosen, folders: [target] }],
    ['resultsFolder', { caseFile: unchosen, name: '', ending: 'results' }],
  ] as const) {
    expect(await askShell(page, method, input)).toEqual({
      error: expect.stringContaining('only files that you have chosen'),
    })
  }
  expect(await askShell(page, 'saveCase', { file: 7 })).toEqual({ error: 'invalid request' })
  expect(await askShell(page, 'constructor', {})).toEqual({ error: 'invalid request' })

  const call = (method: string, input: unknown) => ({ id: 1, method, input })
  const answers = await askHost(page, [
    call('open', { path: chosen }),
    call('open', { path: unchosen }),
    call('open', { path: `${chosen}/../unchosen.json` }),
    call('check', { draft: named }),
    call('run', { draft, out: target, earlier: 'refuse', paused: false }),
    call('exportTable', { file: target, columns: [], values: [] }),
    call('sweep', { draft, out: target, axes: [], overwrite: false, retry: false }),
    call('runs', { folders: [], files: [unchosen] }),
    call('deleteRun', { folder: target }),
    call('report', { folder: home, file: target }),
    call('check', { draft: { version: 1 } }),
    call('unknown', {}),
    'not a message',
  ])
  expect(answers).toEqual([
    'answered',
    ...Array(9).fill(expect.stringContaining('only files that you have chosen')),
    ...Array(3).fill(expect.stringContaining('invalid request')),
  ])
  expect(existsSync(target)).toBe(false)

  const navigation = bench.app.evaluate(
    ({ webContents }, url) =>
      new Promise((resolve) => {
        const [contents] = webContents.getAllWebContents()
        contents.once('will-navigate', (event) => resolve([event.defaultPrevented, contents.getURL()]))
        void contents.executeJavaScript(`location.href = ${JSON.stringify(url)}`)
      }),
    mock,
  )
  expect(await navigation).toEqual([true, 'app://echoform/'])
  expect(connections).toBe(0)
  server.close()
  expect(
    bench.errors.splice(0).filter((error) => !/Content Security Policy|local resource|Fetch API/.test(error)),
  ).toEqual([])
})

test('names that look like markup stay text, in lists, messages and tooltips', async ({ start, home }) => {
  const markup = '<marquee>{a|b}</marquee>'
  const box = boxMesh({ min: [0, 0], max: [1, 1], cells: [4, 4] })
  writeGmsh(join(home, 'box.msh'), { ...box, regions: [{ name: markup, cells: Int32Array.from(box.cellTags.keys()) }] })
  const file = writeFile(home, 'case.json', {
    version: 1,
    mesh: { file: 'box.msh' },
    materials: { [markup]: 'steel' },
    boundaries: { '*': { type: 'absorbing' } },
    sources: [{ position: [0.4, 0.4], signal: { type: 'ricker', frequency: 3000 } }],
    probes: [{ name: markup, position: [0.7, 0.7] }],
    time: { end: 1e-3 },
    output: { snapshots: 0 },
  })
  const bench = await start({ open: file })
  const { page } = bench
  await bench.section('Materials')
  await expect(page.getByRole('tabpanel', { name: 'Materials' })).toContainText(markup)
  await bench.section('Check')
  await expect(page.getByRole('cell', { name: markup })).toBeVisible()
  await bench.button('Run').click()
  await bench.status(/Complete/)
  await expect(async () => {
    await page.mouse.move(0, 0)
    await page.getByRole('img', { name: /^Probes/ }).hover({ position: { x: 200, y: 60 } })
    await expect(page.locator('.chart-tooltip')).toContainText(`${markup}: `, { timeout: 5000 })
  }).toPass()
  await expect(page.locator('marquee')).toHaveCount(0)
})
