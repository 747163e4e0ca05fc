import type { Colours, Contours, Geometry, SceneInfo } from '../../src-solver/view/protocol'
import type { ViewClient } from './client'
import type { FieldColouring } from './colourings'
import { pauseAfter } from './pacing'
import { fieldScale, meshScale, pressuresAt, rangeFor, type Range, type Scale } from './scales'
import { SteadyRange, typicalPeak } from './steady-range'
import type { ViewportProps } from './types'
import type { Settings } from './use-settings'

export interface Painting extends Colours {
  scale: Scale
  contours: Contours
  isovalues: number[]
  field?: { time: number; range: Range }
}

/** The automatic range stays above these shares of the incident wave, so that mere noise is not shown at full colour. */
const QUIET_SHARES: Record<string, number> = { pressure: 0.1, scattered_pressure: 0.005 }

const MESH_REST_MILLISECONDS = 500

/** Fetches the values that colour a geometry, and keeps their ranges from frame to frame. */
export class Painter {
  /** A stepping solver is left alone until then. */
  restUntil: number = 0
  /** By quantity. */
  private readonly ranges: Map<string, { steady: SteadyRange; amplitude: number }> = new Map()
  private lastTime: number = -Infinity
  private lastScale?: { key: string; scale: Scale }

  constructor(
    private readonly props: ViewportProps,
    private readonly client: ViewClient,
    private readonly settings: Settings,
  ) {}

  forgetRanges(): void {
    this.ranges.clear()
  }

  async mesh(geometry: Geometry, scene: SceneInfo): Promise<Painting> {
    const by = this.settings.meshColouring.value
    const colours = await this.client.recall('paint', { type: 'colours', geometry: geometry.id, by })
    this.restUntil = performance.now() + MESH_REST_MILLISECONDS
    return { ...colours, contours: {}, isovalues: [], scale: this.kept([by, scene.id], () => meshScale(by, scene)) }
  }

  async field(geometry: Geometry, colouring: FieldColouring, version: number): Promise<Painting> {
    const { quantity } = colouring
    const isovalues = this.isovalues(colouring)
    const frame = await this.client.recall(
      'paint',
      { type: 'frame', geometry: geometry.id, quantity, isovalues },
      version,
    )
    const { values, contours, time } = frame
    if (this.props.live && time < this.lastTime) this.forgetRanges()
    this.lastTime = time
    this.follow(colouring, values.some(({ length }) => length) ? typicalPeak(values) : (contours.peak ?? 0))
    this.restUntil = performance.now() + pauseAfter(frame)
    return { values, contours, isovalues, scale: this.scale(colouring), field: { time, range: this.range(colouring) } }
  }

  isovalues(colouring: FieldColouring): number[] {
    const { isosurfaces, isoFraction, typedIsovalues, levelReference } = this.settings.choices
    if (!isosurfaces) return []
    const typed = typedIsovalues[colouring.key]
    if (typed) return colouring.kind === 'level' ? typed.flatMap((level) => pressuresAt(level, levelReference)) : typed
    const [min, max] = this.scale(colouring).domain
    return (min < 0 ? [max, min] : [max]).map((end) => end * isoFraction)
  }

  private follow({ quantity, kind }: FieldColouring, peak: number): void {
    const topic = JSON.stringify(quantity)
    const steady = this.ranges.get(topic)?.steady ?? new SteadyRange()
    const share = kind === 'phase' ? 0 : (QUIET_SHARES[quantity.name] ?? 0)
    const least = share * Math.abs(this.props.incidentAmplitude ?? 0)
    this.ranges.set(topic, { steady, amplitude: steady.follow(peak, least) })
  }

  private range(colouring: FieldColouring): Range {
    const { lockedRanges, levelReference } = this.settings.choices
    const amplitude = this.ranges.get(JSON.stringify(colouring.quantity))?.amplitude ?? 1
    return lockedRanges[colouring.key] ?? rangeFor(colouring, amplitude, levelReference)
  }

  private scale(colouring: FieldColouring): Scale {
    const { levelReference, colourMaps } = this.settings.choices
    const range = this.range(colouring)
    const map = colourMaps[colouring.kind]
    return this.kept([colouring.key, range, levelReference, map], () =>
      fieldScale(colouring, range, levelReference, map),
    )
  }

  /** The same object while nothing changes, which spares the colour texture. */
  private kept(parts: unknown[], make: () => Scale): Scale {
    const key = JSON.stringify(parts)
    if (this.lastScale?.key !== key) this.lastScale = { key, scale: make() }
    return this.lastScale.scale
  }
}
