import { isElastic } from '../../equations/elasticity'
import { traceRow, variableCount, type Filter } from '../../equations/equation'
import type { NodalField } from '../../kernels/field'
import type { Solver } from '../../kernels/solver'
import { cellOfFace } from '../../mesh/topology'
import type { CutScheme } from '../../scheme/cut/cut-scheme'
import { nodesOfSide, patchStars } from '../../scheme/cut/flux'
import type { Discretisation } from '../../scheme/discretise'
import { cellsAt, starMatrix, type StarMatrix } from '../../scheme/flux'
import { multiply, type Complex } from '../../spectral/complex'

interface Sampled {
  /** Absent on another rank's. */
  field?: NodalField
  star: StarMatrix
  /** [point] its weight in the integral of a product. */
  areas: Float64Array
  /** Of its own side. */
  impedance: number
  echo?: Filter
}

export interface SampledFace extends Sampled {
  /** The nodes on its own side, and on the other if there is one. */
  sides: Int32Array[]
  normals: Float64Array
  /** [point][e, f][variable] if a solid lies across it: what stands for p and u·n there. */
  solid?: number[][][]
}

/** A wall of a cut cell. Its orthonormal modes stand for points, and the first is its mean. */
interface SampledPatch extends Sampled {
  nodes: Int32Array
  /** [variable][mode][node] takes p to its modes, and each part of u to those of u·n. */
  traces: Float64Array[]
}

/** Any subdomain knows the geometry of any cell. */
function holderOf(solver: Solver, cell: number): { discretisation: Discretisation; field?: NodalField } {
  return solver.subdomainOf(cell) ?? { discretisation: solver.subdomains[0].discretisation }
}

function sampledFace(solver: Solver, face: number): SampledFace {
  const { discretisation, field } = holderOf(solver, cellOfFace(solver.discretisation.mesh, face))
  const star = starMatrix(discretisation, face)
  const sides = [discretisation.innerNodes(face), ...(star.length > 2 ? [discretisation.outerNodes(face)] : [])]
  const [own, { equation } = own] = cellsAt(discretisation, face).map((cell) => discretisation.materials[cell])
  const echo = discretisation.walls.get(face)?.memory?.echo
  const { normals, areas } = discretisation.facePoints(face)
  const [{ effort, flow }] = equation.waves[0].components
  const rowsAt = (_: number, k: number): number[][] =>
    [effort, flow].map((trace) =>
      traceRow(trace, normals.subarray(k * discretisation.mesh.dimension), variableCount(equation)),
    )
  const solid = isElastic(equation) ? Array.from(areas, rowsAt) : undefined
  return { field, star, sides, impedance: own.impedances[0], echo, normals, areas, solid }
}

function sampledPatch(solver: Solver, patch: number): SampledPatch {
  const cut = solver.discretisation.cut as CutScheme
  const [side] = cut.cells.patches[patch].sides
  const { discretisation, field } = holderOf(solver, side.cell)
  const products = [[], ...Array.from({ length: discretisation.mesh.dimension }, (_, axis) => [axis])]
  return {
    field,
    star: patchStars(discretisation, patch)[0],
    areas: new Float64Array(cut.patchModes(patch).count).fill(cut.area(patch)),
    impedance: discretisation.materials[side.cell].impedances[0],
    echo: discretisation.patchWalls?.get(patch)?.memory?.echo,
    nodes: nodesOfSide(discretisation, side),
    traces: products.map((product) => cut.onSide(patch, side, cut.means(patch, product))),
  }
}

/** Adds one side's part in p* and u* to the samples from `at` on. */
function addSide(face: SampledFace, field: NodalField, side: number, samples: Float64Array, at: number): void {
  const { star, normals } = face
  const nodes = face.sides[side]
  const dimension = normals.length / nodes.length
  const solid = side ? face.solid : undefined
  const count = solid ? solid[0][0].length : 1 + dimension
  for (let k = 0; k < nodes.length; k++, at += 2) {
    let p = 0
    let u = 0
    for (let v = 0; v < count; v++) {
      const value = field.at(nodes[k], v)
      if (solid) {
        p += solid[k][0][v] * value
        u += solid[k][1][v] * value
      } else if (v) u += normals[k * dimension + v - 1] * value
      else p = value
    }
    samples[at] += star[0][2 * side] * p + star[0][2 * side + 1] * u
    samples[at + 1] += star[1][2 * side] * p + star[1][2 * side + 1] * u
  }
}

/** The numerical flux's pressure and outward velocity on some faces, and then on some patches, as [point][p*, u*]. */
export class FaceValues {
  readonly faces: SampledFace[]
  /** The faces and the patches. */
  readonly parts: Sampled[]
  readonly samples: Float64Array
  private readonly patches: SampledPatch[]

  constructor(solver: Solver, faces: number[], patches: number[] = []) {
    this.faces = faces.map((face) => sampledFace(solver, face))
    this.patches = patches.map((patch) => sampledPatch(solver, patch))
    this.parts = [...this.faces, ...this.patches]
    this.samples = new Float64Array(2 * this.parts.reduce((sum, { areas }) => sum + areas.length, 0))
  }

  /** [point] its weight in the integral of a value. */
  get weights(): number[] {
    return [
      ...this.faces.flatMap(({ areas }) => Array.from(areas)),
      ...this.patches.flatMap(({ areas }) => Array.from(areas, (area, mode) => (mode ? 0 : area))),
    ]
  }

  /** Without the forcings' part, or that of the walls' memory. Those of other ranks are zero. */
  sample(): Float64Array {
    const samples = this.samples.fill(0)
    let at = 0
    for (const face of this.faces) {
      if (face.field) for (const side of face.sides.keys()) addSide(face, face.field, side, samples, at)
      at += 2 * face.areas.length
    }
    for (const { field, star, nodes, traces, areas } of this.patches) {
      for (let k = 0; k < areas.length; k++, at += 2) {
        traces.forEach((trace, variable) => {
          const value = field?.weightedSum(nodes, trace.subarray(k * nodes.length), variable) ?? 0
          for (const row of [0, 1]) samples[at + row] += star[row][variable ? 1 : 0] * value
        })
      }
    }
    return samples
  }

  /** Adds the memory's part to spectra[re, im][value] that begin with the samples. It echoes what meets the wall. */
  withMemory(spectra: Float64Array, omega: number): Float64Array {
    if (!this.parts.some(({ echo }) => echo)) return spectra
    const [values, count] = [spectra.slice(), spectra.length / 2]
    let at = 0
    for (const { areas, impedance, echo } of this.parts) {
      const response = echo?.response(omega)
      for (let k = 0; k < areas.length; k++, at += 2) {
        if (!response) continue
        const arriving = [at, count + at].map((p) => (values[p] + impedance * values[p + 1]) / 2) as Complex
        multiply(response, arriving).forEach((part, n) => {
          values[n * count + at] += part
          values[n * count + at + 1] -= part / impedance
        })
      }
    }
    return values
  }
}
