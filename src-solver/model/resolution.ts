import { slowestSpeed, type Speeds } from '../case/moduli'
import { isCutCell } from '../mesh/cut/cut-cells'
import { cornerPoint, heldCoordinates, heldOrder, type Mesh } from '../mesh/mesh'

/** Points per wavelength at which a wave is still carried with an error of a few per cent. */
export function neededPointsPerWavelength(degree: number): number {
  return 3 + 12 / degree
}

/** The longest cell edge that carries a frequency. */
export function resolvedCellSize(fluid: Speeds, frequency: number, degree: number): number {
  return (degree * slowestSpeed(fluid)) / (frequency * neededPointsPerWavelength(degree))
}

/** A cell's length along its longest reference axis: the mean of the edges that run that way. */
export function cellSize(mesh: Mesh, cell: number): number {
  const { dimension, cut } = mesh
  if (cut && isCutCell(mesh, cell)) return Math.max(...cut.spacings[cell - cut.firstCell])
  const [x, order] = [heldCoordinates(mesh, cell), heldOrder(mesh)]
  let longest = 0
  for (let axis = 0; axis < dimension; axis++) {
    let sum = 0
    for (let corner = 0; corner < 1 << dimension; corner++) {
      if (corner & (1 << axis)) continue
      const from = cornerPoint(order, corner) * dimension
      const to = cornerPoint(order, corner | (1 << axis)) * dimension
      let square = 0
      for (let n = 0; n < dimension; n++) square += (x[to + n] - x[from + n]) ** 2
      sum += Math.sqrt(square)
    }
    longest = Math.max(longest, sum / 2 ** (dimension - 1))
  }
  return longest
}

export function cellSizes(mesh: Mesh): Float64Array {
  return new Float64Array(mesh.cellCount).map((_, cell) => cellSize(mesh, cell))
}
