import { group } from 'd3-array'
import type { Case } from '../case/schema'
import { nearestFrequency, ownFrequency } from '../case/signals/centre'
import { labelOf, parseKey, unitOf } from './labels'
import type { Axis } from './plot'
import { formatSetting } from './settings'

/** As much of a sweep as its plots need. `table` is sweep.csv. */
export interface Swept {
  case: Case
  axes: { key: string; values: unknown[] }[]
  table: { columns: string[]; rows: (number | string)[][] }
}

/** What one complete run of a sweep found. */
export interface Finding {
  /** One for each axis: a number, or else the value as text. */
  values: (number | string)[]
  /** By frequency, in the first direction. */
  strengths: Map<number, number>
  /** The same at the frequency nearest to that of its own signal. */
  ownStrength: number
  /** By column of probes.csv. */
  peaks: Map<string, number>
}

export const sweptAxis = (key: string): Axis => ({
  name: labelOf(parseKey(key)),
  column: key,
  unit: unitOf(parseKey(key)),
})

export const formatSwept = (key: string, value: unknown): string => formatSetting({ key: parseKey(key), value })

/** Such as "Radius 10 mm, Incidence angle 30°". */
export const describeSwept = (axes: Swept['axes'], values: unknown[]): string =>
  axes.map(({ key }, axis) => `${sweptAxis(key).name} ${formatSwept(key, values[axis])}`).join(', ')

export const signalAxis = ({ axes }: Swept): number => axes.findIndex(({ key }) => key.endsWith('.signal.frequency'))

export function findingsOf(swept: Swept): Finding[] {
  const { columns, rows } = swept.table
  const { ports } = swept.case
  const member = columns.lastIndexOf('member')
  const frequency = columns.lastIndexOf('frequency')
  const strength = columns.lastIndexOf(ports ? 'transmission_loss' : 'target_strength')
  const [re, im] = [columns.lastIndexOf('reflection_re'), columns.lastIndexOf('reflection_im')]
  // A duct without an outlet has its absorption instead.
  const strengthIn = (row: (number | string)[]): number =>
    ports && strength < 0 ? 1 - Number(row[re]) ** 2 - Number(row[im]) ** 2 : Number(row[strength])
  return [...group(rows, (row) => row[member]).values()].map((own) => {
    const strengths = new Map<number, number>()
    for (const row of own) {
      const at = Number(row[frequency])
      if (at > 0 && !strengths.has(at)) strengths.set(at, strengthIn(row))
    }
    const values = own[0].slice(0, swept.axes.length)
    const wanted = Number(values[signalAxis(swept)]) || ownFrequency(swept.case)
    const peaks = columns.flatMap((name, k): [string, number][] =>
      name.endsWith(':peak') ? [[name.slice(0, -5), Number(own[0][k])]] : [],
    )
    const ownStrength = [...strengths.values()][nearestFrequency([...strengths.keys()], wanted)] ?? NaN
    return { values, strengths, ownStrength, peaks: new Map(peaks) }
  })
}

export const frequenciesIn = (findings: Finding[]): number[] =>
  [...new Set(findings.flatMap(({ strengths }) => [...strengths.keys()]))].sort((a, b) => a - b)

/** Findings that differ only along one axis, in its order. `name` gives the values of the other axes. */
export interface Row {
  name: string
  x: number[]
  findings: Finding[]
}

export function rowsAlong({ axes }: Swept, findings: Finding[], axis: number): { x: Axis; rows: Row[] } {
  const { key, values } = axes[axis]
  const numeric = values.every((value) => typeof value === 'number')
  const labels = numeric
    ? undefined
    : values.map((value) => (typeof value === 'string' ? value : JSON.stringify(value)))
  const place = (finding: Finding): number =>
    labels?.indexOf(String(finding.values[axis])) ?? Number(finding.values[axis])
  const others = <Entry>(all: Entry[]): Entry[] => all.filter((_, index) => index !== axis)
  const groups = group(findings, (finding) => describeSwept(others(axes), others(finding.values)))
  const rows = [...groups].map(([name, own]) => {
    own.sort((a, b) => place(a) - place(b))
    return { name, x: own.map(place), findings: own }
  })
  return { x: { ...sweptAxis(key), labels, whole: !numeric }, rows }
}
