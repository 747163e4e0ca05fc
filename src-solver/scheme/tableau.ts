/** A two-register Runge-Kutta scheme. Stage i does K ← a_i K + f(t + c_i Δt, U), then U ← U + b_i Δt K. */
export interface Tableau {
  a: number[]
  b: number[]
  c: number[]
}

/** Carpenter and Kennedy's five-stage scheme of order four. */
export const CARPENTER_KENNEDY: Tableau = {
  a: [
    0,
    -567301805773 / 1357537059087,
    -2404267990393 / 2016746695238,
    -3550918686646 / 2091501179385,
    -1275806237668 / 842570457699,
  ],
  b: [
    1432997174477 / 9575080441755,
    5161836677717 / 13612068292357,
    1720146321549 / 2090206949498,
    3134564353537 / 4481467310338,
    2277821191437 / 14882151754819,
  ],
  c: [
    0,
    1432997174477 / 9575080441755,
    2526269341429 / 6820363962896,
    2006345519317 / 3224310063776,
    2802321613138 / 2924317926251,
  ],
}

/** |R(z)|: what one step multiplies the solution of U′ = λU by, with z = λΔt = re + i im. */
export function amplification({ a, b }: Tableau, re: number, im: number): number {
  let [uRe, uIm, kRe, kIm] = [1, 0, 0, 0]
  a.forEach((keep, stage) => {
    ;[kRe, kIm] = [keep * kRe + re * uRe - im * uIm, keep * kIm + re * uIm + im * uRe]
    uRe += b[stage] * kRe
    uIm += b[stage] * kIm
  })
  return Math.hypot(uRe, uIm)
}
