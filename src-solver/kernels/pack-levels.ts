import { group as groupBy, sum } from 'd3-array'
import type { Reals } from './arena'
import { COPY_KERNEL, historyBytes, interpolateKernel, recordKernel, rewindKernel } from './ghosts'
import type { Grouping } from './groups'
import type { Kernel, Task } from './layout'
import type { Packing } from './packing'
import type { LevelPhase } from './plan'
import type { RecordLayout } from './records'
import { VECTOR } from './simd'
import { touchedNodes } from './touched'

/** What joins a level to the one before. */
export interface Seam {
  /** [stage][slot] for the substep under way. */
  weights: Reals
  histories: Reals
}

interface Ghost {
  layout: RecordLayout
  node: number
  history: number
  /** The group that steps it, and the last of the finer level's that touches it. */
  owner: number
  reader: number
}

/** The nodes that a level's groups touch and a coarser one updates, each with the last of those groups. */
function ghostNodes(
  { discretisation }: Packing,
  { groups, owner, borrowed }: Grouping,
  level: number,
): Map<number, number> {
  const readers = new Map<number, number>()
  groups.forEach((group, index) => {
    const isAtSeam = group.shared || group.waits.some((other) => groups[other].level < level)
    if (group.level !== level || !isAtSeam) return
    for (const nodes of touchedNodes(discretisation, group)) {
      for (let k = 0; k < nodes.length; k++) {
        if (owner[nodes[k]] === borrowed) continue
        const coarser = level - groups[owner[nodes[k]]].level
        if (coarser > 1) throw new Error(`level ${level} touches level ${level - coarser}`)
        if (coarser === 1) readers.set(nodes[k], index)
      }
    }
  })
  return readers
}

function packSeam(
  packing: Packing,
  grouping: Grouping,
  level: number,
  stages: number,
  tasks: Record<LevelPhase, Task[]>[],
): Seam {
  const { arena, store } = packing
  const ghosts = Array.from(ghostNodes(packing, grouping, level), ([node, reader]): Ghost => {
    const { layout } = store.rangeOf(node).kind
    return { layout, node: store.addresses[node], history: 0, owner: grouping.owner[node], reader }
  })
  const weights = arena.reals(stages ** 2)
  const histories = arena.reals(sum(ghosts, ({ layout }) => historyBytes(layout, stages)) / arena.simd.bytes)
  let next = histories.byteOffset
  for (const ghost of ghosts) {
    ghost.history = next
    next += historyBytes(ghost.layout, stages)
  }
  const add = (phase: LevelPhase, role: 'owner' | 'reader', kernelOf: (layout: RecordLayout) => Kernel): void => {
    for (const alike of groupBy(ghosts, (ghost) => `${ghost[role]} ${ghost.layout.width}`).values()) {
      const nodes = arena.putWords(alike.flatMap(({ node, history }) => [node, history]))
      const task = { kernel: kernelOf(alike[0].layout), count: alike.length, nodes, data: weights.byteOffset }
      tasks[alike[0][role]][phase].push(task)
    }
  }
  add('record', 'owner', recordKernel)
  add('rewind', 'reader', (layout) => rewindKernel(layout, stages))
  add('interpolate', 'reader', (layout) => interpolateKernel(layout, stages))
  return { weights, histories }
}

/** The tasks that join the levels, by group, and the seam of each level after the first. `updates` are by group. */
export function packLevels(
  packing: Packing,
  grouping: Grouping,
  updates: Task[][],
  stages: number,
): { tasks: Record<LevelPhase, Task[]>[]; seams: (Seam | undefined)[]; bytes: number } {
  const start = packing.arena.used
  const { groups } = grouping
  const tasks = groups.map(({ level }, group): Record<LevelPhase, Task[]> => {
    const spans = level ? updates[group].flatMap(({ advances = [] }) => advances).filter(({ bytes }) => bytes) : []
    const save = spans.map(({ address, bytes }) => ({
      kernel: COPY_KERNEL,
      count: bytes / VECTOR,
      nodes: address,
      data: packing.arena.allocate(bytes),
    }))
    const restore = save.map((task) => ({ ...task, nodes: task.data, data: task.nodes }))
    return { save, restore, record: [], rewind: [], interpolate: [] }
  })
  const seams = Array.from({ length: grouping.levelCount }, (_, level) =>
    level ? packSeam(packing, grouping, level, stages, tasks) : undefined,
  )
  return { tasks, seams, bytes: packing.arena.used - start }
}
