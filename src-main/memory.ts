import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { fileReferences } from '../src-solver/case/load'
import type { Case } from '../src-solver/case/schema'
import { shellSchemas, THEMES, type Theme, type Unsaved } from './bridge'
import type { Grants } from './grants'
import { Stored } from './stored'

const RECENT_COUNT = 8

const settingsSchema = z.object({ theme: z.enum(THEMES), recent: z.array(z.string()) })
/** `named` are the draft's files that the user had chosen, and that it may therefore read again. */
const recoverySchema = z.object({ unsaved: shellSchemas.keep.shape.unsaved.unwrap(), named: z.array(z.string()) })

/** What the app remembers from one launch to the next: the theme, recent files, and work that a crash left unsaved. */
export class Memory {
  private readonly storedSettings
  private readonly recovery
  private settings: z.output<typeof settingsSchema>

  constructor(
    folder: string,
    private readonly grants: Grants,
  ) {
    this.storedSettings = new Stored(join(folder, 'settings.json'), settingsSchema)
    this.recovery = new Stored(join(folder, 'recovery.json'), recoverySchema)
    this.settings = this.storedSettings.read() ?? { theme: 'system', recent: [] }
    for (const path of this.settings.recent) grants.add(path, 'read')
  }

  get theme(): Theme {
    return this.settings.theme
  }

  get recent(): string[] {
    return this.settings.recent.filter((path) => existsSync(path))
  }

  setTheme(theme: Theme): void {
    this.storedSettings.write((this.settings = { ...this.settings, theme }))
  }

  remember(path: string): void {
    this.grants.require(path, 'read')
    const recent = [...new Set([path, ...this.settings.recent])].slice(0, RECENT_COUNT)
    this.storedSettings.write((this.settings = { ...this.settings, recent }))
  }

  keep(unsaved: Unsaved | undefined): void {
    if (!unsaved) return this.recovery.write(undefined)
    if (unsaved.file) this.grants.require(unsaved.file, 'write')
    const named = fileReferences(unsaved.draft as Case).map(({ file }) => file)
    this.recovery.write({ unsaved, named: named.filter((file) => this.grants.allows(file, 'read')) })
  }

  recover(): Unsaved | undefined {
    const kept = this.recovery.read()
    for (const file of kept?.named ?? []) this.grants.add(file, 'read')
    if (kept?.unsaved.file) this.grants.add(kept.unsaved.file, 'write')
    return kept?.unsaved
  }
}
