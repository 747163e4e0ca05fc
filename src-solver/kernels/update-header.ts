import { inverseMasses, type Material } from '../equations/equation'
import { isPotential } from '../equations/potential'
import { storageRows } from '../equations/relaxed-energy'
import type { Arena, Reals } from './arena'
import type { RecordLayout } from './records'
import { headerOffset } from './update'

export interface Scales {
  /** The factor on all mass-weighted quantities. */
  mass: number
  /** Values far below these are rounded to zero. */
  leastEffort: number
  leastFlow: number
  leastPotential: number
}

/** [row and entry][variable] of each variable's `storageRows`. */
function storageOf({ relaxations }: Material): number[][] {
  const byVariable = (relaxations[0]?.strengths ?? []).map((_, variable) =>
    storageRows(relaxations.map(({ rate, strengths }) => ({ rate, strength: strengths[variable] }))).flat(),
  )
  return (byVariable[0] ?? []).map((_, entry) => byVariable.map((entries) => entries[entry]))
}

/** Gives the address of an update's header. The rows are in the order of HEADER_ROWS. */
export function writeHeader(arena: Arena, layout: RecordLayout, inverseMass: number[], rest: number[][]): number {
  const header = arena.allocate(headerOffset(layout, 1 + rest.length))
  const row = (index: number): Reals => arena.realsAt(header + headerOffset(layout, index), layout.width)
  // The energy divides by the padding too.
  row(0).fill(1).set(inverseMass)
  rest.forEach((values, index) => row(1 + index).set(values))
  return header
}

/** The same for nodes of a material. */
export function writeNodeHeader(arena: Arena, layout: RecordLayout, material: Material, scales: Scales): number {
  const { equation, relaxations } = material
  const leastFlow = isPotential(material) ? scales.leastPotential : scales.leastFlow
  const flush = [...equation.efforts.map(() => scales.leastEffort), ...equation.flows.map(() => leastFlow)]
  const relaxing = relaxations.flatMap(({ strengths, rate }) => [strengths, strengths.map(() => rate)])
  return writeHeader(arena, layout, inverseMasses(material), [flush, ...relaxing, ...storageOf(material)])
}
