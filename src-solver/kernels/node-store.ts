import { bisector } from 'd3-array'
import type { Fluid } from '../case/schema'
import type { Discretisation } from '../scheme/discretise'
import { sameFluid } from '../scheme/problem'
import { nodeStretches, type Stretches } from '../scheme/stretch'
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
  /** How many of its nodes have their address. */
  placed: number
  /** Addresses of its header, its first node and its first stretch. */
  header: number
  first: number
  stretches: number
}

const stretchCount = ({ kind }: Group): number => Math.max(0, kind - 1)
const byAddress = bisector((group: Group) => group.first)

/** Gives the groups in the order that they are met, and replaces each node's block in `owner` by its group. */
function findGroups(discretisation: Discretisation, { firstNode, counts }: Stretches, owner: Int32Array): Group[] {
  const { mesh, nodeOf, pointsPerCell, cellFluid } = discretisation
  const groups: Group[] = []
  const inBlock: number[][] = []
  const groupFor = (block: number, kind: number, fluid: Fluid): number => {
    const known = (inBlock[block] ??= [])
    for (const index of known) if (groups[index].kind === kind && sameFluid(groups[index].fluid, fluid)) return index
    known.push(groups.length)
    return groups.push({ block, kind, fluid, size: 0, placed: 0, header: 0, first: 0, stretches: 0 }) - 1
  }
  // Nodes are numbered as the cells first meet them.
  let node = 0
  const sortNewNodes = (cell: number): void => {
    for (let point = cell * pointsPerCell, end = point + pointsPerCell, index = -1; point < end; point++) {
      if (nodeOf[point] !== node) continue
      const kind = node < firstNode ? 0 : 1 + counts[node - firstNode]
      if (index < 0 || groups[index].block !== owner[node] || groups[index].kind !== kind)
        index = groupFor(owner[node], kind, cellFluid[cell])
      groups[index].size++
      owner[node++] = index
    }
  }
  for (let cell = 0; cell < mesh.cellCount; cell++) sortNewNodes(cell)
  return groups
}

/** The nodes in memory, sorted by the block that updates them. */
export class NodeStore {
  /** [node] the address of its record. */
  readonly addresses: Uint32Array
  /** The address of every stretch's record, in the order of the nodes. */
  readonly stretchAddresses: Uint32Array
  /** The arena as doubles. Until `invertVolumes`, each node's record is where its Σ w J is summed. */
  readonly doubles: Float64Array
  private readonly groups: Group[]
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
    const { nodeCount } = discretisation
    const { nodeBytes, bytes } = arena.simd
    const stretches = nodeStretches(discretisation)
    const found = findGroups(discretisation, stretches, owner)
    this.groups = [...found].sort((a, b) => a.block - b.block)
    this.nodeBytes = nodeBytes
    this.records = arena.allocate(nodeCount * nodeBytes)
    this.inverseVolumes = arena.reals(nodeCount)
    let first = this.records
    for (const group of this.groups) {
      const { density, soundSpeed } = group.fluid
      group.header = arena.allocate(GROUP.end)
      arena
        .realsAt(group.header + GROUP.material, 4)
        .set([density * soundSpeed ** 2, 1 / density, 1 / density, 1 / density])
      group.stretches = arena.allocate(group.size * stretchCount(group) * STRETCH_VALUES * bytes)
      group.first = first
      first += group.size * nodeBytes
    }

    this.doubles = new Float64Array(arena.memory.buffer, 0, arena.used / 8)
    this.addresses = new Uint32Array(owner.buffer)
    this.stretchAddresses = new Uint32Array(found.reduce((sum, group) => sum + group.size * stretchCount(group), 0))
    // The volumes are summed into the records, and a fresh page that is read before it is written faults twice.
    this.clearNodes()
    this.place(found, stretches, arena.realsAt(0, arena.used / bytes))
  }

  /** Replaces each node's group by its address, and stores the axes of its stretches. */
  private place(groups: Group[], { firstNode, axes }: Stretches, reals: Reals): void {
    const { addresses, stretchAddresses, nodeBytes } = this
    const bytes = reals.BYTES_PER_ELEMENT
    for (let node = 0, stretch = 0; node < addresses.length; node++) {
      const group = groups[addresses[node]]
      const rank = group.placed++
      addresses[node] = group.first + rank * nodeBytes
      for (let k = 0, count = stretchCount(group); k < count; k++) {
        const address = group.stretches + (rank * count + k) * STRETCH_VALUES * bytes
        const [from, to] = [12 * (node - firstNode) + 4 * k, (address + nodeBytes) / bytes]
        for (let v = 0; v < 4; v++) reals[to + v] = axes[from + v]
        stretchAddresses[stretch++] = address
      }
    }
  }

  private clearNodes(): void {
    this.doubles.fill(0, this.records / 8, (this.records + this.addresses.length * this.nodeBytes) / 8)
  }

  /** Zeroes the state and the registers, of the nodes and of their stretches. */
  clear(): void {
    const { doubles, stretchAddresses } = this
    this.clearNodes()
    for (let k = 0, count = this.nodeBytes >> 3; k < stretchAddresses.length; k++) {
      for (let at = stretchAddresses[k] >>> 3, end = at + count; at < end; at++) doubles[at] = 0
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
