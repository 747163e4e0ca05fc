import type { SurfaceFault } from '../mesh/surfaces/refusal'
import type { Drawing } from './geometry'
import type { Colours, MeshColouring } from './protocol'
import type { Scene } from './scene'
import type { Tessellation } from './tessellation'

/** What the case adds to a mesh. */
export interface Annotations {
  degree?: number
  /** [cell] */
  pointsPerWavelength?: ArrayLike<number>
  /** [face] 1 where it is a DG face. */
  discontinuous?: ArrayLike<number>
  /** Where a surface was refused, in metres. */
  fault?: Pick<SurfaceFault, 'edges' | 'points'>
}

type Lookup = (id: number) => number

function paint({ starts }: Tessellation, valueOfPiece: Lookup): Float32Array {
  const values = new Float32Array(starts[starts.length - 1])
  for (let piece = 0; piece < starts.length - 1; piece++)
    values.fill(valueOfPiece(piece), starts[piece], starts[piece + 1])
  return values
}

/** An interface on cut cells wears the colour of the later region, which is the body, unless that is hidden. */
function colourCells(scene: Scene, { tessellations, hidden }: Drawing, byCell: ArrayLike<number> = []): Colours {
  const cellOf = ({ cells, faces }: Tessellation, piece: number): number => {
    const inner = scene.patchOfFace(faces?.[piece] ?? -1)?.sides[1]?.cell
    return inner === undefined || hidden.has(scene.regionOfCell[inner]) ? cells[piece] : inner
  }
  return {
    values: tessellations.map((tessellation) =>
      paint(tessellation, (piece) => byCell[cellOf(tessellation, piece)] ?? -1),
    ),
  }
}

/** The wall of a void belongs to no region, and would be lost against a cut through the medium. */
function colourRegions(scene: Scene, drawing: Drawing): Colours {
  const colours = colourCells(scene, drawing, scene.regionOfCell)
  const isWall = (face: number): boolean =>
    (scene.patchOfFace(face)?.sides.length ?? (scene.neighbour[face] < 0 ? 1 : 2)) === 1
  drawing.tessellations.forEach(({ surface, faces, starts }, index) => {
    if (surface.role !== 'inner') return
    faces?.forEach((face, piece) => isWall(face) && colours.values[index].fill(-1, starts[piece], starts[piece + 1]))
  })
  return colours
}

/** Traces of faces whose value is -1 are left to the ordinary edges. */
function colourFaces({ tessellations, traces }: Drawing, valueOf: Lookup): Colours {
  const kept = traces.faces.flatMap((face, segment) => (valueOf(face) >= 0 ? segment : []))
  const segments = new Float32Array(6 * kept.length)
  kept.forEach((segment, k) => segments.set(traces.points.data.subarray(6 * segment, 6 * segment + 6), 6 * k))
  return {
    values: tessellations.map((tessellation) =>
      paint(tessellation, (piece) => (tessellation.faces ? valueOf(tessellation.faces[piece]) : -1)),
    ),
    lines: {
      segments,
      values: new Float32Array(2 * kept.length).map((_, end) => valueOf(traces.faces[kept[end >> 1]])),
    },
  }
}

export function colourBy(by: MeshColouring, scene: Scene, drawing: Drawing, annotations: Annotations): Colours {
  switch (by) {
    case 'region':
      return colourRegions(scene, drawing)
    case 'quality':
      return colourCells(scene, drawing, scene.quality)
    case 'resolution':
      return colourCells(scene, drawing, annotations.pointsPerWavelength)
    case 'boundary':
      return colourFaces(drawing, (face) => scene.boundaryOfFace[face])
    case 'coupling':
      return colourFaces(drawing, (face) => {
        const isBetweenWholeCells = scene.neighbour[face] >= 0 && annotations.discontinuous?.[face]
        return isBetweenWholeCells || scene.patchOfFace(face)?.sides.length === 2 ? 1 : -1
      })
  }
}
