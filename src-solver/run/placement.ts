import type { Ranks } from '../ranks'
import type { PieceVisitor, SpreadArray } from '../spread'

/** Values in a row: where they begin in a block, and where in the whole. */
export interface Span {
  at: number
  place: number
  length: number
}

/** The values that one subdomain keeps. Some may be copies of another's. */
export interface Block {
  size: number
  own: Span[]
  copies?: Span[]
}

/** How this rank's blocks lie in a list of values that does not depend on the subdomains. */
export interface Placement {
  length: number
  blocks: Block[]
}

/** Appends a span, or lengthens the last one. */
export function addSpan(spans: Span[], span: Span): void {
  const last = spans.at(-1)
  if (last && last.at + last.length === span.at && last.place + last.length === span.place) last.length += span.length
  else spans.push(span)
}

/** Of values that every rank has whole. */
export function everywhere({ rank }: Ranks, length: number): Placement {
  const all = [{ at: 0, place: 0, length }]
  return { length, blocks: [{ size: length, own: rank ? [] : all, copies: rank ? all : [] }] }
}

/** Several such lists, one after another. `rowOf` gives a block's values in one. */
export function spreadRows(
  { length, blocks }: Placement,
  rows: number,
  rowOf: (row: number, block: number) => Float64Array,
): SpreadArray {
  function each(visit: PieceVisitor, spansOf: (block: Block) => Span[]): void {
    for (let row = 0; row < rows; row++) {
      blocks.forEach((block, index) => {
        const values = rowOf(row, index)
        for (const span of spansOf(block))
          visit(row * length + span.place, values.subarray(span.at, span.at + span.length))
      })
    }
  }
  return {
    length: rows * length,
    save: (put) => each(put, ({ own }) => own),
    restore: (fill) => each(fill, ({ own, copies = [] }) => [...own, ...copies]),
  }
}
