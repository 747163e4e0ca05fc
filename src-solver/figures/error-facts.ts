import { traceLabel } from './labels'
import { formatNumber, formatQuantity } from './quantities'

/** The figures of a run's estimated error. */
interface Errors {
  farField?: number
  farFieldByFrequency?: { frequency: number; error: number }[]
  ports?: { reflection: number; transmissionLoss?: number }
  probes: Record<string, number>
  maps?: Record<string, number>
}

export const percent = (share: number): string => (share < 1e-5 ? 'under 0.001%' : `${formatNumber(100 * share, 2)}%`)

export const worstError = ({ farField = 0, ports, probes, maps = {} }: Errors): number =>
  Math.max(
    farField,
    ports?.reflection ?? 0,
    10 ** ((ports?.transmissionLoss ?? 0) / 20) - 1,
    ...Object.values(probes),
    ...Object.values(maps),
  )

export function errorFacts({
  farField,
  farFieldByFrequency = [],
  ports,
  probes,
  maps = {},
}: Errors): [string, string | undefined][] {
  const [worst, next] = [...farFieldByFrequency].sort((a, b) => b.error - a.error)
  const named = (kind: string, errors: Record<string, number>): [string, string][] =>
    Object.entries(errors).map(([name, error]) => [`${kind} ${traceLabel(name)}`, percent(error)])
  return [
    ['Far field', farField === undefined ? undefined : percent(farField)],
    ['At its worst frequency', next && `${percent(worst.error)} at ${formatQuantity(worst.frequency, 'Hz')}`],
    ['Reflection', ports && percent(ports.reflection)],
    [
      'Transmission loss',
      ports?.transmissionLoss === undefined ? undefined : `${formatNumber(ports.transmissionLoss, 2)} dB`,
    ],
    ...named('At', probes),
    ...named('Map', maps),
  ]
}
