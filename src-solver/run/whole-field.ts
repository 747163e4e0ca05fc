import type { Solver } from '../kernels/solver'
import { isCutCell } from '../mesh/cut/cut-cells'
import { readShape, type Field } from '../mesh/field'
import { RealList } from '../mesh/lists'
import type { ShapeName } from '../mesh/tiles/shapes'
import { bytesOf, doublesOf } from '../ranks'

/** For a cell, and as many of its rank's next ones as make a batch. */
interface Request {
  shape: ShapeName
  quantity: string
  cell: number
}

/** In doubles. The root keeps one for each rank and quantity. */
const BATCH = 2 ** 15

/** [cell, count, values] in a row. Whole cells and cut ones are asked for apart. */
function batchFor(solver: Solver, field: Field, { shape, quantity, cell: first }: Request): Float64Array {
  const { mesh, quantities } = field
  const isCut = isCutCell(mesh, first)
  const nodal = new Float64Array(solver.discretisation.pointsPerCell * quantities[quantity])
  const batch = new RealList()
  for (let cell = first; cell < mesh.cellCount && batch.length < BATCH; cell++) {
    if (!solver.subdomainOf(cell) || isCutCell(mesh, cell) !== isCut) continue
    if (!isCut) field.read(quantity, cell, nodal)
    const values = isCut ? readShape(field, shape, quantity, cell) : nodal
    batch.push(cell)
    batch.push(values.length)
    values.forEach((value) => batch.push(value))
  }
  return batch.view()
}

function serve(solver: Solver, field: Field): void {
  const { ranks } = solver
  for (let parcel = ranks.receive(0); parcel.length; parcel = ranks.receive(0))
    ranks.send(0, bytesOf(batchFor(solver, field, JSON.parse(new TextDecoder().decode(parcel)))))
}

function fetching(solver: Solver, shape: ShapeName, readOwn?: Field['read']): Field['read'] {
  const { ranks, rankOf, subdomainOf } = solver.decomposition
  const batches = new Map<string, Map<number, Float64Array>>()
  function fetch(rank: number, request: Request): Map<number, Float64Array> {
    ranks.send(rank, new TextEncoder().encode(JSON.stringify(request)))
    const entries = doublesOf(ranks.receive(rank))
    const cells = new Map<number, Float64Array>()
    for (let at = 0; at < entries.length; at += 2 + entries[at + 1])
      cells.set(entries[at], entries.subarray(at + 2, at + 2 + entries[at + 1]))
    return cells
  }
  return (quantity, cell, values) => {
    const rank = rankOf[subdomainOf[cell]]
    if (rank === 0) return readOwn?.(quantity, cell, values)
    const key = `${rank} ${quantity}`
    if (!batches.get(key)?.has(cell)) batches.set(key, fetch(rank, { shape, quantity, cell }))
    values.set(batches.get(key)?.get(cell) as Float64Array)
  }
}

/** Each rank gives a field that it can read in its own cells. The root alone goes on, with one that it can read in all. */
export function withWholeField(solver: Solver, field: Field, use: (whole: Field) => void): void {
  const { ranks } = solver
  if (ranks.count === 1) return use(field)
  if (ranks.rank > 0) return serve(solver, field)
  use({ ...field, read: fetching(solver, 'tiles', field.read), readSkin: fetching(solver, 'skin', field.readSkin) })
  for (let rank = 1; rank < ranks.count; rank++) ranks.send(rank, new Uint8Array(0))
}
