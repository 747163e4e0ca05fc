import { ticks } from 'd3-array'
import type { SceneInfo, Vector } from '../../../src-solver/view/protocol'
import { project, type Projection } from '../camera'
import { AXIS_NAMES, plus, times, vectorOf } from '../vectors'

type Pixel = number[]

export interface Label {
  at: Pixel
  text: string
  anchor: 'start' | 'middle' | 'end'
}

export interface Ruler {
  /** An SVG path of the line and its ticks. */
  path: string
  labels: Label[]
  title: Label
}

const CHARACTER_WIDTH = 6.4
const SHORTEST_RULER = 50
/** Rulers stay this far inside the view. */
const INSET = { left: 64, right: 24, top: 12, bottom: 42 }

export function lengthUnit({ scale }: SceneInfo): { factor: number; unit: string } {
  if (scale < 5e-4) return { factor: 1e-6, unit: 'µm' }
  if (scale < 0.3) return { factor: 1e-3, unit: 'mm' }
  return scale < 5e3 ? { factor: 1, unit: 'm' } : { factor: 1e3, unit: 'km' }
}

function tickText(value: number): string {
  return String(Number(value.toPrecision(12))).replace('-', '−')
}

/** Of the box's four edges along an axis, the start of the one that lies furthest in a direction on the screen. */
function outermostEdge({ bounds }: SceneInfo, view: Projection, axis: number, outward: Pixel): Vector {
  const direction = plus(times(view.right, outward[0]), view.up, -outward[1])
  return vectorOf((k) => (k !== axis && direction[k] > 1e-9 ? bounds.max[k] : bounds.min[k]))
}

/** The part of the line from `start` by `span` that is in view, as fractions of it. */
function visiblePart(start: Pixel, span: Pixel, low: Pixel, high: Pixel): [number, number] {
  let [from, to] = [0, 1]
  for (const k of [0, 1]) {
    if (Math.abs(span[k]) < 1e-6) continue
    const ends = [low[k], high[k]].map((limit) => (limit - start[k]) / span[k])
    from = Math.max(from, Math.min(...ends))
    to = Math.min(to, Math.max(...ends))
  }
  return [from, to]
}

function rulerAlong(info: SceneInfo, view: Projection, axis: number): Ruler | undefined {
  const extent = info.bounds.max[axis] - info.bounds.min[axis]
  const span = [view.right[axis], -view.up[axis]].map((share) => share * extent * view.scale)
  const length = Math.hypot(...span)
  if (length < SHORTEST_RULER) return undefined
  const upright = Math.abs(span[0]) < 1e-6 * length
  const side = upright ? Math.sign(span[1]) : Math.sign(span[0])
  const outward = [(-side * span[1]) / length, (side * span[0]) / length]
  const start = project(view, outermostEdge(info, view, axis, outward))
  const [low, high] = [
    [INSET.left, INSET.top],
    [view.width - INSET.right, view.height - INSET.bottom],
  ]
  // Seen square on, a ruler is true anywhere, so it waits at the edge of the view.
  if (view.out.some((x) => Math.abs(x) > 1 - 1e-9)) {
    if (upright) start[0] = Math.max(start[0], low[0])
    else start[1] = Math.min(start[1], high[1])
  }
  const [from, to] = visiblePart(start, span, low, high)
  if ((to - from) * length < SHORTEST_RULER) return undefined

  const { factor, unit } = lengthUnit(info)
  const valueAt = (fraction: number): number =>
    (info.origin[axis] + info.scale * (info.bounds.min[axis] + fraction * extent)) / factor
  const pixelAt = (fraction: number, gap: number): Pixel =>
    start.map((x, k) => x + fraction * span[k] + gap * outward[k])
  const ticksFor = (spacing: number): number[] => {
    const found = ticks(valueAt(from - 1e-6), valueAt(to + 1e-6), ((to - from) * length) / spacing)
    return found.length > 1 || spacing < 1 ? found : ticksFor(0.7 * spacing)
  }
  const widthOf = (values: number[]): number =>
    CHARACTER_WIDTH * Math.max(0, ...values.map((value) => tickText(value).length))
  const values = ticksFor(Math.max(64, 2 * widthOf(ticksFor(64)) * Math.abs(outward[1])))
  const fractions = values.map((value) => (value - valueAt(0)) / (valueAt(1) - valueAt(0)))
  const anchor = Math.abs(outward[0]) < 0.5 ? 'middle' : outward[0] < 0 ? 'end' : 'start'
  const labelGap = anchor === 'middle' ? 15 : 10
  const titleGap = labelGap + (anchor === 'middle' ? 18 : 12 + widthOf(values) * Math.abs(outward[0]))
  return {
    path: [
      `M${pixelAt(from, 0)}L${pixelAt(to, 0)}`,
      ...fractions.map((at) => `M${pixelAt(at, 0)}L${pixelAt(at, 5)}`),
    ].join(''),
    labels: values.map((value, k) => ({ at: pixelAt(fractions[k], labelGap), text: tickText(value), anchor })),
    title: { at: pixelAt((from + to) / 2, titleGap), text: `${AXIS_NAMES[axis]} (${unit})`, anchor },
  }
}

/** Rulers along the box's silhouette. A label that would touch an earlier one is left out. */
export function rulersOf(info: SceneInfo, view: Projection): Ruler[] {
  const rulers = AXIS_NAMES.slice(0, info.dimension).flatMap((_, axis) => rulerAlong(info, view, axis) ?? [])
  const placed: { x: number; y: number; half: number }[] = []
  const fits = ({ at, text, anchor }: Label): boolean => {
    const half = (CHARACTER_WIDTH * text.length) / 2
    const box = { x: at[0] + { start: half, middle: 0, end: -half }[anchor], y: at[1], half }
    const clash = placed.some(
      ({ x, y, half: other }) => Math.abs(x - box.x) < half + other + 4 && Math.abs(y - box.y) < 13,
    )
    return !clash && placed.push(box) > 0
  }
  return rulers.map((ruler) => ({ ...ruler, labels: ruler.labels.filter(fits) }))
}

/** The axes as the corner's compass shows them, foreshortened from unit length. */
export function compassOf(view: Projection): { name: string; tip: Pixel }[] {
  return AXIS_NAMES.map((name, axis) => ({ name, tip: [view.right[axis], -view.up[axis]] })).filter(
    ({ tip }) => Math.hypot(...tip) > 0.1,
  )
}
