// Sensible first values for whatever the user adds to a case.
import { CASE_VERSION, caseSchema, type BoundarySpec, type Case, type SignalSpec } from '../../src-solver/case/schema'
import type { Key } from './keys'

export { centreFrequency } from '../../src-solver/case/signals/centre'

export type Shape = Extract<Case['mesh'], { shape: string }>['shape']

export function rounded(value: number, digits = 2): number {
  return Number(value.toPrecision(digits))
}

/** With the decimals that give a `size` this many digits, however far from the origin the value lies. */
export function roundedFor(value: number, size: number, digits: number): number {
  const decimals = digits - Math.ceil(Math.log10(size))
  return Number(value.toFixed(Math.min(20, Math.max(0, decimals)))) + 0
}

export function withDimension(vector: number[], dimension: number): number[] {
  return [...vector, 0, 0, 0].slice(0, dimension)
}

export function caseForMesh(file: string): Case {
  return caseSchema.parse({ version: CASE_VERSION, mesh: { file }, materials: { '*': 'water' } }) as Case
}

export function newCase(): Case {
  return caseSchema.parse({
    version: CASE_VERSION,
    mesh: { shape: 'disc', radius: 0.05, interior: 'void' },
    materials: { '*': 'water' },
    boundaries: { body: { type: 'rigid' } },
    incident: { direction: [1, 0], signal: { type: 'ricker', frequency: 20_000 } },
    farField: {},
  }) as Case
}

function sizeOf(mesh: Case['mesh']): number {
  if ('radius' in mesh) return mesh.radius
  return 'semiAxes' in mesh ? Math.max(...mesh.semiAxes) : 0.05
}

/** A built-in mesh about as large as the one that it replaces. A box's cells can be left to an `automatic` method. */
export function starterMesh(shape: Shape | 'box3', earlier: Case['mesh'], automatic: boolean = false): Case['mesh'] {
  const size = sizeOf(earlier)
  const interior = 'interior' in earlier ? earlier.interior : 'void'
  if (shape === 'disc' || shape === 'sphere') return { shape, radius: size, interior }
  if (shape === 'ellipse') return { shape, semiAxes: [size, size / 2], interior }
  if (shape === 'ellipsoid') return { shape, semiAxes: [size, size / 2, size / 2], interior }
  const filled = (value: number): number[] => new Array(shape === 'box3' ? 3 : 2).fill(value)
  const box = { shape: 'box', min: filled(-2 * size), max: filled(2 * size) }
  return (automatic ? box : { ...box, cells: filled(8) }) as Case['mesh']
}

export function starterSignal(type: Exclude<SignalSpec['type'], 'samples'>, frequency: number): SignalSpec {
  if (type === 'chirp') return { type, from: frequency / 2, to: 1.5 * frequency, duration: rounded(10 / frequency) }
  if (type === 'tone-burst') return { type, frequency, cycles: 5 }
  if (type === 'ramped-sine') return { type, frequency, rampCycles: 3 }
  return { type, frequency }
}

const OCTAVES = [125, 250, 500, 1000, 2000, 4000]

export const starterRows = (): number[][] => OCTAVES.map((band) => [band, 0.5])

export function starterBoundary(type: BoundarySpec['type'], frequency: number): BoundarySpec {
  if (type === 'impedance') return { type, absorption: 0.5 }
  if (type === 'porous') return { type, thickness: 0.05, flowResistivity: 20_000, model: 'miki' }
  if (type === 'table') return { type, quantity: 'absorption', rows: starterRows() }
  if (type === 'velocity') return { type, amplitude: 0.001, signal: starterSignal('ricker', frequency) }
  return { type }
}

interface NamedSignal {
  name: string
  key: Key
  signal: SignalSpec
}

export function signalsOf({ incident, sources, boundaries, ports }: Case): NamedSignal[] {
  return [
    ...(incident ? [{ name: 'Incident wave', key: ['incident', 'signal'], signal: incident.signal }] : []),
    ...(ports ? [{ name: 'Inlet', key: ['ports', 'signal'], signal: ports.signal }] : []),
    ...sources.map(({ signal }, index) => ({ name: `Source ${index + 1}`, key: ['sources', index, 'signal'], signal })),
    ...Object.entries(boundaries).flatMap(([name, wall]) =>
      wall.type === 'velocity'
        ? [{ name: `Wall ${name}`, key: ['boundaries', name, 'signal'], signal: wall.signal }]
        : [],
    ),
  ]
}
