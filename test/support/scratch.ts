import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll } from 'vitest'

/** Makes empty folders and files that last as long as the calling test file. */
export function scratch() {
  const root = mkdtempSync(join(tmpdir(), 'echoform-'))
  afterAll(() => rmSync(root, { recursive: true, force: true }))
  const folder = () => mkdtempSync(join(root, 'f'))
  const file = (name: string, content: string | Uint8Array) => {
    const path = join(folder(), name)
    writeFileSync(path, content)
    return path
  }
  return { folder, file }
}
