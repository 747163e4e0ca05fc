import { FLUID_VALUES } from '../../equations/acoustics'
import { boundingBox } from '../../mesh/mesh'
import { maxOver, type Ranks } from '../../ranks'
import { mirrorAll, type Mirror } from '../../scheme/known/mirror'
import { multiply, phasor, type Complex } from '../../spectral/complex'
import { lobatto } from '../../spectral/lobatto'
import { distance, mean } from '../../spectral/vector'
import { addPair, project, writePhasors } from './phase-sums'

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

/** [direction][re, im, and the same for its opposite] */
function patternPairs(radiators: Radiators, directions: number[][]): Float64Array[] {
  const { dimension, wavenumber, loss = 0, positions, strengths, ranks } = radiators
  const all = new Float64Array(4 * directions.length)
  const count = positions.length / dimension
  const [heights, phasors] = [new Float64Array(count), new Float64Array(2 * count)]
  const gains = loss ? new Float64Array(count) : undefined
  const pairs = directions.map(([dx, dy, dz], k) => {
    const direction = Float64Array.of(dx, dy, dimension === 3 ? dz : 0)
    const sums = all.subarray(4 * k, 4 * k + 4)
    project(positions, dimension, direction, heights)
    writePhasors(heights, wavenumber, phasors)
    if (gains) for (let point = 0; point < count; point++) gains[point] = Math.exp(loss * heights[point])
    addPair(strengths, phasors, gains, direction, sums)
    return sums
  })
  ranks.sum(all)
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
