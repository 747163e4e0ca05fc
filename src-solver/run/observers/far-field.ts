import { join } from 'node:path'
import { ownFrequency } from '../../case/signals/centre'
import { joined } from '../../mesh/lists'
import type { Medium } from '../../model/exterior'
import type { FarFieldPlan } from '../../model/far-field-plan'
import { TABLE_FILES } from '../../output/results'
import { writeTable } from '../../output/table'
import { impedanceOf } from '../../equations/acoustics'
import { waveImpedanceOf, wavenumberOf } from '../../equations/attenuation'
import { inverse, scaled, type Complex } from '../../spectral/complex'
import { unit } from '../../spectral/vector'
import { clockFor, spectraFor } from '../transform'
import type { Spectra } from '../transform/sums'
import { beamDirections, Beams } from './beams'
import { Emitter, radiatingFaces, type Radiating } from './emitter'
import { under, within, type Kept, type Observer, type Saved } from './observer'
import { PATTERN_COLUMNS, patternFrequencies, patternRows } from './pattern'
import { crossSectionOf, farFieldsOf, patternSizes, withMirrored, type Radiators } from './radiation'

/** Where the pattern is under this share of its peak, its error counts against that share. */
const NULL_DEPTH = 0.05

/**
 * The far field, from the surface of the scatterer itself. The numerical flux there is a volume flow −u*·n and
 * a force −p* n, which radiate the medium's field, and so do the forcings. The flux converges faster than the field, and
 * the PML's echo counts only once it has been scattered again.
 */
export class FarField implements Observer {
  readonly spectra: Spectra
  /** [local subdomain] */
  private readonly emitters: Emitter[]
  private readonly positions: Float64Array
  private readonly beams: Beams
  /** [drive][frequency] */
  private readonly signals: Complex[][]

  constructor(
    private readonly observed: Radiating,
    private readonly plan: FarFieldPlan,
  ) {
    const { subdomains, ranks, discretisation } = observed.solver
    const { fluid } = observed.model.medium as Medium
    const emitters = (this.emitters = subdomains.map((subdomain) => new Emitter(observed, subdomain)))
    this.positions = joined(emitters.map(({ positions }) => positions))
    const shares = emitters.map((emitter) => emitter.points())
    const [positions, normals, areas] = (['positions', 'normals', 'areas'] as const).map((key) =>
      joined(shares.map((share) => share[key])),
    )
    const pointsPerFace = (discretisation.degree + 1) ** (discretisation.mesh.dimension - 1)
    const clock = clockFor(observed, plan.frequencies)
    const directions = beamDirections(plan.directions[0])
    this.beams = new Beams(
      ranks,
      directions,
      { positions, normals, areas },
      impedanceOf(fluid),
      fluid.soundSpeed * clock.interval,
    )
    this.spectra = spectraFor(observed, {
      frequencies: plan.frequencies,
      clock,
      placement: {
        length: 2 * pointsPerFace * radiatingFaces(observed).length,
        blocks: emitters.map(({ block }) => block),
      },
      channels: directions.length,
      scales: (f) => {
        const sizes = patternSizes(this.radiatorsAt(f, [1, 0]), directions)
        return sizes.map((size) => Math.max(size, NULL_DEPTH * Math.max(...sizes)))
      },
    })
    this.signals = observed.drives.list.map(({ signal }) => this.spectra.ofSignal(signal))
  }

  observe(step: number): void {
    const sample = this.spectra.clock.sampleAt(step)
    if (sample === undefined) return
    const samples = this.emitters.map(({ surface }) => surface.sample())
    this.spectra.add(sample, samples, this.beams.next(joined(samples)))
  }

  save(): Saved {
    return under('farField', { ...this.spectra.save(), ...this.beams.save() })
  }

  restore(kept: Kept): void {
    for (const part of [this.spectra, this.beams]) part.restore(within('farField', kept))
  }

  /** The radiators at one frequency, times `scale`. */
  private radiatorsAt(f: number, scale: Complex): Radiators {
    const { model, solver } = this.observed
    const { fluid, planes } = model.medium as Medium
    const omega = 2 * Math.PI * this.plan.frequencies[f]
    const signals = this.signals.map((spectrum) => spectrum[f])
    const tuning = { omega, impedance: waveImpedanceOf(fluid, omega), scale, signals }
    const strengths = joined(
      this.emitters.map((emitter, block) => emitter.strengths(this.spectra.sums.at(f, block), tuning)),
    )
    const [wavenumber, loss] = wavenumberOf(fluid, omega)
    const own = { ranks: solver.ranks, dimension: model.mesh.dimension, positions: this.positions, strengths }
    return planes.reduce(withMirrored, { ...own, wavenumber, loss })
  }

  /** The far field is per unit of the first drive. */
  write(out: string): void {
    const rows: number[][] = []
    const directions = this.plan.directions.map(unit)
    const { planes } = this.observed.model.medium as Medium
    const sections: number[][] = []
    const pattern: number[][] = []
    const own = ownFrequency(this.observed.model.loaded.case)
    const patterned = this.plan.pattern ? patternFrequencies(this.plan.frequencies, own) : []
    for (const [f, frequency] of this.plan.frequencies.entries()) {
      const radiators = this.radiatorsAt(f, inverse(scaled(this.signals[0][f], this.observed.drives.list[0].amplitude)))
      farFieldsOf(radiators, directions).forEach(([re, im], k) => {
        const [dx, dy, dz = 0] = directions[k]
        rows.push([frequency, dx, dy, dz, re, im, 20 * Math.log10(Math.max(1e-300, Math.hypot(re, im)))])
      })
      if (patterned.includes(frequency)) pattern.push(...patternRows(frequency, radiators, planes))
      if (this.observed.drives.incident) sections.push([frequency, crossSectionOf(radiators) / 2 ** planes.length])
    }
    if (this.observed.solver.ranks.rank > 0) return
    writeTable(join(out, TABLE_FILES.farField), ['frequency', 'dx', 'dy', 'dz', 're', 'im', 'target_strength'], rows)
    if (pattern.length) writeTable(join(out, TABLE_FILES.pattern), PATTERN_COLUMNS, pattern)
    if (sections.length)
      writeTable(join(out, TABLE_FILES.crossSection), ['frequency', 'scattering_cross_section'], sections)
  }
}
