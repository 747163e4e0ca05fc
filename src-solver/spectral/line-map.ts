/** Applies a matrix to the middle index of input[outer][columns][inner]. */
export type LineMap = (inner: number, outer: number, input: Float64Array, output: Float64Array) => void

const indices = (count: number): number[] => Array.from({ length: count }, (_, index) => index)

/** The statements that take x0, x1, … along a line to y0, y1, …, through the line's even and odd parts. */
function lineStatements(matrix: Float64Array, columns: number, mirror: 1 | -1): string[] {
  const rows = matrix.length / columns
  const pairs = indices(Math.ceil(columns / 2))
  const far = (n: number): number => columns - 1 - n
  const parts = pairs.map((n) => `const even${n} = x${n} + x${far(n)}, odd${n} = x${n} - x${far(n)}`)
  const results = indices(Math.ceil(rows / 2)).map((i) => {
    const row = matrix.subarray(i * columns, (i + 1) * columns)
    const sum = (part: string, sign: number): string =>
      pairs.map((n) => `${(row[n] + sign * row[far(n)]) / (n === far(n) ? 4 : 2)} * ${part}${n}`).join(' + ')
    const opposite = rows - 1 - i
    // A point that both grids have keeps its value to the bit.
    const same = mirror > 0 && row.filter((entry) => entry !== 0).length === 1 ? row.indexOf(1) : -1
    if (opposite === i) return `const y${i} = ${same >= 0 ? `x${same}` : mirror > 0 ? sum('even', 1) : sum('odd', -1)}`
    if (same >= 0) return `const y${i} = x${same}, y${opposite} = x${far(same)}`
    return `const a${i} = ${sum('even', 1)}, b${i} = ${sum('odd', -1)},
      y${i} = a${i} + b${i}, y${opposite} = ${mirror} * (a${i} - b${i})`
  })
  return [...parts, ...results]
}

const compiled = new Map<string, LineMap>()

/**
 * Compiles a matrix that is multiplied by `mirror` when both its indices are reversed: 1 for interpolation between
 * symmetric grids, −1 for a derivative. Written out in full it runs three times as fast as loops do, and a line gives
 * the same bits from either end. The code is kept, so this is for matrices that come back.
 */
export function lineMap(matrix: Float64Array, columns: number, mirror: 1 | -1): LineMap {
  const key = [columns, mirror, ...matrix].join()
  const known = compiled.get(key)
  if (known) return known
  const rows = matrix.length / columns
  const statements = [
    ...indices(columns).map((n) => `const x${n} = input[from + ${n} * inner]`),
    ...lineStatements(matrix, columns, mirror),
    ...indices(rows).map((i) => `output[to + ${i} * inner] = y${i}`),
  ]
  const loops = `for (let o = 0; o < outer; o++) for (let i = 0; i < inner; i++) {
    const from = o * ${columns} * inner + i, to = o * ${rows} * inner + i
    ${statements.join('\n')}
  }`
  const map = new Function('inner', 'outer', 'input', 'output', loops) as LineMap
  compiled.set(key, map)
  return map
}
