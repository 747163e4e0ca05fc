import { sidePoints } from '../mesh/topology'
import { equispaced, lobatto } from '../spectral/lobatto'
import { regrid } from '../spectral/regrid'
import { faceVertex } from './borders'
import type { FaceLines } from './buffers'
import { PatchSampler } from './patches'
import type { Scene } from './scene'

/** Faces that meet at more than about 35 degrees make a sharp edge. */
const SMOOTH_COSINE = 0.82
const EDGE_CORNERS = sidePoints(2, 2)
/** [side] its middle in a grid of 3 × 3. */
const EDGE_MIDDLES = [3, 5, 1, 7]

// An edge here is patch × 4 + side, which in 2D is a face id.

function edgeKey(scene: Scene, edge: number): number {
  const [a, b] = EDGE_CORNERS[edge % 4].map((corner) => faceVertex(scene, Math.floor(edge / 4), corner))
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
  const found = new Map<number, { edge: number; normal: number[]; faces: number; smooth: boolean }>()
  const alike = (a: number, b: number): boolean =>
    scene.boundaryOfFace[a] === scene.boundaryOfFace[b] &&
    scene.regionOfCell[scene.cellOf(a)] === scene.regionOfCell[scene.cellOf(b)]
  for (const face of faces) {
    const normals: number[][] = []
    sampler.place(face)
    sampler.normals((x, y, z) => normals.push([x, y, z]))
    for (let edge = 4 * face; edge < 4 * face + 4; edge++) {
      const normal = normals[EDGE_MIDDLES[edge % 4]]
      const key = edgeKey(scene, edge)
      const first = found.get(key)
      if (!first) found.set(key, { edge, normal, faces: 1, smooth: false })
      else {
        const dot = normal.reduce((sum, x, axis) => sum + x * first.normal[axis], 0)
        const parallel = Math.abs(dot) > SMOOTH_COSINE * Math.hypot(...normal) * Math.hypot(...first.normal)
        first.smooth = ++first.faces === 2 && parallel && alike(face, Math.floor(first.edge / 4))
      }
    }
  }
  return [...found.values()].filter(({ smooth }) => !smooth).map(({ edge }) => edge)
}

/** Draws curved edges through the same points as patches of these `divisions`. */
export function traceEdges(scene: Scene, edges: number[], divisions: number, lines: FaceLines): void {
  const { order, dimension } = scene.mesh
  const steps = order === 1 ? 1 : divisions
  const { nodes, size } = lobatto(order)
  const spread = regrid(nodes, equispaced(steps), 1, 3)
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
