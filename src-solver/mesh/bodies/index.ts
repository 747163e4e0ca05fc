import type { BodySpec } from '../../case/schema'
import { InputError } from '../../errors'
import type { Mesh } from '../mesh'
import { joinBlocks, limitSize } from './blocks'
import { exteriorBlocks } from './exterior'
import { interiorBlocks } from './interior'
import { bodyCutoff, upToPlane } from './plane'
import { cornerTangents, divideAxis } from './surface'

export interface BodySizing {
  degree: number
  /** Whether to place cells on demand. */
  onDemand?: boolean
  /** The longest cell edge that the signal allows in a region. */
  cellSize(region: string): number
  /** The longest in the medium's frame round the body, if that is less. */
  nearBody?: number
  /** Points that the mesh must contain. */
  enclose: number[][]
}

const MAX_ASPECT_RATIO = 50
/** The widest arc that one cell may span. Below degree 4 it shrinks with the degree. */
const WIDEST_ARC = Math.PI / 4

/** The regions from the outside in, each with the semi-axes of its outer surface. The last is `body`, even if void. */
export function bodyLayers(spec: BodySpec): { region: string; semiAxes: number[] }[] {
  let semiAxes = 'radius' in spec ? new Array<number>(spec.shape === 'disc' ? 2 : 3).fill(spec.radius) : spec.semiAxes
  const least = Math.min(...semiAxes)
  return [...(spec.shells ?? []), undefined].map((thickness, i) => {
    const layer = { region: thickness ? `shell${i + 1}` : 'body', semiAxes }
    const key = i ? ['mesh', 'shells', i - 1] : ['mesh', 'semiAxes']
    if (Math.min(...semiAxes) <= 1e-9 * least) {
      throw new InputError(`the shells leave nothing inside: together they must be thinner than ${least} m`, { key })
    }
    if (Math.max(...semiAxes) > MAX_ASPECT_RATIO * Math.min(...semiAxes)) {
      const surface = i ? 'the surface inside this shell' : 'the body'
      throw new InputError(`${surface} is more slender than ${MAX_ASPECT_RATIO}:1. Mesh it in Gmsh.`, { key })
    }
    semiAxes = semiAxes.map((length) => length - (thickness ?? 0))
    return layer
  })
}

/** A disc, ellipse, sphere or ellipsoid in a box of `medium`. `spec.refine` is left to the caller. */
export function bodyMesh(spec: BodySpec, sizing: BodySizing): Mesh {
  const hollow = spec.interior === 'void'
  const sizeIn = (region: string): number =>
    hollow && region === 'body' ? Infinity : (spec.cellSize ?? sizing.cellSize(region))
  const layers = bodyLayers(spec).map((layer) => ({ ...layer, cellSize: sizeIn(layer.region) }))
  const { semiAxes } = layers[0]
  const cellSize = sizeIn('medium')
  const outlines = layers.map((layer, i) => ({
    semiAxes: layer.semiAxes,
    cellSize: Math.min(layer.cellSize, i ? layers[i - 1].cellSize : cellSize),
  }))
  const order = Math.max(2, sizing.degree)
  for (const outline of outlines) {
    const cells = outline.semiAxes.reduce((product, length) => product * Math.max(1, length / outline.cellSize), 1)
    limitSize(cells, semiAxes.length, sizing.onDemand ? 1 : order)
  }

  const cutoff = spec.plane && bodyCutoff(spec.plane, semiAxes)
  const halved = cutoff?.reach === 0 ? cutoff.axis : undefined
  const refinement = Math.max(1, 4 / sizing.degree)
  const corner = cornerTangents(semiAxes)
  const lattice = {
    corner,
    divisions: corner.map((_, axis) => divideAxis(axis, corner, outlines, WIDEST_ARC / refinement, axis === halved)),
    leastLayers: Math.ceil(refinement),
  }
  const hole = hollow && layers.length === 1 ? 'body' : undefined
  const nearBody = spec.cellSize ? undefined : sizing.nearBody
  const surroundings = { semiAxes, cellSize, nearBody, margin: spec.margin, enclose: sizing.enclose, hole }
  const medium = exteriorBlocks(lattice, { ...surroundings, cutoff: halved === undefined ? cutoff : undefined })
  const mesh = joinBlocks([...medium, ...interiorBlocks(lattice, layers, hollow)], order, sizing.onDemand)
  return cutoff ? upToPlane(mesh, cutoff) : mesh
}
