import { FLUID_VALUES } from '../../equations/acoustics'
import { boundingBox } from '../../mesh/mesh'
import { maxOver, type Ranks } from '../../ranks'
import { mirrorAll, type Mirror } from '../../scheme/known/mirror'
import { multiply, phasor, type Complex } from '../../spectral/complex'
import { lobatto } from '../../spectral/lobatto'
import { distance, mean } from '../../spectral/vector'

/** Point monopoles and dipoles at one frequency. Each rank has some, and what they send is summed over all. */
export interface Radiators {
  ranks: Ranks
  dimension: number
  wavenumber: number
  /** Its imaginary part. */
  loss?: number
  /** [point][axis] */
  positions: Float64Array
  /** [point][re, im][Z Q, F_x, F_y, F_z], for a volume flow Q and a force F. */
  strengths: Float64Array
}

/** A table, and a short series from its nearest angle, give cos and sin to rounding in a fraction of Math's time. */
const NOTCHES = 1024
const NOTCH = (2 * Math.PI) / NOTCHES
const [COSINES, SINES] = [Math.cos, Math.sin].map((part) => new Float64Array(NOTCHES).map((_, k) => part(k * NOTCH)))

/** Radiators are summed in blocks: a call that is soon over is optimised as a whole, and boxes none of its sums. */
const BLOCK = 64

/** Adds Σ (Z Q + x̂·F) e^(−ik x̂·y) over a block to `sums`, for a direction x̂ and then for the opposite one. */
function addPair(radiators: Radiators, first: number, direction: Float64Array, sums: Float64Array): void {
  const { dimension, positions, strengths } = radiators
  const loss = +(radiators.loss ?? 0)
  const dx = direction[0]
  const dy = direction[1]
  const dz = direction[2]
  const perLength = radiators.wavenumber / NOTCH
  const end = Math.min(positions.length, (first + BLOCK) * dimension)
  // prettier-ignore
  let re = 0, im = 0, oppositeRe = 0, oppositeIm = 0
  for (let at = first * dimension, s = 8 * first; at < end; at += dimension, s += 8) {
    const along = dx * positions[at] + dy * positions[at + 1] + dz * positions[at + dimension - 1]
    const gain = loss === 0 ? 1 : Math.exp(loss * along)
    const notches = perLength * along
    const notch = Math.floor(notches + 0.5)
    const rest = (notches - notch) * NOTCH
    const square = rest * rest
    const restCos = 1 - square * (1 / 2 - square * (1 / 24))
    const restSin = rest * (1 - square * (1 / 6 - square * (1 / 120)))
    const entry = notch & (NOTCHES - 1)
    const cos = COSINES[entry] * restCos - SINES[entry] * restSin
    const sin = SINES[entry] * restCos + COSINES[entry] * restSin
    const forceRe = dx * strengths[s + 1] + dy * strengths[s + 2] + dz * strengths[s + 3]
    const forceIm = dx * strengths[s + 5] + dy * strengths[s + 6] + dz * strengths[s + 7]
    const evenRe = cos * strengths[s] + sin * forceIm
    const evenIm = cos * strengths[s + 4] - sin * forceRe
    const oddRe = cos * forceRe + sin * strengths[s + 4]
    const oddIm = cos * forceIm - sin * strengths[s]
    re += gain * (evenRe + oddRe)
    im += gain * (evenIm + oddIm)
    oppositeRe += (evenRe - oddRe) / gain
    oppositeIm += (evenIm - oddIm) / gain
  }
  sums[0] += re
  sums[1] += im
  sums[2] += oppositeRe
  sums[3] += oppositeIm
}

/** [direction][re, im, and the same for its opposite] */
function patternPairs(radiators: Radiators, directions: number[][]): Float64Array[] {
  const all = new Float64Array(4 * directions.length)
  const count = radiators.positions.length / radiators.dimension
  const pairs = directions.map(([dx, dy, dz], k) => {
    const direction = Float64Array.of(dx, dy, radiators.dimension === 3 ? dz : 0)
    const sums = all.subarray(4 * k, 4 * k + 4)
    for (let first = 0; first < count; first += BLOCK) addPair(radiators, first, direction, sums)
    return sums
  })
  radiators.ranks.sum(all)
  return pairs
}

/** −ik times the far form of the Green's function: 1/4π in 3D, e^(iπ/4)/√(8πk) in 2D. */
function greenFactor({ dimension, wavenumber, loss = 0 }: Radiators): Complex {
  if (dimension === 3) return [loss / (4 * Math.PI), -wavenumber / (4 * Math.PI)]
  const size = Math.sqrt(Math.hypot(wavenumber, loss) / (8 * Math.PI))
  return multiply([size, 0], phasor(Math.atan2(loss, wavenumber) / 2 - Math.PI / 4))
}

/** The radiators and their images in an infinite plane. */
export function withMirrored(radiators: Radiators, mirror: Mirror): Radiators {
  const { dimension, positions, strengths } = radiators
  const [bothPositions, bothStrengths] = [positions, strengths].map((list) => Float64Array.from([...list, ...list]))
  mirrorAll(bothPositions.subarray(positions.length), mirror.normal, mirror.height)
  for (let at = strengths.length; at < bothStrengths.length; at += FLUID_VALUES) {
    mirrorAll(bothStrengths.subarray(at + 1, at + 1 + dimension), mirror.normal, 0)
    for (let v = 0; v < FLUID_VALUES; v++) bothStrengths[at + v] *= mirror.sign
  }
  return { ...radiators, positions: bothPositions, strengths: bothStrengths }
}

/** |Σ (Z Q + x̂·F) e^(−ik x̂·y)|, which is |f| but for a factor. */
export function patternSizes(radiators: Radiators, directions: number[][]): number[] {
  return patternPairs(radiators, directions).map(([re, im]) => Math.hypot(re, im))
}

/** f in each unit direction, where p → f e^(ikr)/r in 3D and f e^(ikr)/√r in 2D. */
export function farFieldsOf(radiators: Radiators, directions: number[][]): Complex[] {
  // The second half of a full turn is opposite to the first, and comes with it.
  const half = directions.length / 2
  const opposed = (first: number[], k: number): boolean =>
    first.every((x, n) => Math.abs(x + directions[half + k][n]) < 1e-14)
  const isTurn = Number.isInteger(half) && directions.slice(0, half).every(opposed)
  const pairs = patternPairs(radiators, directions.slice(0, isTurn ? half : undefined))
  const factor = greenFactor(radiators)
  return (isTurn ? [0, 2] : [0]).flatMap((at) => pairs.map((pair) => multiply(factor, [pair[at], pair[at + 1]])))
}

/** That of the sphere round them about the middle of their box, or -Infinity if there are none. */
function radiusOf({ dimension, positions, ranks }: Radiators): number {
  const { min, max } = boundingBox(positions, dimension)
  const lowest = maxOver(
    ranks,
    min.map((x) => -x),
  ).map((x) => -x)
  const centre = mean([lowest, maxOver(ranks, max)])
  let radius = -Infinity
  for (let at = 0; at < positions.length; at += dimension) radius = Math.max(radius, distance(centre, positions, at))
  return maxOver(ranks, [radius])[0]
}

/** ∮ |f|² over all directions, by a rule that is exact for the harmonics that a body of this size radiates. */
export function crossSectionOf(radiators: Radiators): number {
  const { dimension, wavenumber } = radiators
  const radius = radiusOf(radiators)
  if (radius < 0) return 0
  const harmonics = Math.ceil(wavenumber * radius + (wavenumber * radius) ** (1 / 3) + 3)
  const { nodes, weights } = dimension === 3 ? lobatto(harmonics) : { nodes: [0], weights: [1] }
  let sum = 0
  nodes.forEach((z, ring) => {
    const across = Math.sqrt(1 - z * z)
    // Half a turn, since each direction comes with its opposite.
    const count = Math.ceil(harmonics * across) + 1
    const directions = Array.from({ length: count }, (_, k) => {
      const [x, y] = phasor((Math.PI * k) / count)
      return [across * x, across * y, z].slice(0, dimension)
    })
    for (const pair of patternPairs(radiators, directions))
      sum += (Math.PI / count) * weights[ring] * Math.hypot(...pair) ** 2
  })
  return sum * Math.hypot(...greenFactor(radiators)) ** 2
}
