import { VERIFICATIONS, verify, type VerifyRow } from '../../verify'
import type { Settings } from '../../verify/types'
import { aligned, answer, duration, note } from './terminal'

const verdict = ({ passed }: VerifyRow): string => (passed === undefined ? 'no bound' : passed ? 'passed' : 'FAILED')

function describeRows(rows: VerifyRow[]): string {
  const cells = (row: VerifyRow): (string | number)[] => {
    const { name, degree, coupling, maxError, bound } = row
    const errors = [maxError.toExponential(2), Math.log10(maxError).toFixed(2), bound?.toExponential(2) ?? '']
    return [name, degree, coupling, ...errors, verdict(row)]
  }
  return aligned([['Name', 'Degree', 'Coupling', 'Max error', 'log10', 'Bound', 'Result'], ...rows.map(cells)])
}

export async function verifyCommand(
  name: string | undefined,
  { list, json, ...settings }: Partial<Settings> & { list?: boolean; json?: boolean },
): Promise<void> {
  if (list) return answer(json, VERIFICATIONS, () => aligned(VERIFICATIONS.map((entry) => [entry.name, entry.title])))
  const rows = await verify(name, settings, (row) =>
    note(`${row.name}, degree ${row.degree}, ${row.coupling}: ${verdict(row)}, ${duration(row.seconds)}`),
  )
  answer(json, rows, () => describeRows(rows))
  if (rows.some(({ passed }) => passed === false)) process.exitCode = 1
}
