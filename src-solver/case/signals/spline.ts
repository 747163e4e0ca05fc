export interface Spline {
  /** Zero outside the knots. */
  value(time: number): number
  integral(time: number): number
}

/** Slopes that make the second derivative continuous, with level ends (Thomas algorithm). */
function knotSlopes(times: ArrayLike<number>, values: ArrayLike<number>): Float64Array {
  const slopes = new Float64Array(times.length)
  const upper = new Float64Array(times.length)
  for (let i = 1; i < times.length - 1; i++) {
    const [before, after] = [times[i] - times[i - 1], times[i + 1] - times[i]]
    const chords = (after * (values[i] - values[i - 1])) / before + (before * (values[i + 1] - values[i])) / after
    const pivot = 2 * (before + after) - after * upper[i - 1]
    upper[i] = before / pivot
    slopes[i] = (3 * chords - after * slopes[i - 1]) / pivot
  }
  for (let i = times.length - 2; i > 0; i--) slopes[i] -= upper[i] * slopes[i + 1]
  return slopes
}

/** The cubic spline through samples at rising times, which need not be even. */
export function cubicSpline(times: ArrayLike<number>, values: ArrayLike<number>): Spline {
  const last = times.length - 1
  const slopes = knotSlopes(times, values)

  const intervalOf = (time: number): number => {
    let low = Math.min(last - 1, Math.floor((last * (time - times[0])) / (times[last] - times[0])))
    if (times[low] <= time && time <= times[low + 1]) return low
    low = 0
    for (let high = last; high - low > 1;) {
      const middle = (low + high) >> 1
      if (times[middle] <= time) low = middle
      else high = middle
    }
    return low
  }

  const piece = (i: number, time: number, integrate: boolean): number => {
    const width = times[i + 1] - times[i]
    const x = (time - times[i]) / width
    const linear = width * slopes[i]
    const cubic = linear + width * slopes[i + 1] - 2 * (values[i + 1] - values[i])
    const square = values[i + 1] - values[i] - linear - cubic
    if (integrate) return width * x * (values[i] + x * (linear / 2 + x * (square / 3 + (x * cubic) / 4)))
    return values[i] + x * (linear + x * (square + x * cubic))
  }

  const sums = new Float64Array(last + 1)
  for (let i = 0; i < last; i++) sums[i + 1] = sums[i] + piece(i, times[i + 1], true)

  return {
    value: (time) => (time < times[0] || time > times[last] ? 0 : piece(intervalOf(time), time, false)),
    integral(time) {
      if (time <= times[0]) return 0
      if (time >= times[last]) return sums[last]
      const i = intervalOf(time)
      return sums[i] + piece(i, time, true)
    },
  }
}
