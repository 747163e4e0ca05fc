/** Exact pressures against time. */
import Complex from 'complex.js'
import type { Signal } from '../../case/signal'

export type Trace = (time: number) => number

/** The solution of p_tt/c² − ∇²p = s(t) δ(x) at a distance from the source. */
export function greensTrace(dimension: number, signal: Signal, distance: number, soundSpeed: number): Trace {
  const travel = distance / soundSpeed
  if (dimension === 3) return (time) => signal.value(time - travel) / (4 * Math.PI * distance)
  // (1/2π) ∫₀^∞ s(t − travel · cosh u) du. The integrand is even and smooth, which suits the trapezoidal rule.
  return (time) => {
    const longest = time - signal.start
    if (longest <= travel) return 0
    const step = Math.min(0.1, 1 / (8 * signal.band.high * longest))
    let sum = signal.value(time - travel) / 2
    for (let u = step; travel * Math.cosh(u) < longest; u += step) sum += signal.value(time - travel * Math.cosh(u))
    return (sum * step) / (2 * Math.PI)
  }
}

/** On the axis of a circular piston in a rigid baffle, per unit of ρc: a wave from its centre less one from its rim. */
export function pistonTrace(velocity: Signal, radius: number, height: number, soundSpeed: number): Trace {
  return (time) =>
    velocity.value(time - height / soundSpeed) - velocity.value(time - Math.hypot(radius, height) / soundSpeed)
}

/** At `x` in a tube, per unit of ρc: a piston at 0, and a wall at `length` that sends `reflection` back. */
export function tubeTrace(velocity: Signal, length: number, reflection: number, x: number, soundSpeed: number): Trace {
  return (time) => {
    let sum = 0
    for (let trips = 0; (2 * trips * length) / soundSpeed < time - velocity.start; trips++) {
      const after = (path: number): number => velocity.value(time - (2 * trips * length + path) / soundSpeed)
      sum += reflection ** trips * (after(x) + reflection * after(2 * length - x))
    }
    return sum
  }
}

/** ∫ s(t) e^(iωt) dt, from samples at even steps. */
export function transform(times: number[], values: number[], frequency: number): Complex {
  let [re, im] = [0, 0]
  times.forEach((time, k) => {
    re += values[k] * Math.cos(2 * Math.PI * frequency * time)
    im += values[k] * Math.sin(2 * Math.PI * frequency * time)
  })
  return new Complex(re, im).mul(times[1] - times[0])
}

/** The response to a pulse of a system whose response to e^(−iωt) is known. It must die away within `period`. */
export function pulseResponse(signal: Signal, response: (frequency: number) => Complex, period: number): Trace {
  const top = 2 * signal.band.high
  const samples = Math.ceil(4 * top * (signal.end - signal.start))
  const times = Array.from({ length: samples + 1 }, (_, k) => signal.start + k / (4 * top))
  const values = times.map((time) => signal.value(time))
  const lines = Array.from({ length: Math.ceil(top * period) }, (_, k) => {
    const frequency = (k + 1 / 2) / period
    return { omega: 2 * Math.PI * frequency, weight: transform(times, values, frequency).mul(response(frequency)) }
  })
  return (time) =>
    lines.reduce(
      (sum, { omega, weight }) => sum + weight.re * Math.cos(omega * time) + weight.im * Math.sin(omega * time),
      0,
    ) *
    (2 / period)
}
