import type { Numbers } from './arrays'

/** Reads parts of an array of `length` numbers by its blocks, and keeps the `most` that were used last. */
export function blockwise(
  length: number,
  perBlock: number,
  most: number,
  inflate: (block: number) => Numbers,
): (from: number, to: number) => Numbers {
  const kept = new Map<number, Numbers>()
  let latest = -1
  function blockAt(index: number): Numbers {
    const block = kept.get(index) ?? inflate(index)
    if (index === latest) return block
    kept.delete(index)
    if (kept.size >= most) kept.delete(kept.keys().next().value as number)
    kept.set((latest = index), block)
    return block
  }
  return (from, to) => {
    const end = Math.min(to, length)
    if (!(from >= 0 && from < end)) return new Float64Array(0)
    const pieceOf = (index: number): Numbers =>
      blockAt(index).subarray(Math.max(0, from - index * perBlock), end - index * perBlock)
    const first = Math.floor(from / perBlock)
    if (end <= (first + 1) * perBlock) return pieceOf(first)
    const joined = new Float64Array(end - from)
    for (let index = first; index * perBlock < end; index++)
      joined.set(pieceOf(index), Math.max(0, index * perBlock - from))
    return joined
  }
}
