import type { StoredResults } from '../../src-solver/hosts/protocol'
import { errandHost } from './host'

/** `files` are those of the open case. */
export async function readResults(folder: string, files: string[] = []): Promise<StoredResults> {
  const found = await errandHost.call('results', { folder, files })
  if (!found) throw new Error(`${folder}: this is not a results folder: it has no summary.json`)
  return found
}
