import { gridIndex } from './blocks'
import { type Division, valueAt } from './surface'

/** The grid that all surfaces of a body share. Index 0 to `cells` along each axis spans the body. */
export interface Lattice {
  /** Tangents of the corner at the upper end of every axis. */
  corner: number[]
  divisions: Division[]
  /** The fewest cells across any layer round the body, for the sake of its curvature. */
  leastLayers: number
}

export function tangentsAt({ divisions }: Lattice, index: number[]): number[] {
  return index.map((i, axis) => Math.tan(valueAt(divisions[axis].angles, i)))
}

/** The greatest value of `measure` over a sample of the lattice's surface. One octant stands for all. */
export function greatestOnSurface({ divisions }: Lattice, measure: (index: number[]) => number): number {
  const sizes = divisions.map(() => 7)
  let greatest = 0
  for (let flat = 0; flat < 7 ** sizes.length; flat++) {
    const sample = gridIndex(flat, sizes)
    if (!sample.includes(0)) continue
    greatest = Math.max(greatest, measure(sample.map((i, axis) => (i / 12) * divisions[axis].cells)))
  }
  return greatest
}

/** Level 0 is the body's outer surface and the medium; each layer of cells inwards adds one. */
export function vertexName(level: number, index: number[]): string {
  return `${level}:${index.join()}`
}
