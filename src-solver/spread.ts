/** Is given some values in a row, and the place of the first. */
export type PieceVisitor = (place: number, values: Float64Array) => void

/** An array of doubles that never stands in memory whole. Each rank has some pieces of it, and no two have the same. */
export interface SpreadArray {
  length: number
  /** Shows `put` this rank's pieces. */
  save(put: PieceVisitor): void
  /** Has `fill` write them. */
  restore(fill: PieceVisitor): void
}

/** Turns sizes into the place where each begins. The last entry becomes the sum of all before it. */
export function toPlaces(sizes: Float64Array): Float64Array {
  for (let item = 0, place = 0; item < sizes.length; item++) {
    const size = sizes[item]
    sizes[item] = place
    place += size
  }
  return sizes
}
