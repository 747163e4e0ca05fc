import { range } from 'd3-array'
import type { Halo, Link } from './halo'
import { kernel, type Kernel, type Task } from './layout'
import type { Packing } from './packing'
import type { Job } from './passes'
import type { RecordLayout } from './records'
import { load, store, VECTOR, ZERO } from './simd'
import { loadInt, type Expression } from './wat'

/** Owners send the values of their nodes, and borrowers send back the sums of their rates there. */
export type Cargo = 'values' | 'sums'

/** Room for one message. A level's stage needs only its beginning, up to the last loan that is at least as fine. */
export interface Box {
  other: number
  bytesFor(level: number): Uint8Array
}

/** One end of all messages of one cargo, with the jobs that write or read them. */
export interface Boxes {
  boxes: Box[]
  jobsFor(level: number): Job[]
}

export type Mail = Record<Cargo, { outgoing: Boxes; incoming: Boxes }>

/** Enough for a thread's turn. */
const NODES_PER_JOB = 4096

/** The statements that move one vector, at an offset in a record's values and in its place in the box. */
type Move = (layout: RecordLayout, node: Expression, box: Expression, at: number) => string[]

const MOVES = {
  sendValues: (_, node, box, at) => [store(box, at, load(node, at))],
  takeValues: (_, node, box, at) => [store(node, at, load(box, at))],
  sendSums: ({ registerOffset }, node, box, at) => [
    store(box, at, load(node, registerOffset + at)),
    store(node, registerOffset + at, ZERO),
  ],
  takeSums: ({ registerOffset, simd }, node, box, at) => [
    store(node, registerOffset + at, simd.add(load(node, registerOffset + at), load(box, at))),
  ],
} satisfies Record<string, Move>

function moveKernel(move: keyof typeof MOVES, layout: RecordLayout): Kernel {
  return kernel(`${move}${layout.width}`, (code, { count, nodes, data }) => {
    code.repeat(count, () => {
      const node = code.integer(loadInt(nodes))
      for (const part of range(layout.parts))
        for (const statement of MOVES[move](layout, node, data, part * VECTOR)) code.emit(statement)
      code.advance(nodes, 4)
      code.advance(data, layout.registerOffset)
    })
  })
}

/** Some nodes of a loan: the address of their list, and where they begin and end in a message. */
interface Batch {
  layout: RecordLayout
  finest: number
  count: number
  list: number
  start: number
  end: number
}

function batchesOf({ arena, store }: Packing, { loans }: Link): Batch[] {
  let end = 0
  return loans.flatMap(({ nodes, finest }) => {
    const { layout } = store.rangeOf(nodes[0]).kind
    return range(0, nodes.length, NODES_PER_JOB).map((from) => {
      const addresses = Array.from(nodes.subarray(from, from + NODES_PER_JOB), (node) => store.addresses[node])
      const start = end
      end += addresses.length * layout.registerOffset
      return { layout, finest, count: addresses.length, list: arena.putWords(addresses), start, end }
    })
  })
}

function packBoxes({ arena }: Packing, links: Link[], batches: Batch[][], move: keyof typeof MOVES): Boxes {
  const addresses = batches.map((own) => arena.allocate(own[own.length - 1].end))
  const active = (link: number, level: number): Batch[] => batches[link].filter(({ finest }) => finest >= level)
  const boxes = links.map(({ other }, link) => ({
    other,
    bytesFor: (level: number) =>
      new Uint8Array(arena.memory.buffer, addresses[link], active(link, level).at(-1)?.end ?? 0),
  }))
  function jobsFor(level: number): Job[] {
    const jobs: Job[] = []
    let before: number[] = []
    links.forEach((_, link) => {
      const first = jobs.length
      for (const { layout, count, list, start } of active(link, level)) {
        const task: Task = { kernel: moveKernel(move, layout), count, nodes: list, data: addresses[link] + start }
        // Several borrowers may add to one node, and must do so in a fixed order.
        jobs.push({ tasks: [task], waits: move === 'takeSums' ? before : [] })
      }
      if (jobs.length > first) before = range(first, jobs.length)
    })
    return jobs
  }
  return { boxes, jobsFor }
}

export function packHalo(packing: Packing, { borrowed, lent }: Halo): Mail {
  const [ofBorrowed, ofLent] = [borrowed, lent].map((links) => links.map((link) => batchesOf(packing, link)))
  return {
    values: {
      outgoing: packBoxes(packing, lent, ofLent, 'sendValues'),
      incoming: packBoxes(packing, borrowed, ofBorrowed, 'takeValues'),
    },
    sums: {
      outgoing: packBoxes(packing, borrowed, ofBorrowed, 'sendSums'),
      incoming: packBoxes(packing, lent, ofLent, 'takeSums'),
    },
  }
}
