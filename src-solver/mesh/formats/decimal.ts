/** The powers that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))

/** a b less its rounded value, exactly, by Dekker's splitting into halves of 26 bits. */
function productError(a: number, b: number): number {
  const aHigh = a * 134217729 - (a * 134217729 - a)
  const bHigh = b * 134217729 - (b * 134217729 - b)
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh)
}

/**
 * The double nearest to (head × 10^tailDigits + tail) × 10^power, where `head` is below 2^53. This covers what meshers
 * write without making a string of each number. Gives -1 for the rest.
 */
export function decimalValue(head: number, tail: number, tailDigits: number, power: number): number {
  if (Math.abs(power) > 22) return -1
  const scale = POWERS_OF_TEN[Math.abs(power)]
  if (tailDigits === 0) return power < 0 ? head / scale : head * scale
  if (tailDigits > 4 || power > 0) return -1
  // A first quotient, corrected by its remainder, which is found in twice the precision.
  const shift = POWERS_OF_TEN[tailDigits]
  const quotient = (head * shift + tail) / scale
  const remainder = head * shift - quotient * scale + tail + productError(head, shift) - productError(quotient, scale)
  return quotient + remainder / scale
}
