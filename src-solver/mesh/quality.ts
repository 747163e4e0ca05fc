import { interpolationMatrix } from '../spectral/lagrange'
import { equispaced, lobatto } from '../spectral/lobatto'
import { outerProduct, resampler, tensorMap } from '../spectral/tensor'
import { jacobianSampler } from './jacobian'
import { allocateCoordinates } from './limits'
import type { Mesh } from './mesh'

/** A smaller ratio of Jacobians is a zero that rounding has blurred. */
const DEGENERATE = 1e-9

export interface Survey {
  /** [cell] ∫ det J: negative for a reversed cell. */
  measures: Float64Array
  /** [cell] min det J / max |det J|, once the cell is turned so that its measure is positive. */
  quality: Float64Array
}

/** How far values on a tensor grid may sag between its points: Σ over the axes of f″ h² / 8, doubled for safety. */
function sag(values: Float64Array, nodes: Float64Array): number {
  const size = nodes.length
  let total = 0
  for (let stride = 1; stride < values.length; stride *= size) {
    let most = 0
    for (let i = 1; i < size - 1; i++) {
      const left = nodes[i] - nodes[i - 1]
      const right = nodes[i + 1] - nodes[i]
      const scale = Math.max(left, right) ** 2 / (2 * (left + right))
      for (let start = i * stride; start < values.length; start += stride * size) {
        for (let at = start; at < start + stride; at++) {
          const bend = (values[at + stride] - values[at]) / right + (values[at - stride] - values[at]) / left
          if (bend * scale > most) most = bend * scale
        }
      }
    }
    total += most
  }
  return total
}

function indexOfLeast(values: Float64Array): number {
  let best = 0
  for (let i = 1; i < values.length; i++) if (values[i] < values[best]) best = i
  return best
}

/** Finds the minimum of a polynomial given on a tensor grid: on a finer grid, then on ever smaller ones round it. */
function minimiser(nodes: Float64Array, dimension: number): (values: Float64Array) => number {
  const fineNodes = lobatto(2 * nodes.length).nodes
  const toFine = resampler(nodes, fineNodes, dimension)
  const fine = new Float64Array(fineNodes.length ** dimension)
  const steps = equispaced(4)
  const local = new Float64Array(steps.length ** dimension)
  return (values) => {
    toFine(values, fine)
    let samples = fine
    let grids = new Array<Float64Array>(dimension).fill(fineNodes)
    for (let reach = 1 / nodes.length; reach > 0.02 / nodes.length; reach /= 3) {
      const best = indexOfLeast(samples)
      grids = grids.map((grid, axis) => {
        const centre = grid[Math.floor(best / grid.length ** axis) % grid.length]
        return steps.map((step) => Math.max(-1, Math.min(1, centre + step * reach)))
      })
      const matrices = grids.map((grid) => interpolationMatrix(nodes, grid))
      tensorMap(matrices, nodes.length)(values, local)
      samples = local
    }
    return samples[indexOfLeast(samples)]
  }
}

/** Measure and quality in one pass. det J has degree dimension × order − 1, so its samples here determine it. */
export function surveyCells(mesh: Mesh): Survey {
  const { dimension, order, cellCount } = mesh
  const { nodes, weights } = lobatto(dimension * order - 1)
  const quadrature = outerProduct(new Array<Float64Array>(dimension).fill(weights))
  const sample = jacobianSampler(mesh, nodes)
  const minimum = minimiser(nodes, dimension)
  const measures = new Float64Array(cellCount)
  const quality = new Float64Array(cellCount)
  const values = new Float64Array(quadrature.length)
  for (let cell = 0; cell < cellCount; cell++) {
    sample(cell, values)
    let measure = 0
    for (let i = 0; i < values.length; i++) measure += quadrature[i] * values[i]
    let least = Infinity
    let most = -Infinity
    for (let i = 0; i < values.length; i++) {
      if (measure < 0) values[i] = -values[i]
      if (values[i] < least) least = values[i]
      if (values[i] > most) most = values[i]
    }
    if (least > 0 && least < 0.7 * most && least < sag(values, nodes)) least = Math.min(least, minimum(values))
    const ratio = least / Math.max(most, -least)
    measures[cell] = measure
    quality[cell] = Math.abs(ratio) > DEGENERATE ? ratio : 0
  }
  return { measures, quality }
}

/** Qualities that are known already, by `coordinates`, which must not change afterwards. */
const known = new WeakMap<Float64Array, Float64Array>()

export function rememberQuality(mesh: Mesh, quality: Float64Array): void {
  known.set(mesh.coordinates, quality)
}

/** The same mesh in another unit of length. */
export function scaleMesh(mesh: Mesh, factor: number): Mesh {
  if (factor === 1) return mesh
  const scaled = { ...mesh, coordinates: allocateCoordinates(mesh.coordinates.length) }
  mesh.coordinates.forEach((x, at) => (scaled.coordinates[at] = x * factor))
  const quality = known.get(mesh.coordinates)
  if (quality) rememberQuality(scaled, quality)
  return scaled
}

/** [cell] min det J / max |det J|: 1 for a parallelepiped, 0 or less for a tangled cell. Free for a mesh just read. */
export function cellQuality(mesh: Mesh): Float64Array {
  const remembered = known.get(mesh.coordinates)
  if (remembered) return remembered.slice()
  const { measures, quality } = surveyCells(mesh)
  return quality.map((ratio, cell) => (measures[cell] < 0 ? -1 : ratio))
}

/** [cell] area or volume, exact for the polynomial geometry. */
export function cellMeasures(mesh: Mesh): Float64Array {
  return surveyCells(mesh).measures.map(Math.abs)
}
