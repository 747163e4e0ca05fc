import { maxOver, sumOver, type Ranks } from '../../ranks'
import { dot, unit } from '../../spectral/vector'
import { restoreInto, type Kept, type Resumable, type Saved } from './observer'

/** A surface's points, as [point][axis] and [point]. */
export interface SurfacePoints {
  positions: Float64Array
  normals: Float64Array
  areas: Float64Array
}

/** Directions besides the first that was asked for. They lie along no symmetry of a body. */
const OTHERS = 5

export function beamDirections(first: number[]): number[][] {
  const others = Array.from({ length: OTHERS }, (_, k) => {
    const z = first.length === 3 ? (2 * k + 1) / OTHERS - 1 : 0
    const [angle, across] = [0.4 + 2.4 * k, Math.sqrt(1 - z * z)]
    return [across * Math.cos(angle), across * Math.sin(angle), z].slice(0, first.length)
  })
  return [unit(first), ...others]
}

/** Adds each point's value to the two samples between which it arrives. */
function send(samples: Float64Array, weights: Float64Array, delays: Float64Array, pending: Float64Array): void {
  for (let point = 0, at = 0; point < delays.length; point++, at += 2) {
    const value = weights[at] * samples[at] + weights[at + 1] * samples[at + 1]
    const whole = delays[point] | 0
    const later = (delays[point] - whole) * value
    pending[whole] += value - later
    pending[whole + 1] += later
  }
}

/**
 * The sound that a surface sends in a few directions, against time: Σ area (Z u* + x̂·n p*), each point delayed by its
 * place along x̂. It shows how the far field converges, and is too rough to give it.
 */
export class Beams implements Resumable {
  /** [direction][point] in samples, and the weights of p* and u*. */
  private readonly delays: Float64Array[]
  private readonly weights: Float64Array[]
  /** [direction][samples ahead] from this rank's points. */
  private readonly pending: Float64Array
  private readonly reach: number

  /** `pitch` is the distance that sound goes between samples. */
  constructor(
    private readonly ranks: Ranks,
    directions: number[][],
    { positions, normals, areas }: SurfacePoints,
    impedance: number,
    pitch: number,
  ) {
    this.delays = directions.map((direction) => {
      const places = areas.map((_, point) => dot(direction, positions, point * direction.length) / pitch)
      const [nearest] = maxOver(ranks, [places.reduce((most, place) => Math.max(most, place), -Infinity)])
      return places.map((place) => nearest - place)
    })
    this.weights = directions.map((direction) =>
      new Float64Array(2 * areas.length).map(
        (_, at) => areas[at >> 1] * (at & 1 ? impedance : dot(direction, normals, (at >> 1) * direction.length)),
      ),
    )
    const longest = this.delays.map((delays) => delays.reduce((most, delay) => Math.max(most, delay), 0))
    this.reach = 2 + Math.floor(Math.max(...maxOver(ranks, longest)))
    this.pending = new Float64Array(directions.length * this.reach)
  }

  /** Takes the next samples[point][p*, u*], and gives what arrives in each direction. */
  next(samples: Float64Array): number[] {
    const arrivals = this.delays.map((delays, d) => {
      const pending = this.pending.subarray(d * this.reach, (d + 1) * this.reach)
      send(samples, this.weights[d], delays, pending)
      const [arrived] = pending
      pending.copyWithin(0, 1).fill(0, -1)
      return arrived
    })
    return sumOver(this.ranks, arrivals)
  }

  save(): Saved {
    const beams = this.pending.slice()
    this.ranks.sum(beams)
    return { beams }
  }

  restore({ beams }: Kept): void {
    if (beams && this.ranks.rank === 0) restoreInto(this.pending, beams)
  }
}
