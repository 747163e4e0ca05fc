import { join } from 'node:path'
import type { Subdomain } from '../../kernels/subdomain'
import { isCutCell } from '../../mesh/cut/cut-cells'
import type { Field } from '../../mesh/field'
import { type ShapeName } from '../../mesh/tiles/shapes'
import { surfaceFileOf } from '../../output/vtk/series'
import { writeVtu, type VtuOptions } from '../../output/vtk/write'
import { evaluateModes } from '../../scheme/cut/evaluate'
import { add, inverse, multiply, phasor, scaled, type Complex } from '../../spectral/complex'
import type { SpreadArray } from '../../spread'
import { addendsOf, fieldPositions, liveField, pointReader, termsOf } from '../field'
import { spreadRows, type Placement } from '../placement'
import type { Observed } from '../simulation'
import { clockFor, spectraFor } from '../transform'
import type { Spectra } from '../transform/sums'
import { withWholeField } from '../whole-field'
import { CutPeaks } from './cut-peaks'
import { insideNodes, WATCHED_NODES, watchedNodes } from './inside-nodes'
import { restoreInto, under, within, type Kept, type Observer, type Saved } from './observer'

/** Samples per period of the band's top, for the peak. A sine there is then missed by under 1%. */
const PEAK_SAMPLES = 24

/** The peak of the total pressure at every node, and its amplitude and phase under a signal that is a unit cosine. */
export class FieldMaps implements Observer {
  readonly spectra: Spectra
  private readonly placement: Placement
  /** [local subdomain][node], as are the samples. There are none unless they are asked for. */
  private readonly peaks: Float64Array[]
  private readonly cutPeaks?: CutPeaks
  private readonly peakStride: number
  private readonly samples: Float64Array[]
  private readonly watched: ReturnType<typeof watchedNodes>
  /** [drive][frequency] */
  private readonly signals: Complex[][]

  constructor(
    private readonly observed: Observed,
    private readonly options: VtuOptions,
  ) {
    const { model, solver, drives, timeline } = observed
    const { peakPressure, mapFrequencies: frequencies } = model.loaded.case.output
    const placement = (this.placement = insideNodes(solver))
    const nodal = (): Float64Array[] => placement.blocks.map(({ size }) => new Float64Array(size))
    this.peakStride = Math.max(1, Math.floor(1 / (PEAK_SAMPLES * model.band.high * timeline.timeStep)))
    this.peaks = peakPressure ? nodal() : []
    if (peakPressure && model.mesh.cut) this.cutPeaks = new CutPeaks(model.mesh, solver)
    this.samples = frequencies.length ? nodal() : []
    this.watched = watchedNodes(solver)
    this.spectra = spectraFor(observed, {
      frequencies,
      clock: clockFor(observed, frequencies),
      placement,
      channels: WATCHED_NODES,
      scales: (f) => {
        const sizes = this.watched((block, node) => Math.hypot(...this.storedAt(f, block, node)))
        const stored = Math.hypot(...sizes) / Math.sqrt(WATCHED_NODES)
        const incident = Math.abs(drives.incident?.amplitude ?? 0) * Math.hypot(...this.signals[0][f])
        return sizes.map(() => Math.max(stored, incident))
      },
    })
    this.signals = drives.list.map(({ signal }) => this.spectra.ofSignal(signal))
  }

  private storedAt(f: number, block: number, node: number): Complex {
    const sums = this.spectra.sums.at(f, block)
    return [sums[node], sums[sums.length / 2 + node]]
  }

  /** Gives a cell's subdomain as its place on this rank, and its nodes there. */
  private nodesOf(cell: number): { block: number; nodes: Int32Array } {
    const { solver } = this.observed
    const subdomain = solver.subdomainOf(cell) as Subdomain
    return { block: solver.subdomains.indexOf(subdomain), nodes: subdomain.discretisation.cellNodes(cell) }
  }

  observe(step: number, time: number): void {
    const { solver } = this.observed
    const { samples, spectra } = this
    if (this.peaks.length && step % this.peakStride === 0) this.raisePeaks(time)
    const sample = spectra.clock.sampleAt(step)
    if (sample === undefined || !spectra.frequencies.length) return
    solver.subdomains.forEach(({ field }, block) => {
      for (let node = 0, own = samples[block]; node < own.length; node++) own[node] = field.at(node, 0)
    })
    spectra.add(
      sample,
      samples,
      this.watched((block, node) => samples[block][node]),
    )
  }

  private raisePeaks(time: number): void {
    const { solver, drives, model } = this.observed
    const { pointsPerCell } = solver.discretisation
    const field = liveField(solver, drives.list, model.mesh, time)
    const pressure = new Float64Array(pointsPerCell)
    this.cutPeaks?.raise(pointReader(solver, drives.list, time))
    for (let cell = 0; cell < model.mesh.cellCount; cell++) {
      if (isCutCell(model.mesh, cell) || !solver.subdomainOf(cell)) continue
      field.read('pressure', cell, pressure)
      const { block, nodes } = this.nodesOf(cell)
      const peaks = this.peaks[block]
      for (let point = 0; point < pointsPerCell; point++)
        peaks[nodes[point]] = Math.max(peaks[nodes[point]], Math.abs(pressure[point]))
    }
  }

  private spreadPeaks(): SpreadArray {
    return spreadRows(this.placement, this.peaks.length ? 1 : 0, (_, block) => this.peaks[block])
  }

  save(): Saved {
    const cut = this.cutPeaks && { cutPeaks: this.cutPeaks.spread() }
    return { peaks: this.spreadPeaks(), ...cut, ...under('spectra', this.spectra.save()) }
  }

  restore(kept: Kept): void {
    restoreInto(this.spreadPeaks(), kept.peaks)
    if (this.cutPeaks) restoreInto(this.cutPeaks.spread(), kept.cutPeaks)
    this.spectra.restore(within('spectra', kept))
  }

  /** [point] what a cell stores, at its nodes or at any `positions` in a cut one. */
  private storedIn(f: number, cell: number, positions: Float64Array): Complex[] {
    const { mesh, cut } = this.observed.solver.discretisation
    const { block, nodes } = this.nodesOf(cell)
    const stored = Array.from(nodes, (node) => this.storedAt(f, block, node))
    if (!cut || !isCutCell(mesh, cell)) return stored
    const pairs = new Float64Array((2 * positions.length) / mesh.dimension)
    evaluateModes(cut, cell, Float64Array.from(stored.flat()), 2, positions, pairs)
    return Array.from({ length: pairs.length / 2 }, (_, point) => [pairs[2 * point], pairs[2 * point + 1]])
  }

  /** Gives the total pressure at a cell's points, per unit of the first signal that holds the frequency. */
  private phasorsAt(f: number, shape: ShapeName): (cell: number) => Complex[] {
    const { model, solver, drives } = this.observed
    const { dimension } = model.mesh
    const positionsIn = fieldPositions(model.mesh, solver.discretisation.degree, shape)
    const omega = 2 * Math.PI * this.spectra.frequencies[f]
    const signals = this.signals.map((spectrum) => spectrum[f])
    const perUnit = inverse(signals.find(([re, im]) => re || im) ?? signals[0])
    return (cell) => {
      const addends = addendsOf(drives.list, cell, 'total')
      const positions = positionsIn(cell)
      return this.storedIn(f, cell, positions).map((sum, point) => {
        const position = Array.from(positions.subarray(point * dimension, (point + 1) * dimension))
        for (const { waveform, delay, state, drive } of termsOf(addends, position)) {
          const spectrum = multiply(signals[drive], waveform.transfer(omega))
          sum = add(sum, multiply(spectrum, scaled(phasor(omega * delay), state[0])))
        }
        return multiply(perUnit, sum)
      })
    }
  }

  private peaksIn(shape: ShapeName, cell: number): number[] {
    if (this.cutPeaks && isCutCell(this.observed.model.mesh, cell)) return this.cutPeaks.on(shape, cell)
    const { block, nodes } = this.nodesOf(cell)
    return Array.from(nodes, (node) => this.peaks[block][node])
  }

  private mapsOn(shape: ShapeName): Map<string, (cell: number) => number[]> {
    const maps = new Map<string, (cell: number) => number[]>()
    if (this.peaks.length) maps.set('peak_pressure', (cell) => this.peaksIn(shape, cell))
    this.spectra.frequencies.forEach((frequency, f) => {
      const phasorsIn = this.phasorsAt(f, shape)
      maps.set(`amplitude_${frequency}Hz`, (cell) => phasorsIn(cell).map(([re, im]) => Math.hypot(re, im)))
      maps.set(`phase_${frequency}Hz`, (cell) => phasorsIn(cell).map(([re, im]) => Math.atan2(im, re)))
    })
    return maps
  }

  write(out: string, time: number): void {
    const { model, solver } = this.observed
    const maps = [this.mapsOn('tiles'), this.mapsOn('skin')]
    const [read, readSkin] = maps.map(
      (own): Field['read'] =>
        (quantity, cell, values) =>
          values.set(own.get(quantity)?.(cell) ?? []),
    )
    const quantities = Object.fromEntries([...maps[0].keys()].map((name) => [name, 1]))
    const field = { mesh: model.mesh, degree: solver.discretisation.degree, time, quantities, read, readSkin }
    const file = join(out, 'maps.vtu')
    withWholeField(solver, field, (whole) => {
      if (model.mesh.cut) writeVtu(surfaceFileOf(file), whole, { ...this.options, surface: true })
      writeVtu(file, whole, this.options)
    })
  }
}
