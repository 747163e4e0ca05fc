import type { PlaneSpec } from '../../case/mesh-schema'
import { InputError } from '../../errors'
import { cutoffOf, PLANE, type Cutoff } from '../cutoff'
import { allocateCoordinates } from '../limits'
import { cellCoordinates, placedOnDemand, placerOf, type Mesh } from '../mesh'
import { faceOf, sidePoints } from '../topology'

/** Of the body's semi-axis. Cells in a narrower gap would be too thin. */
const LEAST_GAP = 0.01

/** A body's own cells can meet a plane that passes through its centre, or clear of it. */
export function bodyCutoff(plane: PlaneSpec, semiAxes: number[]): Cutoff {
  const cutoff = cutoffOf(plane, semiAxes.length)
  const length = semiAxes[cutoff.axis]
  if (cutoff.reach === 0 || cutoff.reach >= (1 + LEAST_GAP) * length * (1 - 1e-9)) return cutoff
  const clear = Number((cutoff.sign * (1 + LEAST_GAP) * length).toPrecision(6))
  const reason =
    cutoff.reach <= -length
      ? `the body lies behind this plane, since "${plane.side}" puts the fluid ${cutoff.sign < 0 ? 'above' : 'below'} ${plane.at}`
      : `the plane touches or cuts the body. Put it at 0, through the centre, or at ${clear} or beyond; or give the body under "surfaces"`
  throw new InputError(reason, { key: ['mesh', 'plane', 'at'] })
}

/** The cells before a plane that none of them crosses, with their faces on it as the boundary `plane`. */
export function upToPlane(mesh: Mesh, { axis, sign, reach }: Cutoff): Mesh {
  const { dimension, order } = mesh
  const onSide = sidePoints(dimension, order + 1)
  const sides = 2 * dimension
  const kept: number[] = []
  const onPlane = new Set<number>()
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const depths = cellCoordinates(mesh, cell)
      .filter((_, at) => at % dimension === axis)
      .map((x) => reach - sign * x)
    const [least, most] = [Math.min(...depths), Math.max(...depths)]
    if (least + most < 0) continue
    onSide.forEach((points, side) => {
      if (points.every((point) => depths[point] < 1e-7 * most)) onPlane.add(faceOf(mesh, kept.length, side))
    })
    kept.push(cell)
  }

  const numbers = new Int32Array(mesh.cellCount).fill(-1)
  kept.forEach((cell, number) => (numbers[cell] = number))
  const taken = <List extends Float64Array | Int32Array>(list: List, allocate: (length: number) => List): List => {
    const perCell = list.length / mesh.cellCount
    const own = allocate(kept.length * perCell)
    kept.forEach((cell, number) => own.set(list.subarray(cell * perCell, (cell + 1) * perCell), number * perCell))
    return own
  }
  const boundaries = mesh.boundaries.map(({ name, faces }) => ({
    name,
    faces: faces
      .map((face) => numbers[Math.floor(face / sides)] * sides + (face % sides))
      .filter((face) => face >= 0 && !onPlane.has(face)),
  }))
  const place = placerOf(mesh)
  return {
    ...mesh,
    cellCount: kept.length,
    coordinates: placedOnDemand(taken(mesh.coordinates, allocateCoordinates), place && ((cell) => place(kept[cell]))),
    corners: taken(mesh.corners, (length) => new Int32Array(length)),
    cellTags: Float64Array.from(kept, (_, number) => number + 1),
    regions: mesh.regions.map(({ name, cells }) => ({
      name,
      cells: cells.map((cell) => numbers[cell]).filter((cell) => cell >= 0),
    })),
    boundaries: [...boundaries, { name: PLANE, faces: Int32Array.from(onPlane) }],
  }
}
