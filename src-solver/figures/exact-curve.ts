import type { Case } from '../case/schema'
import type { FarField, Section } from './far-field'
import type { Curve } from './plot'
import { formatNumber } from './quantities'

/** How finely the series is drawn between the computed frequencies. */
const FREQUENCY_STEPS = 160

export interface Asked {
  draft: Case
  table: FarField
  section: Section
  overFrequency: boolean
}

/** Gives |f| at each point, or nothing if the case has no series. */
export type Series = (points: { frequency: number; direction: number[] }[]) => Promise<number[] | undefined>

/** The exact target strength along a section of the far field, for the bodies that have a series. */
export async function exactCurve(
  { draft, table, section, overFrequency }: Asked,
  series: Series,
): Promise<Curve | undefined> {
  const dimension = draft.incident?.direction.length
  const points = section.map(({ x, frequency, direction }) => ({
    x,
    frequency: table.frequencies[frequency],
    direction: table.directions[direction].slice(0, dimension),
  }))
  if (points.length === 0) return undefined
  if (overFrequency) {
    const [{ direction }] = points
    const [low, high] = [0.95 * points[0].x, 1.05 * points[points.length - 1].x]
    for (let step = 0; step <= FREQUENCY_STEPS; step++) {
      const frequency = low + ((high - low) * step) / FREQUENCY_STEPS
      points.push({ x: frequency, frequency, direction })
    }
  }
  const moduli = await series(points.map(({ frequency, direction }) => ({ frequency, direction })))
  if (!moduli) return undefined
  const levels = moduli.map((modulus) => 20 * Math.log10(modulus))
  const gaps = section.map(({ frequency, direction }, row) =>
    Math.abs(table.strength(frequency, direction) - levels[row]),
  )
  const order = points.map((_, row) => row).sort((a, b) => points[a].x - points[b].x)
  return {
    name: `Exact series (within ${formatNumber(Math.max(...gaps), 2)} dB)`,
    column: 'exact',
    x: order.map((row) => points[row].x),
    y: order.map((row) => levels[row]),
    colour: 0,
    style: 'reference',
  }
}
