import { VARIABLES, type Forcing } from '../scheme/forcing'
import { STAGE, task } from './layout'
import type { Packing } from './pack-elements'

/** A signal at one delay. Before each step we evaluate every channel once per stage. */
export interface Channel {
  signal: Forcing['signal']
  delay: number
  /** Σ rate² / mass over its entries. */
  weight: number
}

/** Gives each forcing entry to the block that updates its node. */
export function packForcings(
  { arena, store }: Packing,
  blockCount: number,
  forcings: Forcing[],
): { channels: Channel[]; tasks: number[][] } {
  const channels: Channel[] = []
  const entries = Array.from({ length: blockCount }, () => ({ words: [] as number[], rates: [] as number[] }))
  for (const { signal, nodes, delays, rates } of forcings) {
    const channelOf = new Map<number, number>()
    nodes.forEach((node, k) => {
      const own = rates.slice(VARIABLES * k, VARIABLES * (k + 1))
      if (own.every((rate) => rate === 0)) return
      const channel = channelOf.get(delays[k]) ?? channels.push({ signal, delay: delays[k], weight: 0 }) - 1
      channelOf.set(delays[k], channel)
      const [p, ux, uy, uz] = own
      channels[channel].weight += (p * p) / store.mass(node, 0) + (ux * ux + uy * uy + uz * uz) / store.mass(node, 1)
      const entry = entries[store.groupOf(node).block]
      entry.words.push(store.addresses[node], STAGE.end + channel * arena.simd.bytes)
      entry.rates.push(...own)
    })
  }
  const tasks = entries.map(({ words, rates }) => {
    if (!words.length) return []
    const data = arena.reals(rates.length)
    data.set(rates.map((rate) => store.scale * rate))
    return task('forcing', words.length / 2, arena.putWords(words), data.byteOffset)
  })
  return { channels, tasks }
}
