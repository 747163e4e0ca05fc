import type { Ranks } from '../ranks'
import type { Problem } from '../scheme/problem'
import { toPlaces, type PieceVisitor, type SpreadArray } from '../spread'
import type { RecordList } from './records'
import type { Subdomain } from './subdomain'

/** By face, or by −1 − patch, the place of each wall with memory among all those. */
function wallPlaces({ walls, patchWalls = new Map() }: Problem): Map<number, number> {
  const faces = [...walls].flatMap(([face, { memory }]) => (memory ? face : []))
  const patches = [...patchWalls].flatMap(([patch, { memory }]) => (memory ? -1 - patch : []))
  return new Map([...patches, ...faces].sort((a, b) => a - b).map((id, place) => [id, place]))
}

/** Visits a subdomain's records, in lists that lie in a row in a state. Those are numbered in the state's order. */
function eachList(
  { discretisation, store }: Subdomain,
  walls: Map<number, number>,
  visit: (item: number, records: RecordList) => void,
): void {
  const { ownCells, mesh } = discretisation
  const { cellCount } = mesh
  for (const cell of ownCells) visit(cell, store.nodeRecords(cell))
  for (const cell of ownCells) visit(cellCount + cell, store.memoryRecords(cell))
  for (const [id, records] of store.wallRecords) visit(2 * cellCount + (walls.get(id) as number), records)
  if (!store.tiles.blocks.length) return
  for (const cell of ownCells) visit(2 * cellCount + walls.size + cell, store.tiles.recordsOf(cell))
}

function read({ values }: Subdomain, { width, addresses, stride = 1 }: RecordList, target: Float64Array): void {
  const shift = Math.log2(values.BYTES_PER_ELEMENT)
  for (let k = 0, to = 0; k < addresses.length; k++)
    for (let v = 0, at = addresses[k] >>> shift; v < width; v++, at += stride) target[to++] = values[at]
}

function write({ values }: Subdomain, { width, addresses, stride = 1 }: RecordList, source: Float64Array): void {
  const shift = Math.log2(values.BYTES_PER_ELEMENT)
  for (let k = 0, from = 0; k < addresses.length; k++)
    for (let v = 0, at = addresses[k] >>> shift; v < width; v++, at += stride) values[at] = source[from++]
}

/**
 * Each node's variables, padded to its equation's `recordWidth`, followed by the memory variables of the nodes and then
 * of the walls. The inner nodes of cells with a potential come last. It depends on neither layout nor subdomains.
 * Restoring it shows each piece with its present values.
 */
export function stateOf(problem: Problem, subdomains: Subdomain[], ranks: Ranks): SpreadArray {
  const walls = wallPlaces(problem)
  const places = new Float64Array(3 * problem.mesh.cellCount + walls.size + 1)
  let longest = 0
  for (const subdomain of subdomains) {
    eachList(subdomain, walls, (item, { width, addresses }) => {
      places[item] = width * addresses.length
      longest = Math.max(longest, places[item])
    })
  }
  ranks.sum(places)
  toPlaces(places)

  function each(visit: PieceVisitor, isChanged: boolean): void {
    const room = new Float64Array(longest)
    for (const subdomain of subdomains) {
      eachList(subdomain, walls, (item, records) => {
        if (!records.addresses.length) return
        const piece = room.subarray(0, places[item + 1] - places[item])
        read(subdomain, records, piece)
        visit(places[item], piece)
        if (isChanged) write(subdomain, records, piece)
      })
    }
  }
  return { length: places[places.length - 1], save: (put) => each(put, false), restore: (fill) => each(fill, true) }
}
