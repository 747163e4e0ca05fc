import { boxMesh } from '../../src-solver/mesh/box'
import { gridIndex } from '../../src-solver/mesh/bodies/blocks'
import { cellCoordinates } from '../../src-solver/mesh/mesh'

/** Seeded numbers in [0, 1). */
export function randomNumbers(seed) {
  let state = seed
  return () => (state = (state * 48271) % 2147483647) / 2147483647
}

/** Turns each cell's reference axes by a random rotation, but for the first `kept` cells. Boundaries are dropped. */
export function shuffled(mesh, seed, kept = 0) {
  const { dimension, order } = mesh
  const random = randomNumbers(seed)
  const [coordinates, corners] = [mesh.coordinates.slice(), mesh.corners.slice()]
  const turn = (values, size, components, a, b) => {
    const before = values.slice()
    for (let point = 0; point < size ** dimension; point++) {
      const index = gridIndex(point, new Array(dimension).fill(size))
      ;[index[a], index[b]] = [size - 1 - index[b], index[a]]
      const from = index.reduceRight((flat, i) => flat * size + i)
      values.set(before.subarray(from * components, (from + 1) * components), point * components)
    }
  }
  const result = { ...mesh, coordinates, corners, boundaries: [] }
  for (let cell = kept; cell < mesh.cellCount; cell++) {
    for (let turns = 4 + Math.floor(8 * random()); turns > 0; turns--) {
      const a = dimension === 2 ? 0 : Math.floor(3 * random())
      turn(cellCoordinates(result, cell), order + 1, dimension, a, (a + 1) % dimension)
      turn(corners.subarray(cell << dimension, (cell + 1) << dimension), 2, 1, a, (a + 1) % dimension)
    }
  }
  return result
}

const bend = (point, strength) =>
  point.map(
    (x, axis) =>
      x + strength * Math.sin(1 + axis + point.reduce((sum, y, n) => sum + y * (1 + ((axis + n) % 3) / 3), 0)),
  )

/** The box from 0 to `lengths`, with every cell curved and turned. Cells still run along x first. */
export function warpedMesh(cells, order, lengths = cells) {
  const box = { min: cells.map(() => 0), max: lengths, cells }
  return shuffled(
    boxMesh(box, order, (point) => bend(point, 0.12)),
    2024,
  )
}

/** Unit cells, three along x: the first column is rectangular, the second affine and the third curved. */
export function mixedMesh(cells, order) {
  const warp = ([x, y, ...z]) => bend([x, y + 0.25 * Math.min(Math.max(x - 1, 0), 1), ...z], 0.1 * Math.max(x - 2, 0))
  return shuffled(
    boxMesh({ min: [3, ...cells].map(() => 0), max: [3, ...cells], cells: [3, ...cells] }, order, warp),
    7,
    1,
  )
}
