import { SetIndex } from '../indexes'
import { distinct, IntList } from '../lists'
import type { Boundary, Mesh, Region } from '../mesh'
import type { VertexNumbering } from '../split'
import type { StoredMesh } from '../stored'
import { sidePoints } from '../topology'
import { counted, quoted } from '../wording'
import type { Cells } from './cells'

/** Each region, with the number of stored cells in it. */
export function buildRegions(
  stored: StoredMesh,
  { dimension, cellOf, firstPiece }: Cells,
): (Region & { stored: number })[] {
  return [...stored.groups[dimension]].map(([name, members]) => {
    const cells = distinct(members.view().map((element) => cellOf[element]))
    const pieces = new IntList()
    pieces.reserve(cells.reduce((count, cell) => count + firstPiece[cell + 1] - firstPiece[cell], 0))
    for (let k = 0; k < cells.length; k++) {
      for (let piece = firstPiece[cells[k]]; piece < firstPiece[cells[k] + 1]; piece++) pieces.push(piece)
    }
    return { name, cells: pieces.view(), stored: cells.length }
  })
}

/** Finds the cell faces that the stored face elements lie on. `numbering` is the one that gave the mesh its corners. */
export function buildBoundaries(stored: StoredMesh, mesh: Mesh, numbering: VertexNumbering): Boundary[] {
  const { dimension, cellCount, corners } = mesh
  const sides = sidePoints(dimension, 2)
  const picks = sides[0].map((_, k) => k)
  const index = new SetIndex()
  const vertices = new Int32Array(16)
  const named = new Uint8Array(numbering.size)
  const wanted = [...stored.groups[dimension - 1]].map(([name, members]) => {
    /** Pairs of an element and the number in `index` of one of its pieces. */
    const pairs = new IntList()
    for (const element of members.view()) {
      const end = numbering.write(
        stored.types[element].shape,
        stored.connectivity.data,
        stored.starts.data[element],
        vertices,
        0,
      )
      for (let at = 0; at < end; at++) if (vertices[at] < named.length) named[vertices[at]] = 1
      for (let at = 0; at < end; at += picks.length) {
        pairs.push(element)
        pairs.push(index.add(vertices, at, picks))
      }
    }
    return { name, pairs: pairs.view() }
  })

  const faceOf = new Int32Array(index.size).fill(-1)
  for (let cell = 0, face = 0; cell < cellCount; cell++) {
    const first = cell << dimension
    for (let side = 0; side < sides.length; side++, face++) {
      const points = sides[side]
      if (!named[corners[first + points[0]]] || !named[corners[first + points[points.length - 1]]]) continue
      const entry = index.find(corners, first, points)
      if (entry >= 0) faceOf[entry] = face
    }
  }

  return wanted.map(({ name, pairs }) => {
    const faces = new IntList()
    const strays = new IntList()
    for (let at = 0; at < pairs.length; at += 2) {
      if (faceOf[pairs[at + 1]] >= 0) faces.push(faceOf[pairs[at + 1]])
      else strays.push(pairs[at])
    }
    if (strays.length) {
      stored.warn(
        `Ignored ${counted(distinct(strays.view()).length, 'face')} of ${quoted(name)} that no cell has, such as element ` +
          `${stored.tags.data[strays.data[0]]}. Save the body that they bound, or embed them in the one that they cross.`,
      )
    }
    return { name, faces: distinct(faces.view()) }
  })
}
