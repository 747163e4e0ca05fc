import { bisector } from 'd3-array'
import type { Material } from '../equations/equation'
import { isPotential } from '../equations/potential'
import type { Discretisation } from '../scheme/discretise'
import { nodeStretches, STRETCH_VALUES, type Stretches } from '../scheme/stretch'
import type { Arena, Reals } from './arena'
import type { Grouping } from './groups'
import type { Task } from './layout'
import { NodeRanges, type NodeRange } from './node-ranges'
import { Tiles } from './potential/tiles'
import { paddedWidth, RecordLayout, recordWidth, type RecordList } from './records'
import { memoryBytes, stretchBytes, updateKernel, type UpdateKind } from './update'
import { writeHeader, writeNodeHeader, type Scales } from './update-header'

/** A range of nodes in memory, with the addresses of its header, first node, first inverse volume and first memory. */
interface StoredRange extends NodeRange {
  kind: UpdateKind
  header: number
  first: number
  volumes: number
  memory: number
}

const rangeAfter = bisector(({ first }: StoredRange) => first).right

/** Where a record of memory lies in its range's, given its node's place there and its own among that node's. */
function memoryOffset(kind: UpdateKind, rank: number, index: number): number {
  const relaxations = Math.min(index, kind.relaxations)
  return rank * memoryBytes(kind) + relaxations * kind.layout.bytes + (index - relaxations) * stretchBytes(kind.layout)
}

/** The nodes and the memory variables in the arena. Nodes are sorted by the group that updates them. */
export class NodeStore {
  /** [node] the address of its record. */
  readonly addresses: Uint32Array
  readonly tiles: Tiles
  /** By face, or by −1 − patch. */
  readonly wallRecords = new Map<number, RecordList & { addresses: Uint32Array }>()
  private readonly wallHeaders: number[] = []
  private readonly ranges: StoredRange[]
  /** The start and end of all nodes' records. */
  private readonly extent: [number, number]
  /** Σ w J as the cells are packed, and then its inverse. A record has a place for every four of its values. */
  private readonly volumes: Reals
  /** Turns a record's offset in the extent into its place among those. */
  private readonly volumeShift: number
  /** The group of the ranges that are borrowed, and so have neither memory nor update. */
  private readonly borrowed: number
  private latest?: StoredRange

  constructor(
    private readonly discretisation: Discretisation,
    private readonly arena: Arena,
    grouping: Grouping,
    readonly scales: Scales,
  ) {
    const stretches = nodeStretches(discretisation)
    this.borrowed = grouping.borrowed
    const found = new NodeRanges(discretisation, stretches, grouping)
    const stored = found.list.map((range) => this.addRange(range))
    this.ranges = [...stored].sort((a, b) => a.group - b.group)

    const recordBytes = stored.reduce((bytes, { size, kind }) => bytes + size * kind.layout.bytes, 0)
    let first = arena.allocate(recordBytes)
    const start = first
    this.volumeShift = Math.log2(new RecordLayout(arena.simd, paddedWidth(1)).bytes)
    // A fresh page that is read before it is written faults twice.
    this.volumes = arena.reals(recordBytes >>> this.volumeShift).fill(0)
    for (const range of this.ranges) {
      const volumes = this.volumes.byteOffset + ((first - start) >>> this.volumeShift) * arena.simd.bytes
      Object.assign(range, { first, volumes, memory: arena.allocate(range.size * memoryBytes(range.kind)) })
      first += range.size * range.kind.layout.bytes
    }
    this.extent = [start, first]
    this.addresses = new Uint32Array(discretisation.nodeCount)
    this.tiles = new Tiles(discretisation, arena, this.addresses)
    this.place(found, stored, stretches)
    this.clear()
  }

  private addRange(range: NodeRange): StoredRange {
    const { material, group, stretches = 0 } = range
    const layout = new RecordLayout(this.arena.simd, recordWidth(material.equation))
    const header = writeNodeHeader(this.arena, layout, material, this.scales)
    const relaxations = group === this.borrowed ? 0 : material.relaxations.length
    const { isSponge } = this.discretisation.pml ?? {}
    const kind = { layout, relaxations, stretches, unmeasured: isPotential(material), isSponge }
    return { ...range, kind, header, first: 0, volumes: 0, memory: 0 }
  }

  /** Gives each node its address, and stores the axes of the stretches. */
  private place(found: NodeRanges, stored: StoredRange[], { firstNode, counts, axes }: Stretches): void {
    const { addresses } = this
    const { bytes } = this.arena.simd
    const reals = this.arena.realsAt(0, this.arena.used / bytes)
    const placed = new Int32Array(stored.length)
    let [axis, passed] = [0, firstNode]
    found.eachNode((node, range) => {
      const { first, kind, memory } = stored[range]
      const { layout } = kind
      const rank = placed[range]++
      addresses[node] = first + rank * layout.bytes
      while (passed < node) axis += STRETCH_VALUES * counts[passed++ - firstNode]
      for (let k = 0; k < kind.stretches; k++) {
        const at = (memory + memoryOffset(kind, rank, kind.relaxations + k) + layout.bytes) / bytes
        for (let v = 0; v < STRETCH_VALUES; v++) reals[at + v] = axes[axis + k * STRETCH_VALUES + v]
      }
    })
  }

  /** Makes a record at each point of the faces, and gives their update. The area stands in for volume and mass. */
  addWallMemory(variables: number, faces: number[], areasOf: (face: number) => Float64Array): Task {
    const areas = faces.flatMap((face) => [...areasOf(face)])
    const { arena, scales } = this
    const layout = new RecordLayout(arena.simd, paddedWidth(variables))
    const header = writeHeader(arena, layout, [], [new Array<number>(variables).fill(scales.leastFlow)])
    this.wallHeaders.push(header)
    const first = arena.allocate(areas.length * layout.bytes)
    const inverseAreas = arena.reals(areas.length * layout.volumePlaces)
    areas.forEach((area, k) => (inverseAreas[k * layout.volumePlaces] = 1 / (scales.mass * area)))
    const addresses = Uint32Array.from(areas, (_, k) => first + k * layout.bytes)
    let next = 0
    for (const face of faces) {
      const own = addresses.subarray(next, (next += areasOf(face).length))
      this.wallRecords.set(face, { width: layout.width, addresses: own })
    }
    const kernel = updateKernel({ layout, relaxations: 0, stretches: 0 })
    const advances = [{ address: first, bytes: areas.length * layout.bytes }]
    return { kernel, count: areas.length, nodes: first, data: inverseAreas.byteOffset, header, advances }
  }

  wallAddresses(face: number): Uint32Array {
    return this.wallRecords.get(face)?.addresses as Uint32Array
  }

  /** Those of the nodes that are at home in a cell, but for its tiles. */
  nodeRecords(cell: number): RecordList {
    const { homeNodes, materials } = this.discretisation
    const all = this.addresses.subarray(...homeNodes(cell))
    const addresses = isPotential(materials[cell]) ? all.filter((address) => address < this.extent[1]) : all
    return { width: recordWidth(materials[cell].equation), addresses }
  }

  /** Those of their memory. */
  memoryRecords(cell: number): RecordList {
    const { homeNodes, materials, pml } = this.discretisation
    const { equation, relaxations } = materials[cell]
    const [start, end] = relaxations.length || (pml && cell >= pml.firstCell) ? homeNodes(cell) : [0, 0]
    const addresses: number[] = []
    for (let node = start; node < end; node++) {
      if (this.isTiled(node)) continue
      const { first, kind, memory } = this.rangeOf(node)
      const rank = (this.addresses[node] - first) / kind.layout.bytes
      for (let k = 0; k < kind.relaxations + kind.stretches; k++) addresses.push(memory + memoryOffset(kind, rank, k))
    }
    return { width: recordWidth(equation), addresses }
  }

  /** Whether a node is stepped here. */
  isOwn(node: number): boolean {
    return this.addresses[node] > 0 && (this.isTiled(node) || this.rangeOf(node).group !== this.borrowed)
  }

  /** Whether a node lies in a tile, and so has no record or range. */
  isTiled(node: number): boolean {
    return this.addresses[node] >= this.extent[1]
  }

  private volumePlace(node: number): number {
    return (this.addresses[node] - this.extent[0]) >>> this.volumeShift
  }

  /** Adds a cell's w J to a node's volume, as the cell is packed. */
  addVolume(node: number, volume: number): void {
    this.volumes[this.volumePlace(node)] += this.scales.mass * volume
  }

  /** Call it once all cells are packed. */
  writeInverseVolumes(): void {
    const { volumes } = this
    for (let place = 0; place < volumes.length; place++) volumes[place] = 1 / volumes[place]
  }

  /** Σ w J, rounded as the kernels hold it. */
  volume(node: number): number {
    if (this.isTiled(node)) return this.tiles.volume(node)
    return 1 / (this.scales.mass * this.volumes[this.volumePlace(node)])
  }

  /** Zeroes all values and registers, and the energy. */
  clear(): void {
    const { buffer } = this.arena.memory
    const doubles = new Float64Array(buffer, 0, this.arena.used / 8)
    doubles.fill(0, this.extent[0] / 8, this.extent[1] / 8)
    for (const { first, bytes } of this.tiles.blocks) doubles.fill(0, first / 8, (first + bytes) / 8)
    for (const { header } of [...this.ranges, ...this.tiles.blocks]) doubles.fill(0, header / 8, header / 8 + 2)
    const clearRecord = (address: number, bytes: number): void => {
      for (let at = address >>> 3, end = at + (bytes >> 3); at < end; at++) doubles[at] = 0
    }
    for (const { kind, size, memory } of this.ranges) {
      for (let k = 0; k < kind.relaxations + kind.stretches; k++)
        for (let rank = 0; rank < size; rank++) clearRecord(memory + memoryOffset(kind, rank, k), kind.layout.bytes)
    }
    for (const { width, addresses } of this.wallRecords.values())
      for (const address of addresses) clearRecord(address, 2 * width * this.arena.simd.bytes)
  }

  rangeOf(node: number): StoredRange {
    const { ranges, latest } = this
    const address = this.addresses[node]
    // Callers mostly go through a cell's nodes in order.
    if (latest && address >= latest.first && address < latest.first + latest.size * latest.kind.layout.bytes)
      return latest
    return (this.latest = ranges[rangeAfter(ranges, address) - 1])
  }

  materialOf(node: number): Material {
    return (this.isTiled(node) ? this.tiles.brickOf(node) : this.rangeOf(node)).material
  }

  /** [group] */
  updateTasks(groupCount: number): Task[][] {
    const tasks = Array.from({ length: groupCount }, (): Task[] => [])
    for (const { group, kind, size, first, volumes, memory, header } of this.ranges) {
      if (group === this.borrowed) continue
      const advances = [
        { address: first, bytes: size * kind.layout.bytes },
        { address: memory, bytes: size * memoryBytes(kind) },
      ]
      const kernel = updateKernel(kind)
      tasks[group].push({ kernel, count: size, nodes: first, data: volumes, extra: memory, header, advances })
    }
    return tasks
  }

  /** ½ ∫ Uᵀ M U and the energy in memory, as the last stage summed them: in the user's cells, and with the PML. */
  energy(): { inside: number; all: number } {
    let [inside, all] = [0, 0]
    const doubles = new Float64Array(this.arena.memory.buffer, 0, Math.floor(this.arena.used / 8))
    const others = [...this.wallHeaders, ...this.tiles.blocks.map(({ header }) => header)]
    for (const { header, stretches } of [
      ...this.ranges,
      ...others.map((header) => ({ header, stretches: undefined })),
    ]) {
      const energy = (doubles[header / 8] + doubles[header / 8 + 1]) / (2 * this.scales.mass)
      all += energy
      if (stretches === undefined) inside += energy
    }
    return { inside, all }
  }
}
