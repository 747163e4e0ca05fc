import type { ChildProcess } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { _electron, expect, type ElectronApplication, type Page } from '@playwright/test'
import { appFolder } from '../../../scripts/build-app'
import { electronForTests, sandboxFlags } from '../../../scripts/electron-binary'
import type { Command, HostRole } from '../../../src-main/bridge'
import { ensureDisplay } from './display'

export interface LaunchOptions {
  /** A case, a mesh or a results folder, given on the command line. */
  open?: string
  /** The built app, or its asar. */
  folder?: string
  /** Stands in for the user's home, settings included. By default a new one, removed on closing. */
  home?: string
  size?: [width: number, height: number]
}

export const temporaryFolder = () => mkdtempSync(join(tmpdir(), 'echoform-e2e-'))

export function writeFile(folder: string, name: string, content: unknown) {
  writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content))
  return join(folder, name)
}

export function commandLine(home: string, { folder = appFolder, open }: LaunchOptions = {}) {
  const flags = [
    ...sandboxFlags,
    '--use-angle=swiftshader',
    '--disable-gpu-compositing',
    `--user-data-dir=${join(home, 'settings')}`,
  ]
  return {
    executablePath: electronForTests().path,
    args: [folder, ...flags, ...(open ? [open] : [])],
    env: { ...process.env, HOME: home, XDG_CONFIG_HOME: home } as Record<string, string>,
  }
}

/** The app in real Electron, driven as a user would. */
export class Workbench {
  /** Console errors and uncaught exceptions of the page. */
  readonly errors: string[] = []
  readonly process: ChildProcess
  page!: Page

  constructor(
    readonly app: ElectronApplication,
    readonly home: string,
    private readonly cleanUp: () => void,
  ) {
    this.process = app.process()
  }

  watch(page: Page) {
    this.page = page
    page.setDefaultTimeout(90_000)
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()))
    page.on('pageerror', (error) => this.errors.push(error.stack ?? error.message))
  }

  async resize(width: number, height: number) {
    await this.app.evaluate(({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setBounds(size), {
      x: 0,
      y: 0,
      width,
      height,
    })
  }

  /** Makes the next native dialog answer with this path. */
  async willChoose(path: string) {
    await this.app.evaluate(({ dialog }, filePath) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] })
      dialog.showSaveDialog = async () => ({ canceled: false, filePath })
    }, path)
    return path
  }

  isEnabled(id: string) {
    return this.app.evaluate(({ Menu }, id) => Menu.getApplicationMenu()?.getMenuItemById(id)?.enabled, id)
  }

  /** Clicks an item of the native menu, once it is enabled. */
  async menu(id: Command | `theme-${string}`) {
    await expect.poll(() => this.isEnabled(id), { timeout: 90_000, message: `menu item ${id}` }).toBe(true)
    await this.app.evaluate(({ Menu }, id) => Menu.getApplicationMenu()?.getMenuItemById(id)?.click(), id)
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true })
  }

  section(name: string) {
    return this.page.getByRole('tablist', { name: 'Set-up' }).getByRole('tab', { name }).click()
  }

  plot(name: string) {
    return this.page.getByRole('tablist', { name: 'Plots' }).getByRole('tab', { name }).click()
  }

  field(name: string) {
    return this.page.getByRole('textbox', { name, exact: true }).last()
  }

  async type(name: string, text: string | number) {
    await this.field(name).fill(String(text))
    await this.field(name).press('Enter')
  }

  async select(name: string, option: string) {
    await this.page.getByRole('combobox', { name, exact: true }).last().click()
    await this.page.getByRole('option', { name: option, exact: true }).last().click()
    await expect(this.page.getByRole('option')).toHaveCount(0, { timeout: 90_000 })
  }

  /** Names the uppermost wall of a 2D model, by clicking down from above until a click meets it. */
  async nameFace() {
    const scene = this.page.getByRole('application', { name: 'Scene' })
    await this.button('Name a face by clicking').click()
    await expect(this.page.getByTestId('viewport')).toHaveAttribute('aria-busy', 'false')
    const position = { x: (await scene.boundingBox()).width / 2, y: 0 }
    const stillWaits = async () => {
      position.y += 12
      await scene.click({ position })
      return this.page.getByText('Click a wall or an interface').isVisible()
    }
    await expect.poll(stillWaits, { intervals: [200] }).toBe(false)
  }

  /** Waits until the case has been checked and can run. */
  ready() {
    return expect(this.page.getByTestId('verdict')).toHaveText(/^\s*Ready/, { timeout: 90_000 })
  }

  status(text: RegExp) {
    return expect(this.page.getByTestId('run-status')).toHaveText(text, { timeout: 200_000 })
  }

  /** The row of a run or a sweep on the Runs page. */
  listed(name: string) {
    return this.page.locator(`[data-run="${name}"]`)
  }

  /** Writes a file in the stand-in home. */
  write(name: string, content: unknown) {
    return writeFile(this.home, name, content)
  }

  async open(path: string) {
    await this.willChoose(path)
    await this.menu('open')
  }

  /** Exports through the menu into the stand-in home, and returns the path. */
  async exported(command: Command, name: string) {
    const path = await this.willChoose(join(this.home, name))
    await this.menu(command)
    const notice = this.page.getByRole('banner').getByTestId('notice').filter({ hasText: name })
    await expect(notice).toContainText('Exported', { timeout: 90_000 })
    return path
  }

  /** The id of one of the solver's processes. */
  async hostProcess(role: HostRole) {
    const metrics = await this.app.evaluate(({ app }) => app.getAppMetrics())
    return metrics.find(({ name, serviceName }) => [name, serviceName].includes(`Echoform ${role}`))?.pid
  }

  /** Ends the app without its questions, and fails if the page has logged an error. */
  async close() {
    const { process } = this
    if (process.exitCode === null && process.signalCode === null) {
      const ended = new Promise((resolve) => process.once('exit', resolve))
      await this.app.evaluate(({ app }) => void setImmediate(() => app.exit())).catch(() => {})
      await this.app.close().catch(() => {})
      await ended
    }
    this.cleanUp()
    expect(this.errors).toEqual([])
  }
}

export async function launch(options: LaunchOptions = {}): Promise<Workbench> {
  const endDisplay = await ensureDisplay()
  const home = options.home ?? temporaryFolder()
  const app = await _electron.launch({ ...commandLine(home, options), colorScheme: null, timeout: 120_000 })
  const workbench = new Workbench(app, home, () => {
    endDisplay()
    if (!options.home) rmSync(home, { recursive: true, force: true, maxRetries: 5 })
  })
  workbench.watch(await app.firstWindow({ timeout: 120_000 }))
  // Animations are costly without a graphics card.
  await workbench.page.emulateMedia({ reducedMotion: 'reduce' })
  await workbench.resize(...(options.size ?? [1280, 720]))
  await workbench.page.getByRole('navigation', { name: 'Pages' }).waitFor()
  return workbench
}
