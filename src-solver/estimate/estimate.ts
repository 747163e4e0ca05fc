import { join } from 'node:path'
import type { GivenCase } from '../case/schema'
import { InputError, RunError } from '../errors'
import type { Mesh } from '../mesh/mesh'
import { CROSS_CHECK } from '../model/rules'
import { writeJson } from '../output/atomic'
import { removeFolder } from '../output/held-files'
import { claimFolder, claimOnRoot } from '../output/folder'
import { readResults, SECOND_SOLVE_FOLDER } from '../output/results'
import type { Summary } from '../output/summary'
import { readTable } from '../output/table'
import { ALONE, onRoot, type Ranks } from '../ranks'
import { Run } from '../run/run'
import { compare, type Solved } from './compare'
import { doubtsAbout } from './doubts'
import { planSecondSolve, type FirstSolve, type SecondSolve } from './second-solve'

export interface EstimateOptions {
  /** The folder of a complete run. */
  out: string
  /** That run's mesh. */
  mesh: Mesh
  fingerprint?: string
  threads?: number
  ranks?: Ranks
  /** Steps the second solve until it is finished or stopped, and closes it. */
  solve(run: Run, degree: number): Promise<Summary>
}

const solvedIn = (folder: string): Solved => ({ ...readResults(folder), folder })

function firstSolveOf({ folder, case: spec, summary, probes }: Solved, mesh: Mesh): FirstSolve {
  const { rows } = probes ?? readTable(join(folder, 'probes.csv'))
  const [start, end] = [rows[0][0], rows[rows.length - 1][0]]
  return {
    loaded: { case: spec, folder },
    mesh,
    timeStep: summary.timeStep,
    start,
    end,
  }
}

/** Goes on from the folder's checkpoint. One that is damaged, or was planned for another machine, is discarded. */
async function openSecondSolve(
  { loaded, mesh }: SecondSolve,
  out: string,
  { threads, ranks }: EstimateOptions,
): Promise<Run> {
  const open = (resume: boolean): Promise<Run> =>
    Run.open(loaded, { out, threads, ranks, resume, overwrite: true }, mesh, CROSS_CHECK)
  try {
    return await open(true)
  } catch (error) {
    if (error instanceof InputError) return open(false)
    throw error
  }
}

async function addEstimate(first: Solved, options: EstimateOptions): Promise<Summary> {
  const { mesh, threads, ranks = ALONE, solve } = options
  const folder = join(first.folder, SECOND_SOLVE_FOLDER)
  const plan = await planSecondSolve(firstSolveOf(first, mesh), threads, ranks)
  const run = await openSecondSolve(plan, folder, options)
  const { status } = await solve(run, plan.loaded.case.method.degree)
  if (status !== 'complete') return first.summary
  return onRoot(ranks, () => writeEstimate(first, folder, plan))
}

function writeEstimate(first: Solved, folder: string, plan: SecondSolve): Summary {
  const estimatedError = compare(first, solvedIn(folder), plan)
  const warnings = [...first.summary.warnings, ...doubtsAbout(estimatedError, first.case, plan.opened)]
  const summary = { ...first.summary, warnings, estimatedError }
  writeJson(join(first.folder, 'summary.json'), summary)
  removeFolder(folder)
  return summary
}

/** Refuses a case whose results hold nothing to compare. */
export function requireEstimable({ probes, farField, ports, output }: GivenCase): void {
  if (probes.length || farField || ports || output.peakPressure || output.mapFrequencies.length) return
  throw new InputError(
    'an error is estimated for probes, a far field, ports or maps, and this case has none; add a probe',
    {
      key: ['probes'],
    },
  )
}

/** Solves a complete run's case again, and adds `estimatedError` to its summary unless that solve is stopped. */
export async function estimateError(options: EstimateOptions): Promise<Summary> {
  const lock = claimOnRoot(options.ranks ?? ALONE, () => claimFolder(options.out))
  try {
    const first = solvedIn(options.out)
    if (first.summary.status !== 'complete' || first.summary.fingerprint !== options.fingerprint)
      throw new InputError('another run has replaced these results meanwhile', { file: options.out })
    return await addEstimate(first, options).catch((error) => {
      if (!(error instanceof InputError || error instanceof RunError)) throw error
      const message = `the results are complete, but their error could not be estimated: ${error.message}`
      throw new RunError(message, { cause: error })
    })
  } finally {
    lock.release()
  }
}
