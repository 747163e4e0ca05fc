import { bisector } from 'd3-array'
import type { Fluid } from '../case/schema'
import type { Discretisation } from '../scheme/discretise'
import { sameFluid } from '../scheme/problem'
import { nodeStretches } from '../scheme/stretch'
import type { Arena, Reals } from './arena'
import { task } from './layout'
import { GROUP, STRETCH_VALUES } from './update'

const UPDATES = ['update', 'layer0', 'layer1', 'layer2', 'layer3'] as const

/** Consecutive nodes that one call of an update kernel takes. */
interface Group {
  block: number
  /** An index into UPDATES. */
  kind: number
  fluid: Fluid
  size: number
  /** Addresses of its header, its first node and its first stretch. */
  header: number
  first: number
  stretches: number
}

const byAddress = bisector((group: Group) => group.first)

/** The nodes in memory, sorted by the block that updates them. */
export class NodeStore {
  /** [node] the address of its record. */
  readonly addresses: Uint32Array
  /** The address of every stretch's record, in the order of the nodes. */
  readonly stretchAddresses: number[] = []
  /** The arena as doubles. Until `invertVolumes`, each node's record is where its Σ w J is summed. */
  readonly doubles: Float64Array
  private readonly groups: Group[] = []
  private readonly records: number
  private readonly nodeBytes: number
  private readonly inverseVolumes: Reals

  /** `owner` gives each node's block, and is used up. `scale` is the factor on all mass-weighted quantities. */
  constructor(
    discretisation: Discretisation,
    arena: Arena,
    owner: Int32Array,
    readonly scale: number,
  ) {
    const { nodeCount, nodeOf, pointsPerCell, cellFluid } = discretisation
    const { nodeBytes, bytes } = arena.simd
    const { firstNode, counts, axes } = nodeStretches(discretisation)
    const stretchesAt = (node: number): number => (node < firstNode ? 0 : counts[node - firstNode])

    // Nodes are numbered as the cells first meet them. Each one's block gives way to its group, and that to its address.
    const found: Group[] = []
    const inBlock: number[][] = []
    for (let point = 0, node = 0; point < nodeOf.length; point++) {
      if (nodeOf[point] !== node) continue
      const block = owner[node]
      const kind = node < firstNode ? 0 : 1 + stretchesAt(node)
      const fluid = cellFluid[Math.floor(point / pointsPerCell)]
      const known = (inBlock[block] ??= [])
      let k = 0
      while (k < known.length && !(found[known[k]].kind === kind && sameFluid(found[known[k]].fluid, fluid))) k++
      known[k] ??= found.push({ block, kind, fluid, size: 0, header: 0, first: 0, stretches: 0 }) - 1
      found[known[k]].size++
      owner[node++] = known[k]
    }

    this.nodeBytes = nodeBytes
    this.records = arena.allocate(nodeCount * nodeBytes)
    this.inverseVolumes = arena.reals(nodeCount)
    let first = this.records
    for (const group of inBlock.flat().map((index) => found[index])) {
      const { density, soundSpeed } = group.fluid
      group.header = arena.allocate(GROUP.end)
      arena
        .realsAt(group.header + GROUP.material, 4)
        .set([density * soundSpeed ** 2, 1 / density, 1 / density, 1 / density])
      group.stretches = arena.allocate(group.size * Math.max(0, group.kind - 1) * STRETCH_VALUES * bytes)
      group.first = first
      first += group.size * nodeBytes
      this.groups.push(group)
    }

    const reals = arena.realsAt(0, arena.used / bytes)
    const placed = new Int32Array(found.length)
    this.doubles = new Float64Array(arena.memory.buffer, 0, arena.used / 8)
    this.addresses = new Uint32Array(owner.buffer)
    for (let node = 0; node < nodeCount; node++) {
      const group = found[owner[node]]
      const rank = placed[owner[node]]++
      this.addresses[node] = group.first + rank * nodeBytes
      for (let k = 0, count = stretchesAt(node); k < count; k++) {
        const address = group.stretches + (rank * count + k) * STRETCH_VALUES * bytes
        for (let v = 0; v < 4; v++) reals[(address + nodeBytes) / bytes + v] = axes[12 * (node - firstNode) + 4 * k + v]
        this.stretchAddresses.push(address)
      }
    }
  }

  invertVolumes(): void {
    const { inverseVolumes, doubles, records, nodeBytes, scale } = this
    for (let slot = 0, at = records / 8; slot < inverseVolumes.length; slot++, at += nodeBytes / 8) {
      inverseVolumes[slot] = 1 / (scale * doubles[at])
      doubles[at] = 0
    }
  }

  /** Σ w J over the cells at a node. */
  volume(node: number): number {
    return 1 / (this.scale * this.inverseVolumes[(this.addresses[node] - this.records) / this.nodeBytes])
  }

  groupOf(node: number): Pick<Group, 'block' | 'fluid'> {
    return this.groups[byAddress.right(this.groups, this.addresses[node]) - 1]
  }

  /** The weight of a node's variable in the energy: its volume over κ for p, and times ρ for u. */
  mass(node: number, variable: number): number {
    const { density, soundSpeed } = this.groupOf(node).fluid
    return this.volume(node) * (variable ? density : 1 / (density * soundSpeed ** 2))
  }

  /** [block] */
  updateTasks(blockCount: number): number[][] {
    const tasks = Array.from({ length: blockCount }, (): number[] => [])
    const { byteOffset, BYTES_PER_ELEMENT } = this.inverseVolumes
    for (const { block, kind, size, first, stretches, header } of this.groups) {
      const volumes = byteOffset + (BYTES_PER_ELEMENT * (first - this.records)) / this.nodeBytes
      tasks[block].push(...task(UPDATES[kind], size, first, volumes, stretches, header))
    }
    return tasks
  }

  /** ½ ∫ p²/κ + ρ|u|² as the last stage summed it: in the user's cells, and with the layer. */
  energy(): { inside: number; all: number } {
    let [inside, all] = [0, 0]
    for (const { header, kind } of this.groups) {
      const at = (header + GROUP.energy) / 8
      const energy = (this.doubles[at] + this.doubles[at + 1]) / (2 * this.scale)
      all += energy
      if (kind === 0) inside += energy
    }
    return { inside, all }
  }
}
