import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseCase } from '../../src-solver/case/load'
import { sidePoints, topologyOf } from '../../src-solver/mesh/topology'
import { cellCoordinates, cornerPoint, type Mesh } from '../../src-solver/mesh/mesh'
import { readResults } from '../../src-solver/output/results'
import { Run } from '../../src-solver/run/run'

const UNIT_FLUID = { density: 1, soundSpeed: 1 }
/** Of unit wavelength in the unit fluid. */
export const PULSE = { type: 'ricker', frequency: 1, delay: 1.6 } as const

/** A case in the unit fluid, with no snapshots. Without a `mesh` key, the mesh is to be passed beside it. */
export const unitCase = (spec) =>
  parseCase(
    { version: 1, mesh: { file: 'given' }, materials: { '*': UNIT_FLUID }, output: { snapshots: 0 }, ...spec },
    '.',
  )

export async function solve(spec, mesh?: Mesh) {
  const out = mkdtempSync(join(tmpdir(), 'echoform-'))
  try {
    const run = await Run.open(unitCase(spec), { out, threads: 1 }, mesh)
    run.advance({})
    await run.close()
    return { ...readResults(out), report: run.report }
  } finally {
    rmSync(out, { recursive: true })
  }
}

export const probesAt = (positions) => positions.map((position, k) => ({ name: `p${k}`, position }))

/** The largest error in one column of a table over time, in dB below the exact trace's peak. */
export function errorLevel({ rows }, column, exact) {
  const sampled = rows
    .filter((_, k) => k % Math.ceil(rows.length / 150) === 0)
    .map((row) => [row[column], exact(row[0])])
  const largest = (values) => Math.max(...values.map(Math.abs))
  return 20 * Math.log10(largest(sampled.map(([p, q]) => p - q)) / largest(sampled.map(([, q]) => q)))
}

function centreOf(mesh: Mesh, cell: number, corners: number[]) {
  const x = cellCoordinates(mesh, cell)
  const sum = (axis) =>
    corners.reduce((total, corner) => total + x[cornerPoint(mesh.order, corner) * mesh.dimension + axis], 0)
  return Array.from({ length: mesh.dimension }, (_, axis) => sum(axis) / corners.length)
}

export const cellCentre = (mesh: Mesh, cell: number) => centreOf(mesh, cell, [...Array(1 << mesh.dimension).keys()])

/** Some of a mesh's cells, with no regions or boundaries. */
export function partOf(mesh: Mesh, keep: (centre: number[], cell: number) => boolean): Mesh {
  const cells = [...Array(mesh.cellCount).keys()].filter((cell) => keep(cellCentre(mesh, cell), cell))
  const corners = (cell) => [...mesh.corners.subarray(cell << mesh.dimension, (cell + 1) << mesh.dimension)]
  return {
    ...mesh,
    cellCount: cells.length,
    coordinates: Float64Array.from(cells.flatMap((cell) => [...cellCoordinates(mesh, cell)])),
    corners: Int32Array.from(cells.flatMap(corners)),
    cellTags: Float64Array.from(cells, (cell) => mesh.cellTags[cell]),
    regions: [],
    boundaries: [],
  }
}

/** Adds a boundary: the faces whose centres pass a test. */
export function named(mesh: Mesh, name: string, holds: (centre: number[], exterior: boolean) => boolean): Mesh {
  const sides = sidePoints(mesh.dimension, 2)
  const { neighbour } = topologyOf(mesh)
  const faces = [...neighbour.keys()].filter((face) =>
    holds(centreOf(mesh, Math.floor(face / sides.length), [...sides[face % sides.length]]), neighbour[face] < 0),
  )
  return { ...mesh, boundaries: [...mesh.boundaries, { name, faces: Int32Array.from(faces) }] }
}
