import { isCutCell } from '../mesh/cut/cut-cells'
import { cellOfFace, faceOf, faceOrientations, sideOfFace, sidePoints, topologyOf } from '../mesh/topology'
import { modeCount } from './cut/degree'
import { FaceType, type Problem } from './problem'

/** Nodes are numbered as the cells first meet them. That cell is a node's home. */
export interface Numbering {
  /** The cells that are numbered, rising. */
  cells: Int32Array
  /** A cell's place among those, or -1. */
  slotOf(cell: number): number
  /** [slot][point] → node. A cut cell's nodes are its modes, and its spare points repeat the last. */
  nodeOf: Int32Array
  /** [slot] the first node that is at home in it, and at the end `nodeCount`. */
  firstNodes: Int32Array
  nodeCount: number
}

function slotsOf(cells: Int32Array, cellCount: number): Numbering['slotOf'] {
  if (cells.length === cellCount) return (cell) => cell
  // Zero stands for none, so that most pages are never touched.
  const slots = new Int32Array(cellCount)
  cells.forEach((cell, slot) => (slots[cell] = slot + 1))
  return (cell) => slots[cell] - 1
}

/** Joins points across continuous faces only, so that any set of faces can be DG. */
export function numberNodes({ mesh, degree, faceType }: Problem, cells: Int32Array): Numbering {
  const points = (degree + 1) ** mesh.dimension
  const onSide = sidePoints(mesh.dimension, degree + 1)
  const orientations = faceOrientations(mesh.dimension, degree + 1)
  const { neighbour, orientation } = topologyOf(mesh)
  const slotOf = slotsOf(cells, mesh.cellCount)

  // A union-find forest in which a point's parent never lies after it.
  const parent = new Int32Array(cells.length * points)
  for (let point = 0; point < parent.length; point++) parent[point] = point
  const root = (point: number): number => {
    while (parent[point] !== point) point = parent[point] = parent[parent[point]]
    return point
  }
  const join = (face: number, slot: number): void => {
    const other = neighbour[face]
    const otherSlot = slotOf(cellOfFace(mesh, other))
    if (otherSlot < 0) return
    const [here, there] = [onSide[sideOfFace(mesh, face)], onSide[sideOfFace(mesh, other)]]
    const matching = orientations[orientation[face]]
    for (let k = 0; k < here.length; k++) {
      const a = root(slot * points + here[k])
      const b = root(otherSlot * points + there[matching[k]])
      parent[Math.max(a, b)] = Math.min(a, b)
    }
  }
  const modes = mesh.cut ? modeCount(mesh.dimension, degree) : 0
  cells.forEach((cell, slot) => {
    if (isCutCell(mesh, cell)) parent.fill(slot * points + modes - 1, slot * points + modes, (slot + 1) * points)
    for (let face = faceOf(mesh, cell, 0); face < faceOf(mesh, cell + 1, 0); face++)
      if (neighbour[face] > face && faceType[face] === FaceType.continuous) join(face, slot)
  })

  const firstNodes = new Int32Array(cells.length + 1)
  let nodeCount = 0
  for (let slot = 0, point = 0; slot < cells.length; slot++) {
    for (const end = point + points; point < end; point++)
      parent[point] = parent[point] === point ? nodeCount++ : parent[parent[point]]
    firstNodes[slot + 1] = nodeCount
  }
  return { cells, slotOf, nodeOf: parent, firstNodes, nodeCount }
}
