import { shallowRef, watch, type ShallowRef } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import { formatNumber } from '../format'
import { errandHost } from '../links/host'
import type { FarField, Section } from './far-field'
import type { Curve } from './plot'

/** How finely the series is drawn between the computed frequencies. */
const FREQUENCY_STEPS = 160

interface Asked {
  draft: Case
  table: FarField
  section: Section
  overFrequency: boolean
}

async function exactCurve({ draft, table, section, overFrequency }: Asked): Promise<Curve | undefined> {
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
  const moduli = await errandHost.call('exactFarField', {
    draft,
    points: points.map(({ frequency, direction }) => ({ frequency, direction })),
  })
  if (!moduli) return undefined
  const levels = moduli.map((modulus) => 20 * Math.log10(modulus))
  const gaps = section.map(({ frequency, direction }, row) =>
    Math.abs(table.strength(frequency, direction) - levels[row]),
  )
  const order = points.map((_, row) => row).sort((a, b) => points[a].x - points[b].x)
  return {
    name: `Exact series (within ${formatNumber(Math.max(...gaps), 2)} dB)`,
    x: order.map((row) => points[row].x),
    y: order.map((row) => levels[row]),
    colour: 0,
    style: 'reference',
  }
}

/** The exact target strength along a section of the far field, for the bodies that have a series. */
export function useExactCurve(asked: () => Asked | undefined): ShallowRef<Curve | undefined> {
  const curve = shallowRef<Curve>()
  watch(
    asked,
    async (now, _before, onCleanup) => {
      let current = true
      onCleanup(() => (current = false))
      curve.value = undefined
      const found = now && (await exactCurve(now).catch(() => undefined))
      if (current) curve.value = found
    },
    { immediate: true },
  )
  return curve
}
