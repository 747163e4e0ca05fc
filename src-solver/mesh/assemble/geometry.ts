import { equispaced, lobatto } from '../../spectral/lobatto'
import { applyAlong, type TensorMap } from '../../spectral/tensor'
import { allocateGeometry } from '../limits'
import { gridPlaces, TENSOR_CORNERS, type ElementType } from '../shapes'
import { cornerBlends, piecesOf, tensorPieceMaps } from '../split'
import type { StoredMesh } from '../stored'
import type { Cells } from './cells'
import { shapeFunctions } from './shape-functions'

/** Takes a stored cell's nodes to the Lobatto points of its pieces. */
interface Conversion {
  /** [node] its place in the maps' input. */
  places: Int32Array
  /** One per piece. None if the input is the output already. */
  maps: TensorMap[]
}

/**
 * A piece is the image of a multilinear map into the reference cell, so a cell of order p gives pieces of degree p
 * along each axis: sampling them loses nothing.
 */
function denseMaps(type: ElementType, { dimension, order, split }: Cells): TensorMap[] {
  const { shape, nodeCount } = type
  const weightsAt = shapeFunctions(type)
  const axes = Array.from({ length: dimension }, (_, axis) => axis)
  const blends = cornerBlends(lobatto(order).nodes, dimension)
  const points = blends[0].length
  return (split ? piecesOf(shape) : [blends.map((_, corner) => [TENSOR_CORNERS[corner]])]).map((piece) => {
    const corners = piece.map((set) =>
      axes.map((axis) => set.reduce((sum, k) => sum + shape.corners[k][axis], 0) / set.length),
    )
    const matrix = new Float64Array(points * nodeCount)
    for (let point = 0; point < points; point++) {
      const reference = axes.map((axis) => corners.reduce((sum, x, corner) => sum + blends[corner][point] * x[axis], 0))
      matrix.set(weightsAt(reference), point * nodeCount)
    }
    return (input, output) => applyAlong(matrix, points, nodeCount, dimension, 1, input, output)
  })
}

function conversionOf(type: ElementType, cells: Cells): Conversion {
  const { dimension, order, split } = cells
  if (type.shape.simplex || type.incomplete) {
    return { places: new Int32Array(type.nodeCount).map((_, node) => node), maps: denseMaps(type, cells) }
  }
  // Up to order 2, Lobatto points are evenly spaced.
  const same = !split && type.order === order && order <= 2
  const maps = same ? [] : tensorPieceMaps(type.abscissae ?? equispaced(type.order), order, dimension, split)
  return { places: gridPlaces(type), maps }
}

/** The `coordinates` of the mesh. */
export function buildGeometry(stored: StoredMesh, cells: Cells): Float64Array {
  const { dimension, order, elements, firstPiece } = cells
  const coordinates = allocateGeometry(firstPiece[elements.length], order, dimension)
  const length = (order + 1) ** dimension * dimension
  const positions = stored.positions.data
  const connectivity = stored.connectivity.data
  const conversions = new Map<ElementType, Conversion>()
  const local = new Float64Array(length)
  const piece = new Float64Array(length)
  for (let cell = 0; cell < elements.length; cell++) {
    const type = stored.types[elements[cell]]
    let conversion = conversions.get(type)
    if (!conversion) conversions.set(type, (conversion = conversionOf(type, cells)))
    const { places, maps } = conversion
    const start = stored.starts.data[elements[cell]]
    const origin = 3 * connectivity[start]
    let out = firstPiece[cell] * length
    for (let node = 0; node < places.length; node++) {
      const from = 3 * connectivity[start + node]
      const to = places[node] * dimension
      for (let axis = 0; axis < dimension; axis++) {
        // Interpolating offsets from the first node keeps every digit of a mesh far from the origin.
        if (maps.length) local[to + axis] = positions[from + axis] - positions[origin + axis]
        else coordinates[out + to + axis] = positions[from + axis]
      }
    }
    for (let k = 0; k < maps.length; k++) {
      maps[k](local, piece)
      for (let at = 0; at < length;) {
        for (let axis = 0; axis < dimension; axis++) coordinates[out++] = piece[at++] + positions[origin + axis]
      }
    }
  }
  return coordinates
}
