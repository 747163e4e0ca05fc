/** A radial solution of Helmholtz's equation and its derivative, by order. */
export interface Radial {
  values: number[]
  slopes: number[]
}

const EULER_GAMMA = 0.5772156649015329

/** Miller's method: downwards, the recurrence finds the regular solution up to a factor. `shift` is ½ for j_n. */
function recurDown(x: number, highest: number, shift: number): number[] {
  const start = Math.ceil(Math.max(highest, x) + 12 * Math.cbrt(x) + 20)
  let values = new Array<number>(start + 2).fill(0)
  values[start] = 1
  for (let n = start; n > 0; n--) {
    values[n - 1] = ((2 * (n + shift)) / x) * values[n] - values[n + 1]
    if (Math.abs(values[n - 1]) > 1e100) values = values.map((value) => value * 1e-100)
  }
  return values
}

/** J_n to a high order, and Y_0 and Y_1 from Neumann's series in them. */
function cylindrical(x: number, highest: number): [number[], number[]] {
  const raw = recurDown(x, highest, 0)
  const scale = raw.reduce((sum, value, n) => (n % 2 ? sum : sum + 2 * value), -raw[0])
  const j = raw.map((value) => value / scale)
  const logarithm = Math.log(x / 2) + EULER_GAMMA
  let [y0, y1] = [logarithm * j[0], logarithm * j[1] - j[0] / x]
  for (let k = 1; 2 * k + 1 < j.length; k++) {
    y0 -= (2 * (-1) ** k * j[2 * k]) / k
    y1 += ((-1) ** k * (j[2 * k - 1] - j[2 * k + 1])) / k
  }
  return [j, [(2 / Math.PI) * y0, (2 / Math.PI) * y1]]
}

function spherical(x: number, highest: number): [number[], number[]] {
  const raw = recurDown(x, highest, 1 / 2)
  const [sine, cosine] = [Math.sin(x) / x, Math.cos(x) / x]
  const scale = Math.abs(raw[0]) > Math.abs(raw[1]) ? sine / raw[0] : (sine / x - cosine) / raw[1]
  return [raw.map((value) => value * scale), [-cosine, -cosine / x - sine]]
}

/** Orders 0 to `highest` at x > 0: J_n and Y_n in 2D, j_n and y_n in 3D. Y_n overflows for n far above x. */
export function bessel(dimension: number, x: number, highest: number): { regular: Radial; singular: Radial } {
  const shift = dimension === 2 ? 0 : 1 / 2
  const [regular, singular] = (dimension === 2 ? cylindrical : spherical)(x, highest + 1)
  for (let n = 1; n <= highest; n++) singular.push(((2 * (n + shift)) / x) * singular[n] - singular[n - 1])
  const withSlopes = (all: number[]): Radial => {
    const values = all.slice(0, highest + 1)
    return { values, slopes: values.map((value, n) => (n / x) * value - all[n + 1]) }
  }
  return { regular: withSlopes(regular), singular: withSlopes(singular) }
}
