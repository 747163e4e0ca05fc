import type { Method } from '../case/schema'
import type { Equation } from '../equations/equation'
import type { Dimension } from '../mesh/mesh'
import { modeCount } from '../scheme/cut/degree'
import { STRETCH_VALUES } from '../scheme/stretch'
import { cellSize } from './pack-cells'
import { faceSize } from './pack-faces'
import type { LaneSize } from './packing'
import { RecordLayout, recordWidth } from './records'
import { Simd } from './simd'
import { stretchBytes } from './update'

/** The cells of one equation, counted before their nodes are numbered. */
export interface CellCounts {
  dimension: number
  cells: number
  curvedCells: number
  pmlCells: number
  /** Sides of cells that are walls or DG faces. */
  fluxSides: number
  /** Summed over the cells. */
  relaxations?: number
  potentialCells?: number
  cutCells?: number
}

/** Between the one of a flat side and the three of a curved one. */
const MEAN_STRETCHES = 5 / 3
/** A cut cell's share of the matrices, in squares of its number of modes: in the arena, and beside it. */
const CUT_SQUARES = { arena: 12, heap: 12 }
const [WORD, DOUBLE] = [4, 8]

/** Estimates the nodes, the bytes in the arena, and those that the numbering and the node store keep beside it. */
export function estimateSolver(
  equation: Equation,
  { cells, curvedCells, pmlCells, fluxSides, dimension, relaxations = 0, potentialCells = 0, cutCells = 0 }: CellCounts,
  { degree, precision }: Pick<Method, 'degree' | 'precision'>,
): { nodes: number; arena: number; heap: number } {
  const spec = { dimension: dimension as Dimension, degree }
  const layout = new RecordLayout(new Simd(precision), recordWidth(equation))
  const real = layout.simd.bytes
  const bytesOf = ({ words, reals }: LaneSize): number => WORD * words + real * reals
  const [points, ownPoints] = [(degree + 1) ** dimension, degree ** dimension]
  const nodes = cells * ownPoints + (fluxSides * (points - ownPoints)) / (2 * dimension)
  const pmlNodes = (nodes * pmlCells) / cells
  // A tiled node has half a record, and no volume or place in a list.
  const tiled = potentialCells * (degree - 1) ** dimension
  const cutSquares = cutCells && cutCells * modeCount(dimension, degree) ** 2

  const arena =
    cutSquares * CUT_SQUARES.arena * real +
    nodes * (layout.bytes + layout.volumePlaces * real) -
    tiled * (layout.bytes / 2 + real + WORD) +
    ((nodes * relaxations) / cells) * layout.bytes +
    pmlNodes * MEAN_STRETCHES * stretchBytes(layout) +
    curvedCells * bytesOf(cellSize(spec, 'curved')) +
    (cells - curvedCells) * bytesOf(cellSize(spec, 'affine')) +
    (fluxSides / 2) * bytesOf(faceSize(spec, { equations: [equation, equation], memory: 0 }))
  // Each point's node; each node's address; in the PML its damping tensor, and its stretches' axes.
  const heap =
    cutSquares * CUT_SQUARES.heap * DOUBLE +
    cells * points * WORD +
    nodes * WORD +
    pmlNodes * (dimension ** 2 * DOUBLE + MEAN_STRETCHES * STRETCH_VALUES * DOUBLE)
  return { nodes, arena, heap }
}
