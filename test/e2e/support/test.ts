import { rmSync } from 'node:fs'
import { test as base } from '@playwright/test'
import { launch, temporaryFolder, type LaunchOptions, type Workbench } from './launch'

export { expect } from '@playwright/test'

interface Fixtures {
  /** The user's home for this test, settings included. */
  home: string
  /** Launches the app. It is closed after the test, which fails if the page has logged an error. */
  start: (options?: LaunchOptions) => Promise<Workbench>
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  home: async ({}, use) => {
    const home = temporaryFolder()
    await use(home)
    rmSync(home, { recursive: true, force: true, maxRetries: 5 })
  },
  start: async ({ home }, use, info) => {
    const started: Workbench[] = []
    await use(async (options) => started[started.push(await launch({ home, ...options })) - 1])
    for (const workbench of started.reverse()) {
      const path = info.outputPath('failure.png')
      if (info.status !== info.expectedStatus)
        await workbench.page.screenshot({ path, timeout: 20_000 }).catch(() => {})
      await workbench.close()
    }
  },
})
