import { sidePoints } from '../mesh/topology'
import { equispaced, lobatto } from '../spectral/lobatto'
import { resampler } from '../spectral/tensor'
import { faceVertex } from './borders'
import { indicesOf, TriangleBuilder, type FaceLines } from './buffers'
import { PatchSampler } from './patches'
import type { Scene } from './scene'

/** Faces that meet at more than about 35 degrees make a sharp edge. */
const SMOOTH_COSINE = 0.82
const EDGE_CORNERS = sidePoints(2, 2)
/** [side] its middle in a grid of 3 × 3. */
const EDGE_MIDDLES = [3, 5, 1, 7]

// An edge here is patch × 4 + side, which in 2D is a face id.

function edgeKey(scene: Scene, edge: number): number {
  const a = faceVertex(scene, edge >> 2, EDGE_CORNERS[edge & 3][0])
  const b = faceVertex(scene, edge >> 2, EDGE_CORNERS[edge & 3][1])
  return Math.min(a, b) * scene.mesh.corners.length + Math.max(a, b)
}

/** The edges of the patches, each once. */
export function allEdges(scene: Scene, patches: number[]): number[] {
  const seen = new Set<number>()
  const edges: number[] = []
  for (const patch of patches) {
    for (let edge = 4 * patch; edge < 4 * patch + 4; edge++) {
      const key = scene.mesh.dimension === 2 ? Math.max(edge, scene.neighbour[edge]) : edgeKey(scene, edge)
      if (!seen.has(key)) edges.push(edge)
      seen.add(key)
    }
  }
  return edges
}

/** Where a surface of 3D faces ends, forks, turns sharply, or passes to another region or boundary. */
export function featureEdges(scene: Scene, faces: number[]): number[] {
  const sampler = new PatchSampler(scene, equispaced(2))
  const built = new TriangleBuilder()
  for (const face of faces) {
    sampler.place(face)
    sampler.addNormals(built)
  }
  // A slot is an edge of the listed faces: its place in the list × 4 + side.
  const faceAt = (slot: number): number => faces[slot >> 2]
  const edgeAt = (slot: number): number => 4 * faceAt(slot) + (slot & 3)
  const normal = (slot: number, axis: number): number =>
    built.normals.data[3 * (9 * (slot >> 2) + EDGE_MIDDLES[slot & 3]) + axis]
  const smooth = (a: number, b: number): boolean =>
    scene.boundaryOfFace[faceAt(a)] === scene.boundaryOfFace[faceAt(b)] &&
    scene.regionOfCell[scene.cellOf(faceAt(a))] === scene.regionOfCell[scene.cellOf(faceAt(b))] &&
    Math.abs(normal(a, 0) * normal(b, 0) + normal(a, 1) * normal(b, 1) + normal(a, 2) * normal(b, 2)) > SMOOTH_COSINE

  const firstSlots = new Map<number, number>()
  const meetings = new Uint8Array(4 * faces.length)
  const sharp = new Uint8Array(4 * faces.length)
  for (let slot = 0; slot < sharp.length; slot++) {
    const key = edgeKey(scene, edgeAt(slot))
    const first = firstSlots.get(key) ?? slot
    if (first === slot) firstSlots.set(key, slot)
    sharp[first] = Number(++meetings[first] !== 2 || !smooth(first, slot))
  }
  return indicesOf(sharp).map(edgeAt)
}

/** Draws curved edges through the same points as patches of these `divisions`. */
export function traceEdges(scene: Scene, edges: number[], divisions: number, lines: FaceLines): void {
  const { order, dimension } = scene.mesh
  const steps = order === 1 ? 1 : divisions
  const { nodes, size } = lobatto(order)
  const spread = resampler(nodes, equispaced(steps), 1, 3)
  const edgePoints =
    dimension === 2
      ? scene.sidePoints
      : scene.sidePoints.flatMap((face) => sidePoints(2, size).map((side) => side.map((point) => face[point])))
  const nodal = new Float64Array(3 * size)
  const points = new Float64Array(3 * (steps + 1))
  for (const edge of edges) {
    spread(scene.coordinates(Math.floor(edge / edgePoints.length), edgePoints[edge % edgePoints.length], nodal), points)
    const face = dimension === 2 ? edge : Math.floor(edge / 4)
    for (let step = 0; step < steps; step++) lines.add(points, step, step + 1, face)
  }
}
