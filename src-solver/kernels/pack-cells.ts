import { InputError } from '../errors'
import type { Discretisation } from '../scheme/discretise'
import { CELL_SHAPES, cellShapes, type CellGeometry, type CellShape } from '../scheme/geometry'
import type { Reals } from './arena'
import { rateAt } from './cell-rates'
import type { KernelSpec, Task } from './layout'
import { dealtInRuns, eachLane, putAddresses, type LaneSize, type Packing } from './packing'
import { volumeKernel } from './volume'

export function cellSize({ dimension, degree }: Pick<KernelSpec, 'dimension' | 'degree'>, shape: CellShape): LaneSize {
  const points = (degree + 1) ** dimension
  return { words: points, reals: (shape === 'curved' ? points : 1) * dimension ** 2 }
}

function refuseFold({ mesh, degree }: Discretisation, cell: number, position: Float64Array): never {
  const place = Array.from(position, (x) => x.toPrecision(4)).join(', ')
  const cure = degree < mesh.order ? `Use degree ${mesh.order} or more, or remesh there.` : 'Remesh there.'
  throw new InputError(`element ${mesh.cellTags[cell]} folds over at degree ${degree}, near (${place}). ${cure}`, {
    key: ['mesh'],
  })
}

/** Adds a cell's share to its nodes' volumes, and estimates its fastest rate where its Jacobian is least. */
function measureCell({ discretisation, store, cellRates }: Packing, cell: number, geometry: CellGeometry): void {
  const { jacobian } = geometry
  const { mesh, pointsPerCell, weights } = discretisation
  const nodes = discretisation.cellNodes(cell)
  const { dimension } = mesh
  let least = 0
  for (let point = 0; point < pointsPerCell; point++) {
    store.addVolume(nodes[point], weights[point] * jacobian[point])
    if (!(jacobian[point] >= jacobian[least])) least = point
  }
  if (!(jacobian[least] > 0))
    refuseFold(discretisation, cell, geometry.coordinates.subarray(least * dimension, (least + 1) * dimension))
  cellRates[cell] = rateAt(discretisation, cell, geometry, least)
}

/** Writes each point's metrics, times its factor, into one lane from `at` on. */
function putMetrics(
  metrics: Float64Array,
  entries: number,
  factors: Float64Array,
  data: Reals,
  at: number,
  lanes: number,
): void {
  for (let point = 0, from = 0; point < factors.length; point++) {
    const factor = factors[point]
    for (const end = from + entries; from < end; from++, at += lanes) data[at] = factor * metrics[from]
  }
}

/** The cells have one equation. They all take the kernel of the most general shape among them. */
export function packCells(packing: Packing, cells: Int32Array): Task {
  const { discretisation, spec, basis, arena, store } = packing
  const { mesh, weights, materials } = discretisation
  const { lanes } = arena.simd
  const shapes = cellShapes(mesh)
  const shape = CELL_SHAPES[Math.max(...cells.map((cell) => CELL_SHAPES.indexOf(shapes[cell])))]
  const scale = store.scales.mass
  const factors = shape === 'curved' ? weights.map((weight) => scale * weight) : Float64Array.of(scale)
  const count = Math.ceil(cells.length / lanes)
  const size = cellSize(spec, shape)
  const words = arena.words(count * size.words * lanes)
  const data = arena.reals(count * size.reals * lanes)
  eachLane(dealtInRuns(cells, lanes), lanes, (cell, batch, lane, spare) => {
    putAddresses(store.addresses, discretisation.cellNodes(cell), words, batch * size.words * lanes + lane, lanes)
    if (spare) return
    const geometry = discretisation.geometry(cell, packing.geometryStorage)
    measureCell(packing, cell, geometry)
    putMetrics(geometry.metrics, mesh.dimension ** 2, factors, data, batch * size.reals * lanes + lane, lanes)
  })
  const kernel = volumeKernel(spec, basis, materials[cells[0]].equation, shape)
  return { kernel, count, nodes: words.byteOffset, data: data.byteOffset }
}
