import type { Fluid, Method } from '../case/schema'
import { topologyOf } from '../mesh/topology'
import { FaceType, impedanceOf, type Problem } from './problem'

/**
 * The exact Riemann solution on a face, as a matrix. It takes (p, u·n) on the inner side, followed on an interior
 * face by (p, u·n) on the outer side, to the same quantities on the face. n is the inner side's outward normal.
 */
export type StarMatrix = number[][]

/** The outgoing characteristic p + Z u·n keeps its value, and p* = Z_wall u*. */
function wallStar(impedance: number, wallImpedance: number): StarMatrix {
  const admittance = 1 / (impedance + wallImpedance)
  const passed = wallImpedance === Infinity ? 0 : impedance / (impedance + wallImpedance)
  return [
    [1 - passed, impedance * (1 - passed)],
    [admittance, passed],
  ]
}

function interfaceStar(inner: Fluid, outer: Fluid, condition: Method['interface']): StarMatrix {
  const [zInner, zOuter] = [impedanceOf(inner), impedanceOf(outer)]
  // The face ties p*_outer = pRatio p*_inner and u*_outer = uRatio u*_inner.
  const conservative = condition === 'conservative'
  const pRatio = conservative ? outer.density / inner.density : 1
  const uRatio = conservative ? (zInner * inner.soundSpeed) / (zOuter * outer.soundSpeed) : 1
  const outgoing = [1, zInner, 0, 0]
  const incoming = [0, 0, 1, -zOuter]
  const sum = pRatio * zInner + uRatio * zOuter
  const p = outgoing.map((entry, k) => (uRatio * zOuter * entry + zInner * incoming[k]) / sum)
  const u = outgoing.map((entry, k) => (pRatio * entry - incoming[k]) / sum)
  return [p, u, p.map((entry) => pRatio * entry), u.map((entry) => uRatio * entry)]
}

/** Drops the terms that tie p to u, which are what dissipates. */
function lossless(star: StarMatrix): StarMatrix {
  return star.map((row, i) => row.map((entry, j) => ((i + j) % 2 ? 0 : entry)))
}

/** The star matrix of a wall or a DG face. Among damped cells, where a penalty would need stretching, it has none. */
export function starMatrix(problem: Problem, face: number): StarMatrix {
  const { mesh, cellFluid, layer } = problem
  const sides = 2 * mesh.dimension
  const cell = Math.floor(face / sides)
  if (problem.faceType[face] === FaceType.wall) {
    const wall = problem.wallImpedance[face]
    const star = wallStar(impedanceOf(cellFluid[cell]), wall)
    return layer?.damped(cell) && (wall === 0 || wall === Infinity) ? lossless(star) : star
  }
  const other = Math.floor(topologyOf(mesh).neighbour[face] / sides)
  const star = interfaceStar(cellFluid[cell], cellFluid[other], problem.interface)
  return layer?.damped(cell) && layer.damped(other) ? lossless(star) : star
}
