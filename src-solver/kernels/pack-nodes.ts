import type { Discretisation } from '../scheme/discretise'
import { VARIABLES, type Forcing } from '../scheme/forcing'
import { nodeStretches } from '../scheme/stretch'
import type { Arena, Reals } from './arena'
import type { Blocks } from './blocks'
import { STAGE } from './layout'
import { task, type Packing } from './pack-elements'
import { VECTOR } from './simd'
import { STRETCH_VALUES } from './update'

const UPDATES = ['update', 'layer0', 'layer1', 'layer2', 'layer3'] as const

/** The nodes in memory: sorted by the block that updates them, and within it by the kernel that does. */
export interface NodeStore {
  /** [node] the address of its record. */
  addresses: Uint32Array
  /** The address of every stretch's record, in the order of the nodes. */
  stretchAddresses: number[]
  /** The index of a node's pair in `inverseMasses`. */
  slot(node: number): number
  inverseMasses: Reals
  /** [block][update kernel][2] */
  energies: Float64Array
  /** [block] */
  updateTasks: number[][]
}

export function packNodes(discretisation: Discretisation, arena: Arena, { blocks, owner }: Blocks): NodeStore {
  const { nodeCount } = discretisation
  const { nodeBytes, bytes } = arena.simd
  const { firstNode, counts, axes } = nodeStretches(discretisation)
  const groupOf = (node: number): number =>
    UPDATES.length * owner[node] + (node < firstNode ? 0 : 1 + counts[node - firstNode])
  const sizes = new Int32Array(UPDATES.length * blocks.length)
  for (let node = 0; node < nodeCount; node++) sizes[groupOf(node)]++

  const records = arena.allocate(nodeCount * nodeBytes)
  const inverseMasses = arena.reals(2 * nodeCount)
  const energyAddress = arena.allocate(sizes.length * VECTOR)
  const updateTasks: number[][] = blocks.map(() => [])
  const nextRecord = new Float64Array(sizes.length)
  const nextStretch = new Float64Array(sizes.length)
  let slot = 0
  sizes.forEach((size, group) => {
    if (!size) return
    const kind = group % UPDATES.length
    nextRecord[group] = records + slot * nodeBytes
    nextStretch[group] = arena.allocate(size * Math.max(0, kind - 1) * STRETCH_VALUES * bytes)
    const masses = inverseMasses.byteOffset + 2 * slot * bytes
    updateTasks[Math.floor(group / UPDATES.length)].push(
      ...task(UPDATES[kind], size, nextRecord[group], masses, nextStretch[group], energyAddress + group * VECTOR),
    )
    slot += size
  })

  const all = arena.realsAt(0, arena.used / bytes)
  const addresses = new Uint32Array(nodeCount)
  const stretchAddresses: number[] = []
  for (let node = 0; node < nodeCount; node++) {
    const group = groupOf(node)
    addresses[node] = nextRecord[group]
    nextRecord[group] += nodeBytes
    for (let k = 0; node >= firstNode && k < counts[node - firstNode]; k++) {
      const from = 12 * (node - firstNode) + 4 * k
      all.set(axes.subarray(from, from + 4), (nextStretch[group] + nodeBytes) / bytes)
      stretchAddresses.push(nextStretch[group])
      nextStretch[group] += STRETCH_VALUES * bytes
    }
  }
  return {
    addresses,
    stretchAddresses,
    slot: (node) => 2 * ((addresses[node] - records) / nodeBytes),
    inverseMasses,
    energies: new Float64Array(arena.memory.buffer, energyAddress, 2 * sizes.length),
    updateTasks,
  }
}

/** The energy in the user's cells, and in all cells, as the last stage summed it. */
export function sumEnergies({ energies }: NodeStore): { inside: number; all: number } {
  let [inside, all] = [0, 0]
  for (let group = 0; 2 * group < energies.length; group++) {
    const energy = energies[2 * group] + energies[2 * group + 1]
    all += energy
    if (group % UPDATES.length === 0) inside += energy
  }
  return { inside, all }
}

export function packMasses({ discretisation, volumes, scale }: Packing, store: NodeStore): void {
  const { nodeOf, pointsPerCell, cellFluid } = discretisation
  // Nodes are numbered as the cells first meet them.
  for (let point = 0, node = 0; point < nodeOf.length; point++) {
    if (nodeOf[point] !== node) continue
    const { density, soundSpeed } = cellFluid[Math.floor(point / pointsPerCell)]
    const slot = store.slot(node)
    store.inverseMasses[slot] = (density * soundSpeed * soundSpeed) / (scale * volumes[node])
    store.inverseMasses[slot + 1] = 1 / (density * scale * volumes[node])
    node++
  }
}

/** A signal at one delay. Before each step we evaluate every channel once per stage. */
export interface Channel {
  signal: Forcing['signal']
  delay: number
  /** Σ rate² / mass over its entries. */
  weight: number
}

/** Gives each forcing entry to the block that updates its node. */
export function packForcings(
  packing: Packing,
  store: NodeStore,
  { blocks, owner }: Blocks,
  forcings: Forcing[],
): { channels: Channel[]; tasks: number[][] } {
  const { arena, addresses, scale } = packing
  const channels: Channel[] = []
  const entries = blocks.map(() => ({ words: [] as number[], rates: [] as number[] }))
  for (const { signal, nodes, delays, rates } of forcings) {
    const channelOf = new Map<number, number>()
    nodes.forEach((node, k) => {
      const own = rates.slice(VARIABLES * k, VARIABLES * (k + 1))
      if (own.every((rate) => rate === 0)) return
      const channel = channelOf.get(delays[k]) ?? channels.push({ signal, delay: delays[k], weight: 0 }) - 1
      channelOf.set(delays[k], channel)
      own.forEach((rate, v) => {
        channels[channel].weight += rate * rate * scale * store.inverseMasses[store.slot(node) + Math.min(v, 1)]
      })
      entries[owner[node]].words.push(addresses[node], STAGE.end + channel * arena.simd.bytes)
      entries[owner[node]].rates.push(...own.map((rate) => scale * rate))
    })
  }
  const tasks = entries.map(({ words, rates }) => {
    if (!words.length) return []
    const data = arena.reals(rates.length)
    data.set(rates)
    return task('forcing', words.length / 2, arena.putWords(words), data.byteOffset)
  })
  return { channels, tasks }
}
