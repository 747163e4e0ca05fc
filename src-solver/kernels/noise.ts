import { memoised } from '../memoised'

/** Marsaglia's xorshift32. */
function shifted(state: number): number {
  state ^= state << 13
  state ^= state >>> 17
  return state ^ (state << 5)
}

/** It is linear in the bits, so many draws are one matrix, given by its columns. */
function times(columns: Int32Array, state: number): number {
  let product = 0
  for (let bit = 0; bit < 32; bit++) if ((state >>> bit) & 1) product ^= columns[bit]
  return product
}

/** That of 2^power draws. */
const matrixOf: (power: number) => Int32Array = memoised((power: number) => {
  if (!power) return new Int32Array(32).map((_, bit) => shifted(1 << bit))
  const half = matrixOf(power - 1)
  return half.map((column) => times(half, column))
})

/** A fixed sequence of numbers between −1 and 1, of which each rank draws only its own. */
export class Noise {
  private state = 0x2545f491

  next(): number {
    this.state = shifted(this.state)
    return this.state / 2 ** 31
  }

  skip(draws: number): void {
    for (let power = 0; draws > 0; power++, draws = Math.floor(draws / 2))
      if (draws % 2) this.state = times(matrixOf(power), this.state)
  }
}
