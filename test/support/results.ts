import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { readResults } from '../../src-solver/output/results'
import { readSnapshot } from '../../src-solver/output/vtk/read'

/** What an interrupted run left must open, and its rows must be those of the unbroken run. */
export function expectValidPart(folder: string, reference: string) {
  const [part, whole] = [readResults(folder), readResults(reference)]
  for (const table of ['probes', 'energy'] as const) {
    const rows = part[table]?.rows ?? []
    expect(rows).toEqual(whole[table]?.rows.slice(0, rows.length))
  }
  for (const name of readdirSync(folder).filter((entry) => entry.endsWith('.vtu'))) {
    expect(readSnapshot(join(folder, name)).time).toBe(readSnapshot(join(reference, name)).time)
  }
}

export const hasCheckpoint = (folder: string) => existsSync(join(folder, 'checkpoint.bin'))
