import { join } from 'node:path'
import { readProbeTraces, writeProbeExports } from '../output/probe-exports'
import { TABLE_FILES } from '../output/results'
import { TableWriter } from '../output/table'
import { FieldSeries, type SeriesEntry } from '../output/vtk/series'
import { Ending } from './ending/ending'
import { liveField } from './field'
import { FarField } from './observers/far-field'
import { FieldMaps } from './observers/maps'
import type { Kept, Observer, Resumable, Saved } from './observers/observer'
import { placeProbes, type Probes } from './observers/probes'
import { Roughness } from './observers/roughness'
import { placeSolidProbes, type SolidProbes } from './observers/solid-probes'
import { sourceEnergy } from './observers/source-energy'
import { Transmission } from './observers/transmission'
import { probeDoubts } from './probe-doubts'
import type { Simulation } from './simulation'
import { SnapshotTimes } from './snapshot-times'
import { clockFor } from './transform'
import type { Sample } from './types'
import { withWholeField } from './whole-field'

/** How far the results folder had got at a checkpoint. */
export interface Written {
  probeBytes: number
  energyBytes: number
  solidBytes?: number
  snapshots: SeriesEntry[]
  peakEnergy?: number
}

/** Everything that is taken from the field and written to the results folder. Only the root has tables and a series. */
export class Recorder implements Resumable {
  readonly ending: Ending
  readonly probeColumns: string[]
  private readonly probes: Probes
  private readonly solidProbes: SolidProbes
  private readonly roughness: Roughness
  private readonly sourceEnergy: (time: number) => number
  private readonly observers: Observer[]
  private readonly tables: TableWriter[] = []
  private readonly series?: FieldSeries
  private readonly snapshotTimes: SnapshotTimes

  constructor(
    private readonly simulation: Simulation,
    private readonly out: string,
    earlier?: Written,
  ) {
    const { model, resolved, solver, rootCell } = simulation
    const { output } = resolved
    const { regionOfCell, regionNames } = model.materials
    const vtu = { cells: output.cells, regionOfCell, regionNames }
    const farField = resolved.farField && new FarField(simulation, resolved.farField)
    const ports = resolved.ports?.frequencies && new Transmission(simulation, resolved.ports.frequencies)
    const maps = output.peakPressure || output.mapFrequencies.length ? new FieldMaps(simulation, vtu) : undefined
    this.probes = placeProbes(simulation)
    this.solidProbes = placeSolidProbes(simulation)
    this.probeColumns = this.probes.columns.map(({ name }) => name)
    this.roughness = new Roughness(solver, clockFor(simulation), model.probes)
    this.sourceEnergy = sourceEnergy(simulation)
    this.observers = [this.roughness, farField, ports, maps].filter((observer) => observer !== undefined)
    this.ending = new Ending(simulation, this.probes.columns, {
      farField: farField?.spectra,
      ports: ports?.spectra,
      maps: maps?.spectra,
    })

    const withPml = output.includeLayer && {
      regionOfCell: new Int32Array(solver.discretisation.mesh.cellCount).map((_, cell) =>
        rootCell(cell) === cell ? regionOfCell[cell] : regionNames.length,
      ),
      regionNames: [...regionNames, '(layer)'],
    }
    this.snapshotTimes = new SnapshotTimes(simulation, earlier?.peakEnergy)
    if (solver.ranks.rank > 0) return
    this.series = new FieldSeries(out, { ...vtu, ...withPml }, earlier?.snapshots)
    try {
      this.tables.push(
        new TableWriter(join(out, TABLE_FILES.probes), ['time', ...this.probeColumns], earlier?.probeBytes),
      )
      this.tables.push(new TableWriter(join(out, TABLE_FILES.energy), ['time', 'energy'], earlier?.energyBytes))
      const { columns } = this.solidProbes
      if (columns.length)
        this.tables.push(new TableWriter(join(out, TABLE_FILES.solidProbes), ['time', ...columns], earlier?.solidBytes))
    } catch (error) {
      this.close()
      throw error
    }
  }

  private get parts(): Resumable[] {
    return [this.ending, ...this.observers]
  }

  save(): Saved {
    return Object.assign({}, ...this.parts.map((part) => part.save()))
  }

  restore(kept: Kept): void {
    for (const part of this.parts) part.restore(kept)
  }

  record(step: number, time: number, storedEnergy: number): Sample {
    const energy = storedEnergy + this.sourceEnergy(time)
    const probes = this.probes.read(time)
    const rows = [probes, [energy], this.solidProbes.read()]
    this.tables.forEach((table, k) => table.add([time, ...rows[k]]))
    for (const observer of this.observers) observer.observe(step, time)
    this.ending.observe(step, time, probes)
    if (step < this.ending.lastStep && this.snapshotTimes.isDue(step, energy)) {
      this.snapshot(time)
      const spare = this.series && this.snapshotTimes.spare(this.series.entries)
      if (spare !== undefined) this.series?.remove(spare)
    }
    return { time, energy, probes }
  }

  private snapshot(time: number): void {
    const { model, solver, drives, resolved } = this.simulation
    const mesh = resolved.output.includeLayer ? solver.discretisation.mesh : model.mesh
    const field = liveField(solver, drives.list, mesh, time)
    const quantities = { ...field.quantities, scattered_pressure: 1 }
    withWholeField(solver, { ...field, quantities }, (whole) => this.series?.add(whole))
  }

  flush(): Written {
    const [probeBytes, energyBytes, solidBytes] = this.tables.map((table) => table.flush())
    const { peakEnergy } = this.snapshotTimes
    return { probeBytes, energyBytes, solidBytes, snapshots: this.series?.flush() ?? [], peakEnergy }
  }

  /** Writes what only a complete run has, and gives the doubts about it. */
  finish(time: number): string[] {
    const { model, resolved } = this.simulation
    const { snapshots, wav } = resolved.output
    this.close()
    if (snapshots) this.snapshot(time)
    const doubts = this.ending.finish(time)
    for (const observer of this.observers) observer.write?.(this.out, time)
    doubts.push(...this.observers.flatMap((observer) => observer.doubts?.() ?? []))
    if (!this.probeColumns.length || !this.tables.length) return doubts
    const traces = readProbeTraces(this.out)
    writeProbeExports(this.out, traces, { wav, maxFrequency: model.band.high })
    return [...doubts, ...probeDoubts(this.simulation, this.probes.columns, this.roughness.errors(), traces)]
  }

  /** A table that fails does not keep the others open. */
  close(from: number = 0): void {
    try {
      this.tables[from]?.close()
    } finally {
      if (from < this.tables.length) this.close(from + 1)
    }
  }
}
