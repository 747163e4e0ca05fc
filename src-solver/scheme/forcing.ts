import type { Signal } from '../case/signal'
import { FLUID_VALUES } from '../equations/acoustics'
import { isElastic } from '../equations/elasticity'
import { traceRow, variableCount, type Equation } from '../equations/equation'
import { cellOfFace } from '../mesh/topology'
import { dot } from '../spectral/vector'
import type { Discretisation } from './discretise'
import { cellsAt, starMatrix } from './flux'
import { itself, type KnownField, type Term, type Waveform } from './known/field'
import { echoesUpTo } from './known/filtered'
import { planeWave, type PlaneWave } from './known/plane-wave'

/** Entry k adds rates[k] · s(t − delays[k]) to the mass-weighted rate of nodes[k]. */
export interface Forcing {
  signal: Pick<Signal, 'value'>
  nodes: number[]
  delays: number[]
  /** [entry][variable], with as many for every entry. */
  rates: number[]
}

/** A forcing whose spectrum follows from that of a drive's signal. */
export type DrivenForcing = Forcing & { signal: Waveform }

/** How many rates an entry has. */
export const rateCount = (equation: Equation): number => Math.max(FLUID_VALUES, variableCount(equation))

/** One forcing for each waveform and equation. */
export class Forcings {
  readonly list: DrivenForcing[] = []
  private readonly known = new Map<Equation, Map<Waveform, DrivenForcing>>()

  of(equation: Equation, signal: Waveform): DrivenForcing {
    const own = this.known.get(equation) ?? new Map<Waveform, DrivenForcing>()
    const forcing = own.get(signal) ?? { signal, nodes: [], delays: [], rates: [] }
    if (!own.has(signal)) this.list.push(forcing)
    this.known.set(equation, own.set(signal, forcing))
    return forcing
  }
}

/** A forcing's entries on a subdomain's own nodes. */
export function ownEntries({ mesh, ownCells, owns, homeOf }: Discretisation, forcing: DrivenForcing): DrivenForcing {
  if (ownCells.length === mesh.cellCount) return forcing
  const { signal, nodes, delays, rates } = forcing
  const isOwn = nodes.map((node) => node >= 0 && owns(homeOf(node)))
  const kept = (list: number[]): number[] =>
    list.filter((_, at) => isOwn[Math.floor((at * nodes.length) / list.length)])
  return { signal, nodes: kept(nodes), delays: kept(delays), rates: kept(rates) }
}

/** Whether a subdomain may own nodes in any of some cells. */
export const isNear = ({ slotOf }: Discretisation, cells: number[]): boolean => cells.some((cell) => slotOf(cell) >= 0)

/** A point on one side of a face. `area` is negative on the outer side. */
interface SidePoint {
  equation: Equation
  node: number
  area: number
  normal: Float64Array
}

/** Adds the surface terms of a change (p*, u*) in the longitudinal wave's values on a face. */
function addFaceChange(
  forcings: Forcings,
  { waveform, delay }: Pick<Term, 'waveform' | 'delay'>,
  { equation, node, area, normal }: SidePoint,
  p: number,
  u: number,
): void {
  const { nodes, delays, rates } = forcings.of(equation, waveform)
  nodes.push(node)
  delays.push(delay)
  if (!isElastic(equation)) {
    rates.push(-area * u, -area * p * normal[0], -area * p * normal[1], -area * p * (normal[2] ?? 0))
    return
  }
  const [{ effort, flow }] = equation.waves[0].components
  const [efforts, flows] = [effort, flow].map((trace) => traceRow(trace, normal, rateCount(equation)))
  rates.push(...efforts.map((entry, v) => -area * (u * entry + p * flows[v])))
}

function minusIdentity(rows: number[][]): number[][] {
  return rows.map((row, i) => row.map((entry, j) => (i === j ? entry - 1 : entry)))
}

/**
 * The scattered-field form. The faces' own cells store the field less `known`, so the flux sees it added and they get
 * it subtracted again; cells across the faces store the field with it. Gives one forcing for each of its waveforms,
 * and one for each echo of those from a wall's memory, which is right up to `highest` Hz.
 */
export function scatteringForcings(
  discretisation: Discretisation,
  faces: Iterable<number>,
  known: KnownField,
  highest?: number,
): DrivenForcing[] {
  const { dimension } = discretisation.mesh
  const forcings = new Forcings()
  const echoed = echoesUpTo(highest)
  for (const face of faces) {
    if (!isNear(discretisation, cellsAt(discretisation, face))) continue
    const echo = discretisation.walls.get(face)?.memory?.echo
    const [own, other] = cellsAt(discretisation, face).map((cell) => discretisation.materials[cell])
    const [impedance] = own.impedances
    const rows = minusIdentity(starMatrix(discretisation, face))
    const { points, normals, areas } = discretisation.facePoints(face)
    const { coordinates } = discretisation.geometry(cellOfFace(discretisation.mesh, face))
    const inner = discretisation.innerNodes(face)
    const outer = rows.length > 2 ? discretisation.outerNodes(face) : undefined
    points.forEach((point, k) => {
      const normal = normals.subarray(k * dimension, (k + 1) * dimension)
      const position = Array.from(coordinates.subarray(point * dimension, (point + 1) * dimension))
      const near = { equation: own.equation, node: inner[k], area: areas[k], normal }
      const far = outer && { equation: other.equation, node: outer[k], area: -areas[k], normal }
      for (const term of known.terms(position)) {
        const trace = [term.state[0], dot(normal, term.state, 1)]
        const star = rows.map((row) => dot(trace, row))
        addFaceChange(forcings, term, near, star[0], star[1])
        if (far) addFaceChange(forcings, term, far, star[2], star[3])
        if (!echo) continue
        const arriving = (trace[0] + impedance * trace[1]) / 2
        const later = { ...term, waveform: echoed(echo)(term.waveform) }
        addFaceChange(forcings, later, near, arriving, -arriving / impedance)
      }
    })
  }
  return forcings.list
}

/** The same for a plane wave, which has one waveform. */
export function scatteringForcing(discretisation: Discretisation, faces: Iterable<number>, wave: PlaneWave): Forcing {
  const [forcing] = scatteringForcings(discretisation, faces, planeWave(wave))
  return forcing ?? { signal: wave.signal, nodes: [], delays: [], rates: [] }
}

/** `wave` as boundary data: the walls' condition holds for the field less the wave. */
export function boundaryDataForcing(discretisation: Discretisation, walls: Iterable<number>, wave: PlaneWave): Forcing {
  return scatteringForcing(discretisation, walls, { ...wave, amplitude: -wave.amplitude })
}

/** Rigid walls that move into the material at amplitude · s(t). */
export function pistonForcings(
  discretisation: Discretisation,
  walls: Iterable<number>,
  amplitude: number,
  signal: Signal,
): DrivenForcing[] {
  const { mesh, materials } = discretisation
  const forcings = new Forcings()
  const timing = { waveform: itself(signal), delay: 0 }
  for (const face of walls) {
    if (!isNear(discretisation, [cellOfFace(mesh, face)])) continue
    const { equation, impedances } = materials[cellOfFace(mesh, face)]
    const { normals, areas } = discretisation.facePoints(face)
    discretisation.innerNodes(face).forEach((node, k) => {
      const normal = normals.subarray(k * mesh.dimension, (k + 1) * mesh.dimension)
      addFaceChange(forcings, timing, { equation, node, area: areas[k], normal }, impedances[0] * amplitude, -amplitude)
    })
  }
  return forcings.list
}
