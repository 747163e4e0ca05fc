// The loops of a far field. Each ends its function, and keeps its sums in an array: V8 would box them otherwise.

/** A table, and a short series from its nearest angle, give cos and sin to rounding in a fraction of Math's time. */
const NOTCHES = 1024
const TABLE = new Float64Array(2 * NOTCHES).map((_, at) =>
  (at & 1 ? Math.sin : Math.cos)((2 * Math.PI * (at >> 1)) / NOTCHES),
)

/** Writes x̂·y of each position. In 2D the direction's third part is zero. */
export function project(
  positions: Float64Array,
  dimension: number,
  direction: Float64Array,
  heights: Float64Array,
): void {
  const dx = direction[0]
  const dy = direction[1]
  const dz = direction[2]
  for (let point = 0, at = 0; point < heights.length; point++, at += dimension)
    heights[point] = dx * positions[at] + dy * positions[at + 1] + dz * positions[at + dimension - 1]
}

/** Writes [point][cos, sin] of the wavenumber times each height. */
export function writePhasors(heights: Float64Array, wavenumber: number, phasors: Float64Array): void {
  const table = TABLE
  const mask = NOTCHES - 1
  const angle = (2 * Math.PI) / NOTCHES
  const perLength = wavenumber / angle
  for (let point = 0; point < heights.length; point++) {
    const notches = perLength * heights[point]
    const notch = Math.floor(notches + 0.5)
    const rest = (notches - notch) * angle
    const square = rest * rest
    const cos = 1 - square * (1 / 2 - square * (1 / 24))
    const sin = rest * (1 - square * (1 / 6 - square * (1 / 120)))
    const entry = 2 * (notch & mask)
    phasors[2 * point] = table[entry] * cos - table[entry + 1] * sin
    phasors[2 * point + 1] = table[entry + 1] * cos + table[entry] * sin
  }
}

/** Adds Σ (Z Q + x̂·F) e^(−ik x̂·y) to `sums`, for a direction x̂ and then for the opposite one. A loss gives `gains`. */
export function addPair(
  strengths: Float64Array,
  phasors: Float64Array,
  gains: Float64Array | undefined,
  direction: Float64Array,
  sums: Float64Array,
): void {
  const dx = direction[0]
  const dy = direction[1]
  const dz = direction[2]
  for (let point = 0, s = 0; s < strengths.length; point++, s += 8) {
    const cos = phasors[2 * point]
    const sin = phasors[2 * point + 1]
    const gain = gains ? gains[point] : 1
    const fade = gains ? 1 / gain : 1
    const forceRe = dx * strengths[s + 1] + dy * strengths[s + 2] + dz * strengths[s + 3]
    const forceIm = dx * strengths[s + 5] + dy * strengths[s + 6] + dz * strengths[s + 7]
    const evenRe = cos * strengths[s] + sin * forceIm
    const evenIm = cos * strengths[s + 4] - sin * forceRe
    const oddRe = cos * forceRe + sin * strengths[s + 4]
    const oddIm = cos * forceIm - sin * strengths[s]
    sums[0] += gain * (evenRe + oddRe)
    sums[1] += gain * (evenIm + oddIm)
    sums[2] += fade * (evenRe - oddRe)
    sums[3] += fade * (evenIm - oddIm)
  }
}
