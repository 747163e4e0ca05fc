import { Matrix } from 'ml-matrix'
import type { Fluid } from '../../case/schema'
import type { Problem } from '../problem'

/** The coefficients of u_t + Σ A_i ∂u/∂x_i = 0 in one material. */
export interface Medium {
  /** A_i for each axis. */
  flux: Matrix[]
  /** S, for which every S⁻¹ A_i S is symmetric. The energy density is |S⁻¹u|². */
  symmetriser: Matrix
}

export interface LinearSystem {
  variables: number
  medium(cell: number): Medium
  /** The rows W of a wall's condition W u = 0. Without them, the incoming characteristics vanish. */
  wall?(face: number, normal: number[]): number[][]
  /** How many leading equations the adjoint form takes as divergences. The rest take gradients. */
  divergences: number
}

function matrixOf(size: number, entry: (row: number, column: number) => number): Matrix {
  return new Matrix(Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, c) => entry(row, c))))
}

function acousticMedium({ density, soundSpeed }: Fluid, dimension: number): Medium {
  const stiffness = density * soundSpeed ** 2
  return {
    flux: Array.from({ length: dimension }, (_, axis) =>
      Matrix.zeros(dimension + 1, dimension + 1)
        .set(0, axis + 1, stiffness)
        .set(axis + 1, 0, 1 / density),
    ),
    symmetriser: Matrix.diag([Math.sqrt(stiffness), ...new Array<number>(dimension).fill(1 / Math.sqrt(density))]),
  }
}

/** u = (p, velocity), with the problem's fluids and walls. */
export function acoustics({ mesh, cellFluid, wallImpedance }: Problem): LinearSystem {
  return {
    variables: mesh.dimension + 1,
    medium: (cell) => acousticMedium(cellFluid[cell], mesh.dimension),
    wall(face, normal) {
      const impedance = wallImpedance[face]
      return [impedance === Infinity ? [0, ...normal] : [1, ...normal.map((n) => -impedance * n)]]
    },
    divergences: 1,
  }
}

/** u = (E, H), with ε E_t = ∇ × H and μ H_t = −∇ × E. */
export function maxwell(material: (cell: number) => { permittivity: number; permeability: number }): LinearSystem {
  const leviCivita = (i: number, j: number, k: number): number => ((j - i) * (k - i) * (k - j)) / 2
  return {
    variables: 6,
    medium(cell) {
      const { permittivity, permeability } = material(cell)
      const entry = (axis: number, row: number, column: number): number => {
        if (row < 3 === column < 3) return 0
        return leviCivita(row % 3, axis, column % 3) / (row < 3 ? -permittivity : permeability)
      }
      return {
        flux: [0, 1, 2].map((axis) => matrixOf(6, (row, column) => entry(axis, row, column))),
        symmetriser: Matrix.diag([permittivity, permeability].flatMap((value) => new Array(3).fill(value ** -0.5))),
      }
    },
    divergences: 3,
  }
}
