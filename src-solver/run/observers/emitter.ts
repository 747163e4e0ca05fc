import type { Subdomain } from '../../kernels/subdomain'
import type { Medium } from '../../model/exterior'
import type { DrivenForcing } from '../../scheme/forcing'
import { multiply, type Complex } from '../../spectral/complex'
import { cellOfFace } from '../../mesh/topology'
import { addSpan, type Block } from '../placement'
import type { Observed, Simulation } from '../simulation'
import type { SurfacePoints } from './beams'
import { FaceValues, type SampledFace } from './face-values'
import { Strengths } from './strengths'

export type Radiating = Observed & Pick<Simulation, 'rootCell'>

/** Round cut cells the grid's outer faces stand in for the scatterer. They hold all that radiates. */
export function radiatingFaces({ model: { mesh, exterior, medium } }: Radiating): number[] {
  return mesh.cut ? exterior.outlets.map(({ face }) => face) : (medium as Medium).scatterer
}

/** What turns spectra at one frequency into strengths. */
export interface Tuning {
  omega: number
  impedance: Complex
  scale: Complex
  /** [drive] */
  signals: Complex[]
}

/** One subdomain's share of all that radiates: its faces of the scatterer, and the forcings on its nodes. */
export class Emitter {
  /** Its samples are [face][point][p*, u*], without the forcings' part. */
  readonly surface: FaceValues
  /** Where those lie among all faces'. */
  readonly block: Block = { size: 0, own: [] }
  /** [radiator][axis] */
  readonly positions: Float64Array
  /** [node] its radiator, or -1. */
  private readonly numbers: Int32Array
  private readonly faces: SampledFace[]
  private readonly forcings: { forcing: DrivenForcing; drive: number }[]
  private readonly dimension: number

  constructor(
    observed: Radiating,
    private readonly subdomain: Subdomain,
  ) {
    const { discretisation } = subdomain
    const { mesh, degree, owns } = discretisation
    const length = 2 * (degree + 1) ** (mesh.dimension - 1)
    const own = radiatingFaces(observed).filter((face, index) => {
      if (!owns(cellOfFace(mesh, face))) return false
      addSpan(this.block.own, { at: this.block.size, place: index * length, length })
      this.block.size += length
      return true
    })
    this.dimension = mesh.dimension
    this.surface = new FaceValues(observed.solver, own)
    // The medium lies on the other side of a grid's outer faces.
    const sign = mesh.cut ? -1 : 1
    this.faces = this.surface.faces.map((face) => ({ ...face, areas: face.areas.map((area) => sign * area) }))
    const drives = mesh.cut ? [] : observed.drives.list
    this.forcings = drives.flatMap(({ forcingsOn }, drive) =>
      forcingsOn(discretisation).map((forcing) => ({ forcing, drive })),
    )
    this.numbers = new Int32Array(discretisation.nodeCount).fill(-1)
    this.positions = this.numberRadiators(observed)
  }

  /** Only the medium's nodes radiate. */
  private numberRadiators({ model, rootCell }: Radiating): Float64Array {
    const { cells, cellNodes, nodeCount, geometry } = this.subdomain.discretisation
    const { numbers, dimension } = this
    const wanted = new Uint8Array(nodeCount)
    for (const nodes of [
      ...this.faces.map(({ sides }) => sides[0]),
      ...this.forcings.map(({ forcing }) => forcing.nodes),
    ])
      for (const node of nodes) wanted[node] = 1
    const positions: number[] = []
    for (const cell of cells) {
      if (!model.medium?.contains[rootCell(cell)]) continue
      const nodes = cellNodes(cell)
      for (let point = 0; point < nodes.length; point++) {
        if (!wanted[nodes[point]] || numbers[nodes[point]] >= 0) continue
        numbers[nodes[point]] = positions.length / dimension
        positions.push(...geometry(cell).coordinates.subarray(point * dimension, (point + 1) * dimension))
      }
    }
    return Float64Array.from(positions)
  }

  points(): SurfacePoints {
    const { numbers, positions, dimension } = this
    const listed = (part: (face: SampledFace) => number[]): Float64Array => Float64Array.from(this.faces.flatMap(part))
    const positionOf = (node: number): number[] =>
      Array.from(positions.subarray(numbers[node] * dimension, (numbers[node] + 1) * dimension))
    return {
      positions: listed(({ sides }) => Array.from(sides[0]).flatMap(positionOf)),
      normals: listed(({ normals }) => Array.from(normals)),
      areas: listed(({ areas }) => Array.from(areas)),
    }
  }

  /** From the spectra[re, im][sample] at one frequency. */
  strengths(spectra: Float64Array, { omega, impedance, scale, signals }: Tuning): Float64Array {
    const strengths = new Strengths(this.numbers, this.positions.length / this.dimension)
    const values = this.surface.withMemory(spectra, omega)
    let at = 0
    for (const face of this.faces) {
      strengths.addFace(face, values, at)
      at += 2 * face.areas.length
    }
    for (const { forcing, drive } of this.forcings)
      strengths.addForcing(forcing, omega, multiply(signals[drive], forcing.signal.transfer(omega)))
    return strengths.scaled(multiply(impedance, scale), scale)
  }
}
