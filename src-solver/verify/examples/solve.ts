import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { LoadedCase } from '../../case/load'
import type { GivenCase } from '../../case/schema'
import { removeFolder } from '../../output/held-files'
import { readResults, type Results } from '../../output/results'
import { runCase } from '../../run-case'

/** A case as it was run, with its signals' delays filled in, and what the ordinary solver wrote for it. */
export interface Solved {
  loaded: LoadedCase
  results: Results
}

/** Runs a case without snapshots, in a folder that is then removed. */
export async function solve(loaded: LoadedCase<GivenCase>, threads?: number): Promise<Solved> {
  const out = mkdtempSync(join(tmpdir(), 'echoform-verify-'))
  try {
    const output = { ...loaded.case.output, snapshots: 0 }
    await runCase({ ...loaded, case: { ...loaded.case, output } }, { out, threads })
    const results = readResults(out)
    return { loaded: { ...loaded, case: results.case }, results }
  } finally {
    removeFolder(out)
  }
}
