import type { Method } from '../../case/schema'
import { VERIFICATIONS, verify } from '../../verify'
import { aligned, answer, note } from './terminal'

interface VerifyOptions {
  degree?: number
  coupling?: Method['coupling']
  threads?: number
  list?: boolean
  json?: boolean
}

export async function verifyCommand(
  name: string | undefined,
  { list, json, ...options }: VerifyOptions,
): Promise<void> {
  if (list) {
    const cases = VERIFICATIONS.map((entry) => ({ name: entry.name, title: entry.title }))
    return answer(json, cases, () => aligned(cases.map(Object.values)))
  }
  const rows = await verify(name, options, (row) => note(`${row.name}, degree ${row.degree}, ${row.coupling}: done`))
  answer(json, rows, () =>
    aligned([
      ['name', 'degree', 'coupling', 'max error', 'log10'],
      ...rows.map((row) => [
        row.name,
        row.degree,
        row.coupling,
        row.maxError.toExponential(2),
        Math.log10(row.maxError).toFixed(2),
      ]),
    ]),
  )
}
