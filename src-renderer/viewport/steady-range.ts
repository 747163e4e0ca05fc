const STEPS = [1, 1.5, 2, 3, 5, 7, 10]
const SAMPLES = 20_000
/** The field is singular at a point source, so this share of the points may raise the range by HEADROOM at most. */
const OUTLIERS = 0.002
const HEADROOM = 1.4
/** The range follows a fading field once it has fallen by this factor, and no further than FLOOR of its highest. */
const SLACK = 2.5
const FLOOR = 0.02

export function typicalPeak(surfaces: Float32Array[]): number {
  const stride = Math.ceil(surfaces.reduce((sum, { length }) => sum + length, 1) / SAMPLES)
  const sample: number[] = []
  for (const values of surfaces) {
    for (let i = 0; i < values.length; i += stride) if (Number.isFinite(values[i])) sample.push(Math.abs(values[i]))
  }
  const sorted = Float32Array.from(sample).sort()
  return Math.min(sorted[sorted.length - 1], HEADROOM * sorted[Math.floor((1 - OUTLIERS) * sorted.length)]) || 0
}

function roundUp(value: number): number {
  const exponent = Math.floor(Math.log10(value))
  const step = STEPS.find((each) => each * 10 ** exponent >= 0.98 * value)
  return Number(`${step}e${exponent}`)
}

/** An automatic colour range that holds still while a wave oscillates. */
export class SteadyRange {
  private highest: number = 0
  private current: number = 0

  /** The amplitude to show for a frame with this peak. It is never below `least`. */
  follow(peak: number, least: number = 0): number {
    this.highest = Math.max(this.highest, peak)
    const wanted = Math.max(peak, least, FLOOR * this.highest)
    if (wanted > 1e-30 && (wanted > this.current || wanted < this.current / SLACK)) this.current = roundUp(wanted)
    return this.current || 1
  }
}
