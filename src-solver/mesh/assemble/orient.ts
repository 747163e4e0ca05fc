import { cellCoordinates, type Mesh } from '../mesh'
import { surveyCells, type Survey } from '../quality'
import type { Cells } from './cells'

/** Exchanges the first two reference axes of [point][component] values, where they stand. */
function transpose(values: Float64Array | Int32Array, size: number, components: number): void {
  for (let layer = 0; layer < values.length; layer += size * size * components) {
    for (let j = 1; j < size; j++) {
      for (let i = 0; i < j; i++) {
        const a = layer + (i + size * j) * components
        const b = layer + (j + size * i) * components
        for (let k = 0; k < components; k++) {
          const value = values[a + k]
          values[a + k] = values[b + k]
          values[b + k] = value
        }
      }
    }
  }
}

/** Mirrors the numbering of every stored cell whose measure is negative. The survey is that of the result. */
export function orient(mesh: Mesh, { firstPiece }: Cells): Survey & { reversed: number } {
  const { dimension, order, corners } = mesh
  const { measures, quality } = surveyCells(mesh)
  let reversed = 0
  for (let cell = 0; cell < firstPiece.length - 1; cell++) {
    let measure = 0
    for (let piece = firstPiece[cell]; piece < firstPiece[cell + 1]; piece++) measure += measures[piece]
    if (measure < 0) reversed++
    for (let piece = firstPiece[cell]; piece < firstPiece[cell + 1]; piece++) {
      if (measure < 0) {
        transpose(cellCoordinates(mesh, piece), order + 1, dimension)
        transpose(corners.subarray(piece << dimension, (piece + 1) << dimension), 2, 1)
        measures[piece] = -measures[piece]
      }
      if (measures[piece] < 0) quality[piece] = -1
    }
  }
  return { measures, quality, reversed }
}
