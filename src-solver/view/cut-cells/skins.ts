import { sum } from 'd3-array'
import { memoised } from '../../memoised'
import { areaVector, type CutCells, type Patch } from '../../mesh/cut/cut-cells'
import { isOnSurface } from '../../mesh/tiles/skin'
import { cutCellsIn, shapesOf } from '../../mesh/tiles/shapes'
import type { FaceLines } from '../buffers'
import type { Scene } from '../scene'
import { Blends } from './blends'

/** Facets that meet at more than about 35 degrees make a sharp edge. */
const SMOOTH_COSINE = 0.82
const FLAT_COSINE = 0.9999
/** In the scene, whose size is about 1. */
const NO_AREA = 1e-14
/** Up to so many triangles are each shaded flat, as they are solved. More share their corners. */
const MOST_FLAT = 150_000

/** Whether a patch is drawn: 1 as it faces, −1 turned over, 0 not at all. */
export type Facing = (patch: Patch, index: number) => number

interface Placed {
  /** [point][3] in the scene. */
  points: Float64Array
  simplices: Int32Array
  patches: Int32Array
  /** [simplex][3] in 3D. */
  normals: Float32Array
}

/** The true surfaces of a scene's cut cells. */
export class Skins {
  private readonly patches: Patch[]
  private readonly cells: number[]

  constructor(private readonly scene: Scene) {
    this.patches = (scene.mesh.cut as CutCells).patches
    this.cells = cutCellsIn(scene.mesh)
  }

  readonly placed = memoised((cell: number): Placed => {
    const { points: metres, simplices, patches } = shapesOf(this.scene.mesh).skin(cell)
    const points = this.scene.place(metres)
    const normals = this.scene.mesh.dimension === 3 ? normalsOf(points, simplices) : new Float32Array(0)
    return { points, simplices, patches, normals }
  })

  /** [end, end, simplex] of a cell's sharp edges, and of those where its patches end. */
  private readonly edges = memoised((cell: number): Record<'sharp' | 'rim', number[][]> => {
    const { points, simplices, patches, normals } = this.placed(cell)
    const open = new Map<number, number>()
    const edgeAt = (at: number): number[] => {
      const simplex = Math.floor(at / 3)
      return [simplices[at], simplices[3 * simplex + ((at + 1) % 3)], simplex]
    }
    const sharp: number[][] = []
    const ownerOf = (simplex: number): number => this.scene.boundaryOfFace[this.scene.faceOfPatch(patches[simplex])]
    for (let at = 0; at < simplices.length; at++) {
      const [a, b, simplex] = edgeAt(at)
      const twin = open.get(b * points.length + a)
      if (twin === undefined) {
        open.set(a * points.length + b, at)
        continue
      }
      open.delete(b * points.length + a)
      const other = Math.floor(twin / 3)
      if (cosineOf(normals, simplex, other) < SMOOTH_COSINE || ownerOf(simplex) !== ownerOf(other))
        sharp.push(edgeAt(at))
    }
    // A cell ends in planes of its grid. Other open edges are only where corners fail to match.
    const isInPlane = ([a, b]: number[]): boolean => [0, 1, 2].some((n) => points[3 * a + n] === points[3 * b + n])
    return { sharp, rim: [...open.values()].map(edgeAt).filter(isInPlane) }
  })

  /** The cells that hold a patch that is drawn, and [patch] how it faces. */
  private drawn(facing: Facing): [cells: number[], signs: number[]] {
    const signs = this.patches.map((patch, index) => (isOnSurface(patch) ? facing(patch, index) : 0))
    const owners = new Set(this.patches.flatMap(({ sides }, patch) => (signs[patch] ? sides[0].cell : [])))
    return [this.cells.filter((cell) => owners.has(cell)), signs]
  }

  /** In 2D, the outlines themselves. */
  trace(facing: Facing, kind: 'sharp' | 'rim', targets: FaceLines[]): void {
    const [cells, signs] = this.drawn(facing)
    for (const cell of cells) {
      const { points, simplices, patches } = this.placed(cell)
      const isFlat = this.scene.mesh.dimension === 2
      const edges = isFlat
        ? Array.from(patches, (_, k) => [simplices[2 * k], simplices[2 * k + 1], k])
        : this.edges(cell)[kind]
      for (const [a, b, simplex] of edges) {
        if (!signs[patches[simplex]]) continue
        for (const lines of targets) lines.add(points, a, b, this.scene.faceOfPatch(patches[simplex]))
      }
    }
  }

  /** In 3D, with a piece for each patch. */
  surface(facing: Facing): Blends {
    const [cells, signs] = this.drawn(facing)
    const blends = new Blends()
    const { built } = blends
    const alike = sum(cells, (cell) => this.placed(cell).patches.length) > MOST_FLAT ? SMOOTH_COSINE : FLAT_COSINE
    for (const cell of cells) {
      const { points, simplices, patches, normals } = this.placed(cell)
      // [point] its latest copy, and the simplex whose normal that has.
      const [copies, makers] = [0, 1].map(() => new Int32Array(points.length / 3).fill(-1))
      const cornerOf = (simplex: number, k: number, sign: number): number => {
        const point = simplices[3 * simplex + k]
        const maker = makers[point]
        if (patches[maker] === patches[simplex] && cosineOf(normals, maker, simplex) > alike) return copies[point]
        built.normals.add(sign * normals[3 * simplex], sign * normals[3 * simplex + 1], sign * normals[3 * simplex + 2])
        makers[point] = simplex
        return (copies[point] = blends.add(points, point))
      }
      patches.forEach((patch, simplex) => {
        const sign = signs[patch]
        if (!sign) return
        const [second, third] = sign > 0 ? [1, 2] : [2, 1]
        built.triangles.add(cornerOf(simplex, 0, sign), cornerOf(simplex, second, sign), cornerOf(simplex, third, sign))
        if (patches[simplex + 1] !== patch) blends.endPiece(cell, this.scene.faceOfPatch(patch))
      })
    }
    return blends
  }
}

/** A triangle without area has no normal of its own. It takes that of the one before, which is of its polygon. */
function normalsOf(points: Float64Array, simplices: Int32Array): Float32Array {
  const normals = new Float32Array(simplices.length)
  const corners = new Float64Array(9)
  const vector = [0, 0, 0]
  for (let at = 0; at < normals.length; at += 3) {
    for (let k = 0; k < 9; k++) corners[k] = points[3 * simplices[at + Math.floor(k / 3)] + (k % 3)]
    const [x, y, z] = areaVector(corners, 0, 3, vector)
    const area = Math.sqrt(x * x + y * y + z * z)
    if (at > 0 && area < NO_AREA) normals.copyWithin(at, at - 3, at)
    else for (let n = 0; n < 3; n++) normals[at + n] = vector[n] / (area || 1)
  }
  return normals
}

function cosineOf(normals: Float32Array, a: number, b: number): number {
  return (
    normals[3 * a] * normals[3 * b] + normals[3 * a + 1] * normals[3 * b + 1] + normals[3 * a + 2] * normals[3 * b + 2]
  )
}
