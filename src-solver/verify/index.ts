import { MAX_DEGREE } from '../case/schema'
import { suggestName } from '../case/suggest'
import { InputError } from '../errors'
import { EXAMPLE_CASES } from './examples/cases'
import { SOLID_CASES } from './examples/solid-cases'
import { PAPER_CASES } from './paper/cases'
import type { RunnableVerification, Settings, Verification, VerifyRow } from './types'

export type { Verification, VerifyRow }

const CASES: RunnableVerification[] = [...PAPER_CASES, ...EXAMPLE_CASES, ...SOLID_CASES]

/** Plain data, which can be sent to the window. */
export const VERIFICATIONS: Verification[] = CASES.map((entry) => ({ ...entry, run: undefined }))

function choose(name: string | undefined): RunnableVerification[] {
  if (name === undefined) {
    return CASES.filter(({ quick }) => quick).map((entry) => ({
      ...entry,
      degrees: [entry.degrees[(entry.degrees.length - 1) >> 1]],
      couplings: [entry.couplings[0]],
    }))
  }
  const names = CASES.map((entry) => entry.name)
  if (!names.includes(name)) throw new InputError(`unknown verification "${name}"; ${suggestName(name, names)}`)
  return [CASES[names.indexOf(name)]]
}

/** Runs one case, or else the quick ones, and compares each run with its exact solution. */
export async function verify(
  name: string | undefined,
  { degree, coupling, threads }: Partial<Settings> = {},
  onRow?: (row: VerifyRow) => void,
): Promise<VerifyRow[]> {
  if (degree !== undefined && !(Number.isInteger(degree) && degree >= 1 && degree <= MAX_DEGREE)) {
    throw new InputError(`the degree must be a whole number from 1 to ${MAX_DEGREE}, not ${degree}`)
  }
  const rows: VerifyRow[] = []
  for (const entry of choose(name)) {
    const plan = (coupling ? [coupling] : entry.couplings).flatMap((coupling) =>
      (degree ? [degree] : entry.degrees).map((degree) => ({ degree, coupling })),
    )
    for (const settings of plan) {
      const start = performance.now()
      const finding = await entry.run({ ...settings, threads, isOwnDegree: !degree })
      const { maxError, bound, floor = 0 } = finding
      const passed = bound === undefined ? undefined : maxError >= floor && maxError <= bound
      const row = { name: entry.name, ...settings, ...finding, passed, seconds: (performance.now() - start) / 1000 }
      rows.push(row)
      onRow?.(row)
    }
  }
  return rows
}
