import { InputError } from '../errors'
import type { Discretisation } from '../scheme/discretise'
import { starMatrix } from '../scheme/flux'
import { CELL_SHAPES, cellShapes, type CellGeometry } from '../scheme/geometry'
import { FaceType } from '../scheme/problem'
import type { Arena, Reals } from './arena'
import { surfaceMatrix } from './face'
import { task, type KernelSpec } from './layout'
import type { NodeStore } from './node-store'

export interface Packing {
  discretisation: Discretisation
  spec: KernelSpec
  arena: Arena
  store: NodeStore
  /** [cell] a rough measure of the fastest rate in the cell, in 1/s. */
  stiffness: Float64Array
}

/** Calls `pack` for every lane of every batch. Spare lanes repeat the last item, and must keep zero coefficients. */
function eachLane(
  items: ArrayLike<number>,
  lanes: number,
  pack: (item: number, batch: number, lane: number, spare: boolean) => void,
): void {
  for (let k = 0; k < items.length || k % lanes; k++) {
    pack(items[Math.min(k, items.length - 1)], Math.floor(k / lanes), k % lanes, k >= items.length)
  }
}

function refuseFold({ mesh, degree }: Discretisation, cell: number, position: Float64Array): never {
  const place = Array.from(position, (x) => x.toPrecision(4)).join(', ')
  const cure = degree < mesh.order ? `Use degree ${mesh.order} or more, or remesh there.` : 'Remesh there.'
  throw new InputError(`element ${mesh.cellTags[cell]} folds over at degree ${degree}, near (${place}). ${cure}`, {
    key: ['mesh'],
  })
}

/** Adds a cell's share to its nodes' volumes, and rates its stiffness where its Jacobian is least. */
function measureCell(packing: Packing, cell: number, geometry: CellGeometry): void {
  const { metrics, jacobian } = geometry
  const { mesh, nodeOf, pointsPerCell, weights, faceType, cellFluid, degree } = packing.discretisation
  const { dimension } = mesh
  const { doubles, addresses } = packing.store
  let least = 0
  for (let point = 0; point < pointsPerCell; point++) {
    doubles[addresses[nodeOf[cell * pointsPerCell + point]] >>> 3] += weights[point] * jacobian[point]
    if (!(jacobian[point] >= jacobian[least])) least = point
  }
  if (!(jacobian[least] > 0))
    refuseFold(packing.discretisation, cell, geometry.coordinates.subarray(least * dimension, (least + 1) * dimension))
  for (let i = 0; i < dimension; i++) {
    const face = 2 * (cell * dimension + i)
    const upwind = faceType[face] !== FaceType.continuous || faceType[face + 1] !== FaceType.continuous
    const at = (least * dimension + i) * dimension
    const slope = Math.hypot(metrics[at], metrics[at + 1], dimension === 3 ? metrics[at + 2] : 0) / jacobian[least]
    packing.stiffness[cell] += (cellFluid[cell].soundSpeed * slope * degree * (degree + 1)) / (upwind ? 4 : 8)
  }
}

/** Writes the addresses of some nodes into every `stride`th word from `at` on. */
function putAddresses(
  { addresses }: NodeStore,
  nodes: Int32Array,
  words: Uint32Array,
  at: number,
  stride: number,
): void {
  for (let k = 0; k < nodes.length; k++, at += stride) words[at] = addresses[nodes[k]]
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

export function packCells(packing: Packing, cells: Int32Array): number[] {
  const { discretisation, arena, store } = packing
  const { mesh, nodeOf, pointsPerCell, weights } = discretisation
  const { lanes } = arena.simd
  const entries = mesh.dimension ** 2
  const shapes = cellShapes(mesh)
  const shape = CELL_SHAPES[Math.max(...cells.map((cell) => CELL_SHAPES.indexOf(shapes[cell])))]
  const factors = shape === 'curved' ? weights.map((weight) => store.scale * weight) : Float64Array.of(store.scale)
  const batches = Math.ceil(cells.length / lanes)
  const batchEntries = factors.length * entries
  const words = arena.words(batches * pointsPerCell * lanes)
  const data = arena.reals(batches * batchEntries * lanes)
  eachLane(cells, lanes, (cell, batch, lane, spare) => {
    const nodes = nodeOf.subarray(cell * pointsPerCell, (cell + 1) * pointsPerCell)
    putAddresses(store, nodes, words, batch * pointsPerCell * lanes + lane, lanes)
    if (spare) return
    const geometry = discretisation.geometry(cell)
    measureCell(packing, cell, geometry)
    putMetrics(geometry.metrics, entries, factors, data, batch * batchEntries * lanes + lane, lanes)
  })
  return task(shape, batches, words.byteOffset, data.byteOffset)
}

export function packFaces(packing: Packing, name: 'wall' | 'face', faces: number[]): number[] {
  if (!faces.length) return []
  const { discretisation, spec, arena, store } = packing
  const { dimension } = spec
  const { lanes } = arena.simd
  const sides = name === 'wall' ? 1 : 2
  const points = (spec.degree + 1) ** (dimension - 1)
  const matrixEntries = (2 * sides) ** 2
  const batchEntries = matrixEntries + points * (dimension + 1)
  const batches = Math.ceil(faces.length / lanes)
  const nodes = arena.words(batches * points * sides * lanes)
  const data = arena.reals(batches * batchEntries * lanes)
  eachLane(faces, lanes, (face, batch, lane, spare) => {
    for (let side = 0; side < sides; side++) {
      const onSide = side ? discretisation.outerNodes(face) : discretisation.innerNodes(face)
      putAddresses(store, onSide, nodes, (batch * points * sides + side) * lanes + lane, sides * lanes)
    }
    if (spare) return
    let entry = batch * batchEntries
    for (const value of surfaceMatrix(starMatrix(discretisation, face), spec.form)) data[entry++ * lanes + lane] = value
    const { normals, areas } = discretisation.facePoints(face)
    for (let k = 0; k < points; k++) {
      for (let n = 0; n < dimension; n++) data[entry++ * lanes + lane] = normals[k * dimension + n]
      data[entry++ * lanes + lane] = store.scale * areas[k]
    }
  })
  return task(name, batches, nodes.byteOffset, data.byteOffset)
}
