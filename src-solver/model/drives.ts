import { memoised } from '../memoised'
import { cellOfFace } from '../mesh/topology'
import type { SignalSpec } from '../case/schema'
import { isSolid } from '../case/moduli'
import type { Signal } from '../case/signal'
import { bandLimited } from '../case/signals/band-limit'
import { patchPistons } from '../scheme/cut/forcing'
import type { Discretisation, Quadrature } from '../scheme/discretise'
import { ownEntries, pistonForcings, scatteringForcings, type DrivenForcing } from '../scheme/forcing'
import type { KnownField } from '../scheme/known/field'
import { monopole, radialWave } from '../scheme/known/monopole'
import type { PlaneWave } from '../scheme/known/plane-wave'
import { pointForcing } from '../scheme/point'
import { impedanceOf } from '../equations/acoustics'
import { fittedBand } from './losses'
import type { Model } from './model'
import { incidentDrive, portDrives } from './plane-drives'
import type { Posed } from './problem'
import { passBand } from './recordings'
import { signalAt, type Key } from './signals'
import { coreOf } from './sources'

/** An exact field that some cells leave out of what they store. */
export interface Background {
  field: KnownField
  covers(cell: number): boolean
}

/** Something that puts sound into the mesh. */
export interface Drive {
  kind: 'incident' | 'source' | 'piston' | 'port'
  amplitude: number
  /** Its signal, with the delay filled in. */
  spec: SignalSpec
  signal: Signal
  /** Those on a subdomain's own nodes. */
  forcingsOn(discretisation: Discretisation): DrivenForcing[]
  backgrounds: Background[]
  /** Its field in free space, if the scattered field is the total less that. */
  free?: KnownField
  /** The least and the greatest delay with which the signal acts on the mesh. */
  lag: [number, number]
}

export interface Drives {
  list: Drive[]
  incident?: PlaneWave
  /** The size of the smallest drive, as a pressure. */
  pressureScale: number
  /** No recording holds anything above this frequency. Zero if there are none. */
  cutOff: number
}

/** What the drives are laid on. */
export interface DriveContext extends Pick<Posed, 'entries' | 'rootCell'> {
  model: Model
  quadrature: Quadrature
  /** The signal as it drives the mesh. */
  signalOf(key: Key, spec: SignalSpec): Signal
  /** No signal holds much above this frequency. */
  highest: number
}

function sourceDrive({ model, entries, signalOf, highest }: DriveContext, index: number, cutOff: number): Drive {
  const { incident, sources } = model.loaded.case
  const { position, amplitude, signal: given } = sources[index]
  const { locations, zone } = entries[index]
  const signal = signalOf(['sources', index], given)
  const fluid = model.materials.cellFluid[locations[0].cell]
  const wave = radialWave(position.length, signal, fluid, fluid.fit ? highest : Math.max(signal.band.high, cutOff / 2))
  const shape = { wave, soundSpeed: fluid.soundSpeed, core: coreOf(model, index) }
  const images = (zone?.images ?? []).map(({ position: centre, sign, faces }) => {
    const field = monopole({ ...shape, centre, amplitude: sign * amplitude })
    const covers = (cell: number): boolean => zone?.cells.has(cell) ?? false
    return { field, covers, faces }
  })
  const free = images[0]?.field ?? monopole({ ...shape, centre: position, amplitude })
  return {
    kind: 'source',
    amplitude,
    spec: { ...given, delay: signal.delay },
    signal,
    forcingsOn: (discretisation) =>
      zone
        ? images.flatMap(({ faces, field }) => scatteringForcings(discretisation, faces, field, highest))
        : [pointForcing(discretisation, locations, amplitude, signal)],
    backgrounds: images,
    free: model.rules.backgrounds && !incident && !isSolid(fluid) ? free : undefined,
    lag: [0, 0],
  }
}

function pistonDrives({ model, signalOf }: DriveContext): (Drive & { pressure: number })[] {
  const { loaded, conditions, patchConditions, materials, mesh } = model
  return Object.entries(loaded.case.boundaries).flatMap(([name, boundary]) => {
    if (boundary.type !== 'velocity') return []
    const { amplitude } = boundary
    const signal = signalOf(['boundaries', name], boundary.signal)
    const [walls, patches] = [conditions, patchConditions].map((own) =>
      [...own].filter(([, condition]) => condition.name === name).map(([index]) => index),
    )
    const cutCell = mesh.cut?.patches[patches[0]]?.sides[0].cell
    const fluid = materials.cellFluid[cutCell ?? cellOfFace(mesh, walls[0] ?? 0)]
    return {
      kind: 'piston',
      amplitude,
      pressure: amplitude * impedanceOf(fluid),
      spec: { ...boundary.signal, delay: signal.delay },
      signal,
      forcingsOn: (discretisation: Discretisation) => [
        ...pistonForcings(discretisation, walls, amplitude, signal),
        ...patchPistons(discretisation, patches, amplitude, signal),
      ],
      backgrounds: [],
      lag: [0, 0],
    }
  })
}

/** A subdomain builds the forcings of the cells round it too, and keeps what falls on its own nodes. */
function onOwnNodes(drive: Drive): Drive {
  const forcingsOn = (discretisation: Discretisation): DrivenForcing[] =>
    drive.forcingsOn(discretisation).map((forcing) => ownEntries(discretisation, forcing))
  return { ...drive, forcingsOn: memoised(forcingsOn) }
}

/** The incident wave comes first, then the sources, then the moving walls in the order of the case. Ports stand alone. */
export function buildDrives(model: Model, posed: Posed, quadrature: Quadrature): Drives {
  const { loaded, rules } = model
  const pass = passBand(model)
  const cutOff = 2 * pass
  const signalOf = (key: Key, spec: SignalSpec): Signal => {
    const signal = signalAt(loaded, key, spec, rules)
    return pass ? bandLimited(signal, pass) : signal
  }
  const highest = Math.max(fittedBand(loaded, model.band).high, pass)
  const context = { entries: posed.entries, rootCell: posed.rootCell, model, quadrature, signalOf, highest }
  const incident = loaded.case.incident && incidentDrive(context, loaded.case.incident)
  const waves = [
    ...(incident ? [incident] : []),
    ...loaded.case.sources.map((_, k) => sourceDrive(context, k, cutOff)),
    ...portDrives(context),
  ]
  const pistons = pistonDrives(context)
  const scales = [...waves.map(({ amplitude }) => amplitude), ...pistons.map(({ pressure }) => pressure)]
  const pressureScale = Math.min(...scales.map((scale) => Math.abs(scale) || 1))
  return { list: [...waves, ...pistons].map(onOwnNodes), incident: incident?.wave, pressureScale, cutOff }
}
