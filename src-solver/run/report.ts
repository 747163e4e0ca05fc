import { sum } from 'd3-array'
import { isSolid } from '../case/moduli'
import { activeLevels } from '../kernels/substeps'
import { cellCoordinates } from '../mesh/mesh'
import { cutCellsIn, shapesOf } from '../mesh/tiles/shapes'
import { solidWarnings } from '../model/solid-warnings'
import { cutHints } from '../model/cut-hints'
import { shortfallWarnings } from '../model/automatic/shortfall'
import { describeBytes } from '../model/memory'
import { resolutionOf, type Resolution } from '../model/describe'
import { scatters } from '../model/plane-drives'
import { neededPointsPerWavelength } from '../model/resolution'
import { askedFrequencies } from '../model/signals'
import { facetHints } from '../model/facet-hint'
import { absorbingWarnings, LOWEST_SHARE } from '../model/open-boundary'
import { gapHints } from '../model/gap-hint'
import type { Model } from '../model/model'
import { planeWarnings } from '../model/planes'
import { probesOnSources } from '../model/sources'
import { recordingWarnings } from '../model/recordings'
import { isLossy } from '../model/timeline'
import { unitWarnings } from '../model/unit-hint'
import { hertz, listed, seconds } from '../model/wording'
import type { Simulation } from './simulation'
import type { CheckReport } from './types'

function resolutionWarnings({ model, solver }: Simulation, { regions, maxFrequency }: Resolution): string[] {
  const { band, loaded } = model
  const needed = neededPointsPerWavelength(loaded.case.method.degree)
  const coarse = regions
    .filter(({ pointsPerWavelength }) => pointsPerWavelength < needed)
    .map(
      (region) =>
        `Region "${region.name}" is under-resolved: it has ${region.pointsPerWavelength.toPrecision(2)} points per wavelength at ${hertz(band.high)}, the top of the signal's band, and needs ${needed.toPrecision(2)}. It resolves up to ${hertz(region.maxFrequency)}. Raise the degree or refine the mesh.`,
    )
  // A stated tolerance takes the place of the rule of thumb.
  const isStated = loaded.case.method.tolerance !== undefined
  const warnings = isStated ? shortfallWarnings(model) : coarse
  const asked = askedFrequencies(loaded)
  const unresolved = isStated && !warnings.length ? [] : asked.filter((frequency) => frequency > maxFrequency)
  const unheard = asked.filter((frequency) => frequency < band.low || frequency > band.high)
  const tooLow = asked.filter((frequency) => frequency >= band.low && frequency < LOWEST_SHARE * band.high)
  if (tooLow.length && solver.discretisation.pml) {
    warnings.push(
      `The open boundary is tuned to a band up to ${hertz(band.high)}, and echoes at ${listed(tooLow)}. Run those with a lower signal.`,
    )
  }
  if (unresolved.length) {
    warnings.push(
      `The mesh resolves frequencies up to ${hertz(maxFrequency)}, so results at ${listed(unresolved)} are unreliable.`,
    )
  }
  if (unheard.length) {
    warnings.push(
      `The signal's band runs from ${hertz(band.low)} to ${hertz(band.high)}. It carries little at ${listed(unheard)}, so results there are unreliable.`,
    )
  }
  return warnings
}

/** The true limit is seldom further above the automatic step than this. */
const BEYOND_MARGIN = 1.16

function setUpWarnings({ model, drives, solver, stable, timeline, entries }: Simulation): string[] {
  const { time, method } = model.loaded.case
  const warnings: string[] = []
  const direction = drives.incident?.direction
  const cutOff =
    direction && model.medium?.unbounded.find(({ face }) => scatters(solver.discretisation, face, direction))
  if (cutOff) {
    warnings.push(
      `The wall "${model.conditions.get(cutOff.face)?.name}" scatters the incident wave and runs into the outer boundary. Its reflection stops there, and that edge diffracts.`,
    )
  }
  if (time.step && time.step > BEYOND_MARGIN * stable.timeStep) {
    warnings.push(
      `time.step is above the stable step of ${seconds(stable.timeStep)}, so the run will very likely blow up.`,
    )
  }
  if (time.end === undefined && !isLossy(model)) {
    warnings.push(
      `No boundary lets sound out or absorbs it, so the field may never die away. The run ends by ${seconds(timeline.start + timeline.mostSteps * timeline.timeStep)}; set time.end to choose.`,
    )
  }
  if (time.end !== undefined && drives.list.every(({ signal, lag }) => signal.start + lag[0] > (time.end as number))) {
    warnings.push('No signal reaches the mesh before time.end. Check its delay.')
  }
  if (method.coupling === 'cg' && entries.some(({ rough }) => rough.length)) {
    warnings.push('A point source under "cg" coupling excites parasitic waves of about 10%. "hybrid" avoids them.')
  }
  return warnings
}

function fitsOf({
  materials: { cellFluid, regionOfCell, regionNames },
  walls,
}: Model): NonNullable<CheckReport['fits']> {
  const losses = regionNames.flatMap((name, region) => {
    const fit = cellFluid[regionOfCell.indexOf(region)]?.fit
    return fit ? [{ kind: 'loss' as const, name, order: fit.relaxations.length, error: fit.error }] : []
  })
  return [...losses, ...walls.fits.map(({ name, order, error }) => ({ kind: 'wall' as const, name, order, error }))]
}

/** Bytes per point of a snapshot, per facet of its surface, and per number in a table, as they come out in practice. */
const DISK = { point: 45, facet: 22, stress: 26, number: 22, farFieldRow: 130 }

export function reportOf(simulation: Simulation): CheckReport {
  const { model, solver, stable, timeline, drives, memoryBytes } = simulation
  const { mesh, materials, band } = model
  const { method, output, probes } = model.loaded.case
  const { discretisation } = solver
  const resolution = resolutionOf(mesh, materials, method.degree, band.high)
  const cell = simulation.rootCell(stable.limitingCell)
  const x = cellCoordinates(mesh, cell)
  const centre = (axis: number): number =>
    x.reduce((sum, value, at) => sum + (at % mesh.dimension === axis ? value : 0), 0) / (x.length / mesh.dimension)

  const steps = timeline.expectedSteps
  const files = output.snapshots + (output.peakPressure || output.mapFrequencies.length ? 1 : 0)
  const farField = simulation.resolved.farField
  const facets = files && sum(cutCellsIn(mesh), (cut) => shapesOf(mesh).skin(cut).patches.length)
  const diskBytes =
    DISK.facet * files * facets +
    (DISK.point + (materials.cellFluid.some(isSolid) ? DISK.stress : 0)) *
      files *
      discretisation.pointsPerCell *
      (output.includeLayer ? discretisation.mesh : mesh).cellCount +
    DISK.number * steps * (3 + probes.length * (drives.list.some(({ free }) => free) ? 2 : 1)) +
    DISK.farFieldRow * (farField?.frequencies?.length ?? 0) * (farField?.directions?.length ?? 0)
  const fits = fitsOf(model)
  const meaningless = unitWarnings(model, resolution)
  const levels = activeLevels(solver.levels, timeline.timeStep)
  const localSteps = levels.map(({ substeps, cells }, k) => ({
    substeps,
    elements: cells - (levels[k + 1]?.cells ?? 0),
  }))
  const large =
    diskBytes > 20e9
      ? [`The results will take about ${describeBytes(diskBytes)} of disk. Fewer snapshots would take less.`]
      : []

  return {
    dimension: mesh.dimension,
    ...(simulation.chosen && { chosen: simulation.chosen }),
    elements: mesh.cellCount,
    layerElements: discretisation.mesh.cellCount - mesh.cellCount,
    nodes: solver.nodeCount,
    timeStep: timeline.timeStep,
    ...(levels.length > 1 && { localSteps }),
    startTime: timeline.start,
    endTime: timeline.start + steps * timeline.timeStep,
    steps,
    limitingElement: {
      cell,
      tag: mesh.cellTags[cell],
      region: materials.regionNames[materials.regionOfCell[cell]],
      position: Array.from({ length: mesh.dimension }, (_, axis) => centre(axis)),
    },
    memoryBytes: Math.round(memoryBytes),
    diskBytes,
    estimatedSeconds: steps * simulation.secondsPerStep,
    maxFrequency: resolution.maxFrequency,
    band,
    regions: resolution.regions,
    ...(fits.length > 0 && { fits }),
    ...(meaningless.length > 0 && { unresolved: true }),
    warnings: [
      ...meaningless,
      ...mesh.warnings,
      ...materials.warnings,
      ...model.warnings,
      ...new Set(model.walls.warnings),
      ...planeWarnings(model),
      ...simulation.warnings,
      ...absorbingWarnings(model),
      ...setUpWarnings(simulation),
      ...recordingWarnings(model),
      ...resolutionWarnings(simulation, resolution),
      ...solidWarnings(model),
      ...facetHints(model),
      ...gapHints(model),
      ...cutHints(model, solver),
      ...probesOnSources(model),
      ...large,
    ],
  }
}
