import { test as base } from '@playwright/test'
import { launch, type LaunchOptions, type Workbench } from './launch'

export { expect } from '@playwright/test'

/** `start` launches the app. It is closed after the test, which fails if the page has logged an error. */
export const test = base.extend<{ start: (options?: LaunchOptions) => Promise<Workbench> }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  start: async ({}, use, info) => {
    const started: Workbench[] = []
    await use(async (options) => started[started.push(await launch(options)) - 1])
    for (const workbench of started.reverse()) {
      const path = info.outputPath('failure.png')
      if (info.status !== info.expectedStatus)
        await workbench.page.screenshot({ path, timeout: 20_000 }).catch(() => {})
      await workbench.close()
    }
  },
})
