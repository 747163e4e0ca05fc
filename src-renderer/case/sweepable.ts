import type { Case, GivenCase } from '../../src-solver/case/schema'
import { sweptAxis } from '../../src-solver/figures/sweep-table'
import { formatNumber } from '../format'

export interface Sweepable {
  /** As the command line writes it. */
  key: string
  label: string
  unit?: string
  /** Values to start from. */
  values: string
}

/** Notes, outputs, names and choices that bring other keys with them. */
const FIXED = [
  /^(\$schema|version|title|description|output|farField|probes|sweep)\b/,
  /^mesh\.(selections|domain|unit|weld|regrid)|^ports\.(frequencies|inlet|outlet)/,
  /\.(file|shape|fluid|name|part|interior|unit|quantity|timeFactor|signal\.type)$|\.rows\[/,
]
const MOST = 400

function leaves(value: unknown, key: string): [string, unknown][] {
  if (typeof value !== 'object' || value === null) return [[key, value]]
  const keyOf = (part: string): string => {
    if (Array.isArray(value)) return `${key}[${part}]`
    return /[.[\]"]/.test(part) ? `${key}[${JSON.stringify(part)}]` : key ? `${key}.${part}` : part
  }
  return Object.entries(value).flatMap(([part, inner]) => leaves(inner, keyOf(part)))
}

function firstValues(key: string, value: unknown): string {
  if (key === 'method.degree' && value === 'auto') return '4, 5, 6'
  if (key === 'method.tolerance') return '0.03, 0.01, 0.003'
  if (typeof value !== 'number') return String(value)
  const values = /degree|refine|cells|column$/.test(key)
    ? [value, value + 1, value + 2]
    : [0.8 * value, value, 1.2 * value]
  return [...new Set(values.map((entry) => formatNumber(entry)))].join(', ')
}

/** An automatic method has a tolerance, whether or not the case gives it. */
function withTolerance(draft: GivenCase): GivenCase {
  return draft.method.degree === 'auto' ? { ...draft, method: { tolerance: 0.01, ...draft.method } } : draft
}

/** What a sweep of this case can vary: the incidence angle, and its values. */
export function sweepables(draft: Case): Sweepable[] {
  const angle = { key: 'angle', label: 'Incidence angle', unit: '°', values: '0:90:15' }
  const values = leaves(withTolerance(draft), '')
    .filter(([key]) => !FIXED.some((pattern) => pattern.test(key)))
    .slice(0, MOST)
    .map(([key, value]) => ({
      key,
      label: sweptAxis(key).name,
      unit: sweptAxis(key).unit,
      values: firstValues(key, value),
    }))
  return draft.incident ? [angle, ...values] : values
}
