/** Every shipped example, with the exact or published answer that it must give. */
import { listExamples } from '../../case/examples'
import { loadCase } from '../../case/load'
import { resolveFluid } from '../../case/materials'
import { withMethodDefaults } from '../../case/method-schema'
import { DEFAULT_DEGREE, type Fluid } from '../../case/schema'
import { createSignal, type Signal } from '../../case/signal'
import { impedanceOf } from '../../equations/acoustics'
import { distance } from '../../spectral/vector'
import { greensTrace, pistonTrace, tubeTrace, type Trace } from '../exact/traces'
import type { Finding, RunnableVerification } from '../types'
import {
  farFieldError,
  farFields,
  nearFieldError,
  required,
  resonanceError,
  targetStrengthError,
  traceError,
  worst,
} from './errors'
import { solve, type Solved } from './solve'
import { beamError, chamberError, decayError, panelError, porousError } from './surroundings'

/** Of the examples' meshes. */
const GMSH_DISC_RADIUS = 0.4
const PISTON_RADIUS = 0.1
const CHAMBER = { length: 0.3, width: 0.2, ductWidth: 0.05 }
const MUFFLER = { length: 0.3, width: 0.14, ductWidth: 0.06, round: true }
const COUNTED_MODES = 8

const fluidOf = ({ loaded }: Solved, region: string = '*'): Fluid => resolveFluid(loaded.case.materials[region], {})

function boxLengths({ loaded }: Solved): number[] {
  const { min, max } = required('cells' in loaded.case.mesh ? loaded.case.mesh : undefined, 'a box')
  return max.map((upper, axis) => upper - min[axis])
}

function worstProbe(solved: Solved, scale: number, traceAt: (position: number[]) => Trace): Finding {
  return worst(
    solved.loaded.case.probes.map(({ name, position }) => {
      const trace = traceAt(position)
      return traceError(solved, name, (time) => scale * trace(time))
    }),
  )
}

/** For a case that one moving wall drives. `traceAt` gives the pressure per unit of ρc and amplitude. */
function drivenError(
  solved: Solved,
  traceAt: (velocity: Signal, position: number[], soundSpeed: number) => Trace,
): Finding {
  const { case: spec, folder } = solved.loaded
  const { amplitude, signal } = required(
    Object.values(spec.boundaries).find((wall) => wall.type === 'velocity'),
    'a piston',
  )
  const fluid = fluidOf(solved)
  return worstProbe(solved, amplitude * impedanceOf(fluid), (position) =>
    traceAt(createSignal(signal, folder), position, fluid.soundSpeed),
  )
}

function sourceError(solved: Solved): Finding {
  const [{ position: origin, amplitude, signal }] = solved.loaded.case.sources
  const pulse = createSignal(signal, solved.loaded.folder)
  return worstProbe(solved, amplitude, (position) =>
    greensTrace(origin.length, pulse, distance(position, origin), fluidOf(solved).soundSpeed),
  )
}

function pistonError(solved: Solved): Finding {
  return drivenError(solved, (velocity, [, , z], speed) => pistonTrace(velocity, PISTON_RADIUS, z, speed))
}

function tubeError(solved: Solved): Finding {
  const wall = solved.loaded.case.boundaries.xmax
  const reflection = Math.sqrt(1 - required('absorption' in wall ? wall.absorption : undefined, 'an absorption'))
  return drivenError(solved, (velocity, [x], speed) => tubeTrace(velocity, boxLengths(solved)[0], reflection, x, speed))
}

function modeError(solved: Solved): Finding {
  const orders = [...new Array(COUNTED_MODES + 1).keys()]
  // f² = Σ (n c / 2L)², over the axes.
  const frequencies = boxLengths(solved).reduce(
    (sofar, length) =>
      sofar.flatMap((f) => orders.map((n) => Math.hypot(f, (n * fluidOf(solved).soundSpeed) / (2 * length)))),
    [0],
  )
  const lowest = frequencies.sort((a, b) => a - b).slice(1, COUNTED_MODES + 1)
  return resonanceError(solved, solved.loaded.case.probes[0].name, lowest)
}

function gmshDiscError(solved: Solved): Finding {
  const layers = [{ radius: GMSH_DISC_RADIUS, fluid: fluidOf(solved, 'steel') }]
  return nearFieldError(solved, { dimension: 2, medium: fluidOf(solved, 'water'), layers })
}

export type Measure = Pick<RunnableVerification, 'measure' | 'axes'> & {
  compare(solved: Solved, threads?: number): Finding | Promise<Finding>
}

const TRACE_AXES = { x: { name: 'Time', unit: 's' }, y: { name: 'Pressure', unit: 'Pa' } }
export const STRENGTH_AXES = { x: { name: 'Frequency', unit: 'Hz' }, y: { name: 'Target strength', unit: 'dB' } }

export const probes = (against: string, compare: Measure['compare']): Measure => ({
  measure: `relative L2 error of the worst probe against ${against}`,
  axes: TRACE_AXES,
  compare,
})
const series: Measure = {
  measure: 'relative error of the complex far field in all directions, and of the probes, against the series',
  axes: TRACE_AXES,
  compare(solved) {
    const near = nearFieldError(solved)
    return { ...near, maxError: Math.max(near.maxError, farFieldError(solved).maxError) }
  },
}
export const backscatter = (skipNulls: boolean): Measure => ({
  measure: `largest error in target strength against the series${skipNulls ? ', away from its nulls' : ''}, in dB`,
  axes: STRENGTH_AXES,
  compare: (solved) => targetStrengthError(solved, { skipNulls }),
})
const jech = (targetStrength: number): Measure => ({
  measure: `error in target strength against the ${targetStrength} dB of Jech et al. (2015), in dB`,
  axes: STRENGTH_AXES,
  compare: (solved) => targetStrengthError(solved, { published: () => targetStrength }),
})
const greens = probes("the Green's function", sourceError)
const modes: Measure = {
  measure: `largest relative error in the ${COUNTED_MODES} lowest frequencies`,
  axes: { x: { name: 'Mode' }, y: { name: 'Frequency', unit: 'Hz' } },
  compare: modeError,
}

export const FREQUENCY = { name: 'Frequency', unit: 'Hz' }
const decay: Measure = {
  measure: 'largest relative error from 0.3 to 2 MHz in the loss, and in the change of the phase speed',
  axes: { x: FREQUENCY, y: { name: 'Loss', unit: 'Np/m' } },
  compare: (solved) => decayError(solved, 3e5, 2e6),
}
const tube = (against: string, compare: Measure['compare']): Measure => ({
  measure: `largest error in the complex reflection against ${against}`,
  axes: { x: FREQUENCY, y: { name: 'Absorption' } },
  compare,
})
const panel = tube('the formula that made its table', (solved) => panelError(solved, 0.8, 0.15, 0.04))
const withImage: Measure = {
  measure: 'relative error of the complex far field in all directions, against the series for the body and its image',
  axes: STRENGTH_AXES,
  compare: (solved) => ({ ...targetStrengthError(solved), maxError: farFieldError(solved).maxError }),
}
const beam: Measure = {
  measure: 'largest error of the complex far field against 2 J₁(x)/x, as a share of that on the axis',
  axes: { x: { name: 'Angle from the axis', unit: '°' }, y: { name: 'Directivity' } },
  compare: (solved) => beamError(solved, PISTON_RADIUS),
}
const chamber: Measure = {
  measure: 'largest error in transmission loss against matched modes, in dB',
  axes: { x: FREQUENCY, y: { name: 'Transmission loss', unit: 'dB' } },
  compare: (solved) => chamberError(solved, CHAMBER),
}

const muffler: Measure = { ...chamber, compare: (solved) => chamberError(solved, MUFFLER) }
const converged: Measure = {
  measure: 'largest difference in target strength from a solve two degrees higher, in dB',
  axes: STRENGTH_AXES,
  async compare(solved, threads) {
    const { case: spec, folder } = solved.loaded
    const method = { ...spec.method, degree: spec.method.degree + 2 }
    const finer = await solve({ folder, case: { ...spec, method, time: {} } }, threads)
    const strengths = new Map(farFields(finer).map(([back]) => [back.frequency, 20 * Math.log10(back.computed.abs())]))
    return targetStrengthError(solved, { published: (frequency) => required(strengths.get(frequency), 'a far field') })
  },
}

/** The bound holds from the example's own degree upwards. */
export function example(
  name: string,
  title: string,
  { compare, ...described }: Measure,
  bound: number,
  quick: boolean = false,
  ownDegree: number = DEFAULT_DEGREE,
): RunnableVerification {
  return {
    name,
    title,
    ...described,
    degrees: [ownDegree],
    couplings: ['hybrid'],
    quick,
    published: [],
    async run({ degree, coupling, threads, isOwnDegree }) {
      const loaded = loadCase(
        required(
          listExamples().find((entry) => entry.name === name),
          `the example ${name}`,
        ).file,
      )
      const given = { ...loaded.case.method, coupling, ...(!isOwnDegree && { degree }) }
      const method = withMethodDefaults(given, loaded.case.version)
      const solved = await solve({ ...loaded, case: { ...loaded.case, method } }, threads)
      const finding = { ...(await compare(solved, threads)), degree: solved.loaded.case.method.degree }
      return degree >= ownDegree && coupling !== 'cg' ? { ...finding, bound } : finding
    },
  }
}

export const EXAMPLE_CASES = [
  example('disc', 'A penetrable disc at oblique incidence', series, 0.01, true),
  example('shelled-disc', 'A void in two fluid shells', series, 0.01, true),
  example('gmsh-disc', 'A steel disc on a Gmsh mesh', probes('the series', gmshDiscError), 1e-3),
  example('sphere', 'A penetrable sphere', series, 0.01, true),
  example('oblique-sphere', 'A penetrable sphere at oblique incidence', series, 0.01),
  example('rigid-sphere', 'A rigid sphere from 12 to 80 kHz', backscatter(false), 0.1),
  example('soft-sphere', 'A pressure-release sphere from 12 to 80 kHz', backscatter(false), 0.1),
  example('gas-sphere', 'A gas-filled sphere from 12 to 80 kHz', backscatter(false), 0.1),
  example('weak-sphere', 'A weakly scattering sphere from 12 to 80 kHz', backscatter(true), 0.3),
  example('rigid-spheroid', 'A rigid prolate spheroid at 38 kHz', jech(-30.07), 0.3),
  example('soft-spheroid', 'A pressure-release prolate spheroid at 38 kHz', jech(-28.62), 0.3),
  example('point-source-2d', 'A point source in 2D', greens, 1e-3, true),
  example('point-source-3d', 'A point source in 3D', greens, 1e-3),
  example('piston', 'A baffled piston on its axis', probes('the Rayleigh integral', pistonError), 3e-3),
  example('impedance-tube', 'An impedance tube', probes('the sum of echoes', tubeError), 1e-3, true),
  example('box-modes', 'The modes of a rigid box', modes, 1e-4),
  example('lossy-wave', 'A plane wave in a lossy tissue', decay, 0.01, true),
  example('lossy-sphere', 'A lossy sphere in a lossy medium', series, 0.01),
  example('porous-tube', 'A porous layer in an impedance tube', tube("Miki's model", porousError), 0.02, true),
  example('panel-tube', 'A tabulated panel in an impedance tube', panel, 0.02),
  example('sphere-over-ground', 'A rigid sphere over rigid ground', withImage, 0.01),
  example('piston-beam', "A baffled piston's directivity", beam, 0.01),
  example('expansion-chamber', "An expansion chamber's transmission loss", chamber, 0.1),
  example('muffler', "A round muffler's transmission loss, on cut cells", muffler, 0.2),
  example('fish', 'A fish with a swimbladder, on cut cells', converged, 0.2, false, 4),
]
