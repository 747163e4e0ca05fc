import type { Fluid, Method } from '../case/schema'
import type { Mesh } from '../mesh/mesh'
import { topologyOf } from '../mesh/topology'

/** How a face is closed. The two sides of an interior face have the same type, unless they are walls. */
export const FaceType = { continuous: 0, discontinuous: 1, wall: 2 } as const

/** The cells that we add for open boundaries. They follow the user's cells in the mesh. */
export interface Layer {
  firstCell: number
  /** The frequency shift α in the stretch s = 1 + d/(α − iω), in 1/s. */
  shift: number
  /** False for the user's cells, and for any plain cells between those and the damping. */
  damped(cell: number): boolean
  /**
   * The symmetric tensor[point][row][column] whose eigenvalues are the dampings d along its eigenvectors, in an array
   * that the next call reuses.
   */
  damping(cell: number): Float64Array
}

/** Linear acoustics on a mesh, before any driving: p_t/κ + ∇·u = 0 and ρ u_t + ∇p = 0, with κ = ρc². */
export interface Problem {
  mesh: Mesh
  degree: number
  interface: Method['interface']
  cellFluid: Fluid[]
  faceType: Uint8Array
  /** [face] p/(u·n) at a wall: 0 is soft, Infinity rigid, and the fluid's own impedance absorbing. */
  wallImpedance: Float64Array
  layer?: Layer
}

export function impedanceOf(fluid: Fluid): number {
  return fluid.density * fluid.soundSpeed
}

export function sameFluid(a: Fluid, b: Fluid): boolean {
  return a.density === b.density && a.soundSpeed === b.soundSpeed
}

export interface ProblemOptions {
  degree: number
  interface?: Method['interface']
  fluid(cell: number): Fluid
  /** The impedance of a wall on a face. Otherwise an exterior face absorbs and an interior one is no wall. */
  wall?(face: number): number | undefined
  /** Whether an interior face is DG; either side may say so. Jumps in the fluid always are. */
  discontinuous?(face: number): boolean
}

export function defineProblem(mesh: Mesh, options: ProblemOptions): Problem {
  const sides = 2 * mesh.dimension
  const { neighbour } = topologyOf(mesh)
  const cellFluid = Array.from({ length: mesh.cellCount }, (_, cell) => options.fluid(cell))
  const faceType = new Uint8Array(neighbour.length)
  const wallImpedance = new Float64Array(neighbour.length)
  neighbour.forEach((other, face) => {
    const fluid = cellFluid[Math.floor(face / sides)]
    const wall = options.wall?.(face) ?? (other < 0 ? impedanceOf(fluid) : options.wall?.(other))
    if (wall !== undefined) {
      faceType[face] = FaceType.wall
      wallImpedance[face] = wall
    } else if (
      !sameFluid(fluid, cellFluid[Math.floor(other / sides)]) ||
      options.discontinuous?.(face) ||
      options.discontinuous?.(other)
    ) {
      faceType[face] = FaceType.discontinuous
    }
  })
  return {
    mesh,
    degree: options.degree,
    interface: options.interface ?? 'physical',
    cellFluid,
    faceType,
    wallImpedance,
  }
}
