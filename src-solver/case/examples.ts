import { existsSync, readdirSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { loadCase } from './load'

export interface Example {
  name: string
  file: string
  title: string
  description: string
}

/** The sources and the bundles lie at different depths in the package. */
function shippedFolder(from: string): string {
  const folder = join(from, 'resources', 'examples')
  return existsSync(folder) || dirname(from) === from ? folder : shippedFolder(dirname(from))
}

export function listExamples(folder = shippedFolder(dirname(fileURLToPath(import.meta.url)))): Example[] {
  const files = readdirSync(folder).filter((file) => file.endsWith('.json'))
  return files.sort().map((entry) => {
    const [name, file] = [basename(entry, '.json'), join(folder, entry)]
    const { title = name, description = '' } = loadCase(file).case
    return { name, file, title, description }
  })
}
