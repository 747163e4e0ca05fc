import {
  categoryColour,
  CYCLIC,
  FIELD_MAPS,
  POOR_TO_GOOD,
  SEQUENTIAL,
  TANGLED,
  type ColourMap,
  type FieldMapName,
  type Rgb,
} from '../../src-solver/figures/colour-maps'
import type { MeshColouring, SceneInfo } from '../../src-solver/view/protocol'
import { fieldUnit, MESH_LABELS, type FieldColouring } from './colourings'

export type Range = [min: number, max: number]

/** How values become colours, and how to tell the reader. */
export interface Scale {
  title: string
  /** Values beyond it take the colours of its ends. */
  domain: Range
  colourOf(value: number): Rgb
  /** Its ends meet, so values must not be interpolated across them. */
  cyclic?: boolean
  /** In the unit that it names. */
  bar?: { range: Range; unit: string; map: ColourMap }
  entries: { name: string; colour: Rgb }[]
}

export const LEVEL_REFERENCES = [
  { value: 1e-6, label: '1 µPa' },
  { value: 2e-5, label: '20 µPa' },
  { value: 1, label: '1 Pa' },
]
const LEVEL_SPAN = 40

const fractionOf = ([min, max]: Range, value: number): number => (value - min) / (max - min)
export const levelOf = (pressure: number, reference: number): number => 20 * Math.log10(Math.abs(pressure) / reference)
/** The crest and the trough that have this level. */
export const pressuresAt = (level: number, reference: number): number[] =>
  [1, -1].map((sign) => sign * reference * 10 ** (level / 20))

function continuous(title: string, range: Range, map: ColourMap, baseUnit: string = ''): Scale {
  const { factor, unit } = fieldUnit(Math.max(...range.map(Math.abs)), baseUnit)
  const bar = { range: [range[0] / factor, range[1] / factor] as Range, unit, map }
  return { title, domain: range, colourOf: (value) => map(fractionOf(range, value)), bar, entries: [] }
}

/** Values index `names`, and -1 is none of them. Only those with a name are listed. */
function categorical(title: string, names: (string | undefined)[], none?: string): Scale {
  const entries = names.flatMap((name, index) => (name === undefined ? [] : { name, colour: categoryColour(index) }))
  if (none) entries.push({ name: none, colour: categoryColour(-1) })
  return { title, domain: [-1.5, names.length - 0.5], colourOf: (value) => categoryColour(Math.round(value)), entries }
}

export function meshScale(by: MeshColouring, { regions, boundaries, resolution, quality }: SceneInfo): Scale {
  const title = MESH_LABELS[by]
  if (by === 'region')
    return categorical(
      title,
      regions.map(({ name, cells }) => (cells ? name : undefined)),
    )
  if (by === 'boundary') return categorical(title, boundaries, 'no name')
  if (by === 'coupling') return categorical('Faces', [undefined, 'DG'], 'CG or exterior')
  if (by === 'resolution') {
    const { min = 0, max = 1 } = resolution ?? {}
    // A few tiny elements must not flatten the coarse end, which is the one that matters.
    const range: Range = [Math.floor(min), Math.max(Math.floor(min) + 1, Math.ceil(Math.min(max, 4 * min)))]
    return continuous(title, range, SEQUENTIAL)
  }
  const entries = quality.tangled ? [{ name: 'tangled', colour: TANGLED }] : []
  const colourOf = (value: number): Rgb => (value < 1e-3 ? TANGLED : POOR_TO_GOOD(value))
  return { ...continuous(title, [0, 1], POOR_TO_GOOD), colourOf, entries }
}

/** The range that suits values up to `amplitude`; in dB for a level. */
export function rangeFor({ kind }: FieldColouring, amplitude: number, reference: number): Range {
  if (kind === 'phase') return [-Math.PI, Math.PI]
  if (kind !== 'level') return [kind === 'signed' ? -amplitude : 0, amplitude]
  const top = 5 * Math.ceil(levelOf(amplitude, reference) / 5 - 1e-9)
  return [top - LEVEL_SPAN, top]
}

export const usualMap = ({ kind }: FieldColouring): FieldMapName =>
  kind === 'signed' ? 'Blue, white, red' : 'Indigo to yellow'

export function fieldScale(colouring: FieldColouring, range: Range, reference: number, chosen?: FieldMapName): Scale {
  const { label, kind, unit } = colouring
  const map = FIELD_MAPS[chosen ?? usualMap(colouring)]
  if (kind === 'phase') return { ...continuous(label, range, CYCLIC, unit), cyclic: true }
  if (kind !== 'level') return continuous(label, range, map, unit)
  // The signed pressure is interpolated and its level taken per pixel, so that nulls stay sharp.
  const top = reference * 10 ** (range[1] / 20)
  return {
    title: label,
    domain: [-top, top],
    colourOf: (value) => map(fractionOf(range, levelOf(value, reference))),
    bar: { range, unit: `dB re ${LEVEL_REFERENCES.find(({ value }) => value === reference)?.label}`, map },
    entries: [],
  }
}
