import { sum } from 'd3-array'
import type { LoadedCase } from '../case/load'
import { resolveMaterial } from '../case/materials'
import { isSolid } from '../case/moduli'
import type { Case, Fluid } from '../case/schema'
import { InputError } from '../errors'
import { Border } from '../mesh/cut/border'
import { cutMesh } from '../mesh/cut/cut-mesh'
import { Grid, type Held, type Spacing } from '../mesh/cut/grid'
import { emptyBox, enclose, measureOf, widthsOf, type Box } from '../mesh/cut/polygon'
import { cutoffOf, PLANE, type Cutoff } from '../mesh/cutoff'
import type { Mesh } from '../mesh/mesh'
import type { Partition, PartitionRegion } from '../mesh/surfaces/partition'
import { cutDegree } from '../scheme/cut/degree'
import { sizingMaterial, wettedSurfaces } from './cut-solids'
import { spacingFor } from './cut-sizing'
import { resolvedCellSize } from './resolution'
import type { Rules } from './rules'
import { keyFor } from './voids'

/** Cells are this much smaller than whole ones need, since cut cells have fewer polynomials. */
const REFINEMENT = 1.5
/** Of a port's width. Cells that span a duct would miss its corners. */
const PER_PORT = 0.75
/** In cells. The grid of the medium ends in a layer of whole ones, and a source's exact field must stay clear of it. */
const ROOM = { inside: 0.05, body: 1.25, probe: 0.1, source: 2.6 }
/** By a curved border a solid's stress varies faster than a pressure. In 2D smaller cells cost little. */
const IN_SOLIDS = { 2: 0.45, 3: 1 }
/** Of one grid. No machine could solve on more. */
const MOST_CELLS = 3e8

function fluidIn(spec: Case, region: PartitionRegion): Fluid | undefined {
  const key = keyFor(spec.materials, region) ?? '*'
  return key in spec.materials ? resolveMaterial(spec, key) : undefined
}

function boundsOf({ fine }: Spacing, dimension: number): Box {
  const box = emptyBox(dimension)
  for (const { min, max } of fine) enclose(box, [...min, ...max])
  return box
}

/** That of `mesh.plane`. Some of the surfaces must lie before it. */
function cutoffFor({ mesh }: Case, { vertices, dimension, regions, boundaries }: Partition): Cutoff | undefined {
  if (!('plane' in mesh) || !mesh.plane) return undefined
  const cutoff = cutoffOf(mesh.plane, dimension)
  const { axis, sign, reach } = cutoff
  const key = ['mesh', 'plane']
  if ([...regions, ...boundaries].some(({ name }) => name === PLANE))
    throw new InputError(`makes the boundary "${PLANE}", and a surface or selection has that name too; rename that`, {
      key,
    })
  if (vertices.some((x, at) => at % dimension === axis && sign * x < reach)) return cutoff
  const reason = `every surface lies behind this plane, since "${mesh.plane.side}" puts the fluid ${sign < 0 ? 'above' : 'below'} ${mesh.plane.at}`
  throw new InputError(reason, { key: [...key, 'at'] })
}

function heldRound({ mesh, probes, sources }: Case, bodies: Box, cutoff?: Cutoff): Held[] {
  const margin = ('margin' in mesh && mesh.margin) || 0
  const points = (list: { position: number[] }[], room: number): Held[] =>
    list
      .filter(({ position }) => position.length === bodies.min.length)
      .map(({ position }) => ({ min: position, max: position, room }))
  return [
    { ...bodies, room: ROOM.body },
    { min: bodies.min.map((x) => x - margin), max: bodies.max.map((x) => x + margin), room: 0 },
    ...points(
      cutoff ? [{ position: bodies.min.map((x, n) => (n === cutoff.axis ? cutoff.sign * cutoff.reach : x)) }] : [],
      ROOM.probe,
    ),
    ...points(probes, ROOM.probe),
    ...points(sources, ROOM.source),
  ]
}

function requireFewCells(name: string, held: Held[], { longest }: Spacing): void {
  const box = emptyBox(held[0].min.length)
  for (const { min, max } of held) enclose(box, [...min, ...max])
  const widths = widthsOf(box)
  const cells = widths.reduce((product, width) => product * (1 + width / longest), 1)
  if (cells < MOST_CELLS) return
  const [extent, size] = [Math.max(...widths), longest].map((length) => Number(length.toPrecision(3)))
  throw new InputError(
    `"${name}" is ${extent} m across with its probes and sources, and would need ${cells.toPrecision(1)} cells of ${size} m. If the file is in mm, set mesh.unit to "mm"; and check that the signal's frequency is in Hz.`,
    { key: ['mesh', 'unit'] },
  )
}

/** Its width. */
function narrowestPort({ ports }: Case, partition: Partition): number {
  const { dimension, vertices, facets, boundaries } = partition
  const areaOf = (facet: number): number => {
    const corners = Array.from(facets.subarray(dimension * facet, dimension * (facet + 1)))
    return measureOf(
      corners.flatMap((vertex) => [...vertices.subarray(dimension * vertex, dimension * (vertex + 1))]),
      dimension,
    ).area
  }
  const own = boundaries.filter(({ name }) => name === ports?.inlet || name === ports?.outlet)
  return Math.min(...own.map((port) => sum(port.facets, areaOf) ** (1 / (dimension - 1)) || Infinity))
}

/** The mesh of a case's partition, for waves up to a frequency. `admit` may refuse a number of cells. */
export function cutCaseMesh(
  { case: spec }: LoadedCase,
  partition: Partition,
  frequency: number,
  admit: (cells: number) => void,
  rules: Rules,
): Mesh {
  const { dimension, regions } = partition
  const degree = cutDegree(spec.method.degree)
  const given = 'cellSize' in spec.mesh ? spec.mesh.cellSize : undefined
  const halving = 2 ** -(spec.mesh.refine ?? 0)
  const cutoff = cutoffFor(spec, partition)
  const materials = regions.map((region) => (region.isVoid ? undefined : fluidIn(spec, region)))
  const wetted = rules.surfaceWaves && !given ? wettedSurfaces(partition, materials, frequency) : []
  const grids = regions.flatMap((region, index) => {
    const border = new Border(partition, index)
    if (region.isVoid || !border.facets.length) return []
    const fluid = materials[index]
    const resolved = fluid
      ? resolvedCellSize(sizingMaterial(fluid, border, frequency), frequency, degree) / REFINEMENT
      : Infinity
    const longest = halving * (given ?? Math.min(resolved, PER_PORT * narrowestPort(spec, partition)))
    const inSolid = fluid && isSolid(fluid) ? IN_SOLIDS[dimension] : 1
    const { fine } = spacingFor(border, longest, degree)
    const spacing = { longest, fine: fine.map((box) => ({ ...box, size: halving * inSolid * box.size })) }
    const bounds = boundsOf(spacing, dimension)
    for (const { soundSpeed, boxes } of wetted.filter((own) => own.regions.includes(index))) {
      const size = (halving * resolvedCellSize({ soundSpeed }, frequency, degree)) / REFINEMENT
      spacing.fine.push(...boxes.map(({ min, max }) => ({ min, max, size })))
    }
    const held = index ? [{ ...bounds, room: ROOM.inside }] : heldRound(spec, bounds, cutoff)
    requireFewCells(region.name, held, spacing)
    const grid = new Grid(dimension, spacing, held, cutoff)
    if (!index) admit(grid.cellCount)
    return { border, grid }
  })
  if (!grids.length) throw new InputError('every region is void, so there is nothing to solve', { key: ['mesh'] })
  const mesh = cutMesh(partition, grids)
  return { ...mesh, cut: mesh.cut && { ...mesh.cut, degree } }
}
