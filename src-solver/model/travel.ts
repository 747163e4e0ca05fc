import { slowestSpeed } from '../case/moduli'
import { heldCoordinates } from '../mesh/mesh'
import { cellOfFace } from '../mesh/topology'
import { distance } from '../spectral/vector'
import { eachBorder } from './flood'
import { radiatingParts, type Radiating } from './grazing'
import type { Model } from './model'

/** A cell at each place where sound starts. */
function startingCells(model: Model): number[] {
  const { mesh, sources } = model
  const cellsOf = ({ faces, patches }: Radiating): number[] => [
    ...faces.slice(0, 1).map((face) => cellOfFace(mesh, face)),
    ...patches.slice(0, 1).map(({ sides }) => sides[0].cell),
  ]
  return [...radiatingParts(model).flatMap(cellsOf), ...sources.map(([{ cell }]) => cell)]
}

/** About how long sound takes to reach the last cell, round walls and through slow fluids. */
export function longestTravel(model: Model): number {
  const { mesh, materials } = model
  const { dimension, cellCount } = mesh
  const centres = Array.from({ length: cellCount }, (_, cell) => {
    const x = heldCoordinates(mesh, cell)
    return Array.from({ length: dimension }, (_, n) => (x[n] + x[x.length - dimension + n]) / 2)
  })
  const slowness = (cell: number): number => 1 / slowestSpeed(materials.cellFluid[cell])
  const arrival = new Float64Array(cellCount).fill(Infinity)
  const queue = new Set(startingCells(model))
  for (const cell of queue) arrival[cell] = 0
  for (const cell of queue) {
    queue.delete(cell)
    eachBorder(model, cell, (next) => {
      if (next < 0) return
      const time = arrival[cell] + (distance(centres[cell], centres[next]) * (slowness(cell) + slowness(next))) / 2
      // Small gains are not worth another pass.
      if (time > 0.98 * arrival[next]) return
      arrival[next] = time
      queue.add(next)
    })
  }
  return arrival.reduce((longest, time) => (time < Infinity ? Math.max(longest, time) : longest), 0)
}
