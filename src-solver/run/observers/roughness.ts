import type { Solver } from '../../kernels/solver'
import { isCutCell } from '../../mesh/cut/cut-cells'
import type { Location } from '../../mesh/locate'
import { sumOver } from '../../ranks'
import { basisIn } from '../../scheme/point'
import { topCutModes, topModes } from '../../scheme/top-modes'
import { dot } from '../../spectral/vector'
import type { Clock } from '../transform/clock'
import { restoreInto, type Kept, type Observer, type Saved } from './observer'

/** Both are L2 norms over time, in Pa·√s. */
export interface LocalError {
  /** Of what the mesh carries at the probe. */
  stored: number
  /** Of what its cell's polynomials miss. */
  missed: number
}

/** Fitted to the series for discs and spheres: the error is `factor` × the top mode × (its share of the field)^`power`. */
const FIT = { factor: 1.1, power: 0.2 }

/** Watches the top Legendre modes at each probe, which tell how well its cell resolves the field. */
export class Roughness implements Observer {
  private readonly probes: { cell: number; basis: Float64Array; modesOf: ReturnType<typeof topModes> }[]
  private readonly values: Float64Array
  /** [probe][stored, top modes at it, top modes in its cell] sums of squares. */
  private readonly squares: Float64Array

  constructor(
    private readonly solver: Solver,
    private readonly clock: Clock,
    locations: Location[],
  ) {
    const { discretisation } = solver
    const { mesh, degree, cut, pointsPerCell } = discretisation
    this.probes = locations.map((location) => {
      const { cell, reference } = location
      const modesOf = cut && isCutCell(mesh, cell) ? topCutModes(cut, location) : topModes(degree, reference)
      return { cell, basis: basisIn(discretisation, location), modesOf }
    })
    this.values = new Float64Array(pointsPerCell)
    this.squares = new Float64Array(3 * locations.length)
  }

  observe(step: number): void {
    if (this.clock.sampleAt(step) === undefined) return
    const { values, squares, solver } = this
    const own = this.probes.flatMap(({ cell, basis, modesOf }) => {
      const subdomain = solver.subdomainOf(cell)
      if (!subdomain) return [0, 0, 0]
      subdomain.field.readCell(cell, 0, 1, values)
      const { atPoint, inCell } = modesOf(values)
      return [dot(basis, values) ** 2, atPoint, inCell]
    })
    sumOver(solver.ranks, own).forEach((square, at) => (squares[at] += square))
  }

  /** [probe] */
  errors(): LocalError[] {
    return this.probes.map((_, probe) => {
      const [stored, ...modes] = [0, 1, 2].map((k) => Math.sqrt(this.clock.interval * this.squares[3 * probe + k]))
      const top = Math.max(...modes)
      return { stored, missed: top && FIT.factor * top * Math.min(1, top / stored) ** FIT.power }
    })
  }

  save(): Saved {
    return { roughness: this.squares }
  }

  /** A checkpoint of version 1 has none. */
  restore({ roughness }: Kept): void {
    if (roughness) restoreInto(this.squares, roughness)
  }
}
