import { findMaterial, isVoidMaterial, resolveMaterial } from '../case/materials'
import { isSolid } from '../case/moduli'
import type { BoundarySpec, Case, Fluid } from '../case/schema'
import { suggestName } from '../case/suggest'
import { InputError } from '../errors'
import { isCutFace, type Patch } from '../mesh/cut/cut-cells'
import { PLANE } from '../mesh/cutoff'
import type { Mesh } from '../mesh/mesh'
import { cellOfFace, topologyOf } from '../mesh/topology'
import { impedanceOf, sameFluid } from '../equations/acoustics'

/** Finds a region or boundary by name. Accents may be composed or not, as file systems and editors differ. */
function findNamed<Part extends { name: string; alias?: string }>(
  parts: Part[],
  name: string,
  section: 'materials' | 'boundaries',
  key: string[] = [section, name],
): Part {
  const part =
    parts.find((one) => one.name === name) ??
    parts.find((one) => one.name.normalize() === name.normalize()) ??
    parts.find((one) => one.alias === name)
  if (part) return part
  const kind = section === 'materials' ? 'region' : 'boundary'
  const names = parts.map((one) => one.name)
  const advice = names.length ? suggestName(name, names) : 'it names none at all, so use "*"'
  throw new InputError(`the mesh has no ${kind} "${name}"; ${advice}`, { key })
}

export interface Materials {
  cellFluid: Fluid[]
  /** [cell] an index into `regionNames`: the region that gave the cell its material, or else the first that holds it. */
  regionOfCell: Int32Array
  regionNames: string[]
  warnings: string[]
}

export function assignMaterials(spec: Case, mesh: Mesh): Materials {
  const { materials } = spec
  const regionNames = mesh.regions.map(({ name }) => name)
  const regionOfCell = new Int32Array(mesh.cellCount).fill(regionNames.length)
  for (let index = mesh.regions.length - 1; index >= 0; index--)
    for (const cell of mesh.regions[index].cells) regionOfCell[cell] = index
  if (regionOfCell.includes(regionNames.length)) regionNames.push(regionNames.length ? '(no region)' : '(all)')

  const assigned = new Array<Fluid | undefined>(mesh.cellCount).fill(undefined)
  let rest: Fluid | undefined
  for (const [name, material] of Object.entries(materials)) {
    if (isVoidMaterial(material)) {
      // Its cells have left the mesh, but its name may be wrong.
      if (name !== '*') findNamed(mesh.regions, name, 'materials')
      continue
    }
    const fluid = resolveMaterial(spec, name)
    if (name === '*') {
      rest = fluid
      continue
    }
    const region = findNamed(mesh.regions, name, 'materials')
    const index = mesh.regions.indexOf(region)
    for (const cell of region.cells) {
      if (!sameFluid(assigned[cell] ?? fluid, fluid)) {
        const reason = `element ${mesh.cellTags[cell]} is also in "${regionNames[regionOfCell[cell]]}", which has another material`
        throw new InputError(reason, { key: ['materials', name] })
      }
      assigned[cell] = fluid
      regionOfCell[cell] = index
    }
  }
  const cellFluid = assigned.map((fluid = rest, cell) => {
    if (fluid) return fluid
    const reason = `region "${regionNames[regionOfCell[cell]]}" has no material. Name it, or give "*" for all the rest.`
    throw new InputError(reason, { key: ['materials'] })
  })

  return { cellFluid, regionOfCell, regionNames, warnings: withoutShear(spec) }
}

/** A warning for each named solid that stays a fluid. */
function withoutShear({ version, materials }: Case): string[] {
  const names = new Set(Object.values(materials).filter((material) => typeof material === 'string'))
  return [...names].flatMap((name) => {
    const { solid, shearSpeed } = findMaterial(name) ?? {}
    return solid && (version === 1 || !shearSpeed)
      ? `"${name}" is a solid, but is modelled as a fluid: it carries no shear waves.`
      : []
  })
}

/** A face's entry under `boundaries`. */
export interface Condition {
  name: string
  spec: BoundarySpec
}

const OPEN: BoundarySpec = { type: 'open' }
export const letsOut = ({ type }: BoundarySpec): boolean => type === 'open' || type === 'absorbing'
const isRegridded = ({ mesh }: Case): boolean => 'regrid' in mesh && mesh.regrid === true

/** Of a void that the case says nothing about: a fluid stays out of it, and a solid's surface is free. */
export const hollowWall = (material: Fluid): BoundarySpec => ({ type: isSolid(material) ? 'soft' : 'rigid' })

/** The case's, and those that go without saying: its ports are open, and its `mesh.plane` a mirror. */
function boundariesOf({ boundaries, ports, mesh: spec }: Case, mesh: Mesh): Case['boundaries'] {
  const all: Case['boundaries'] = Object.assign(Object.create(null), boundaries)
  if ('plane' in spec && spec.plane) all[PLANE] ??= { type: 'rigid', sliding: true }
  for (const role of ['inlet', 'outlet'] as const) {
    const name = ports?.[role]
    if (name === undefined) continue
    const { faces } = findNamed(mesh.boundaries, name, 'boundaries', ['ports', role])
    // No PML grows from cut cells.
    all[name] ??= { type: faces.length ? 'open' : 'absorbing' }
  }
  return all
}

/** The condition on every exterior face, and on both sides of every thin screen. */
export function assignConditions(given: Case, mesh: Mesh, { cellFluid }: Materials): Map<number, Condition> {
  const boundaries = boundariesOf(given, mesh)
  const { neighbour } = topologyOf(mesh)
  const conditions = new Map<number, Condition>()
  const selections = mesh.boundaries.filter(({ origin }) => origin === 'selection').map(({ name }) => name.normalize())
  const rankOf = (name: string): number => selections.indexOf(name.normalize())
  for (const [name, spec] of Object.entries(boundaries).sort(([a], [b]) => rankOf(a) - rankOf(b))) {
    if (name === '*') continue
    const key = ['boundaries', name]
    for (const face of findNamed(mesh.boundaries, name, 'boundaries').faces) {
      const earlier = conditions.get(face)
      if (earlier && rankOf(name) < 0 && JSON.stringify(earlier.spec) !== JSON.stringify(spec)) {
        throw new InputError(`shares faces with "${earlier.name}", which has another condition`, { key })
      }
      conditions.set(face, { name, spec })
      if (neighbour[face] < 0) continue
      if (spec.type === 'open')
        throw new InputError(
          'lies inside the mesh, so it can be a wall but not open. Leave it out to let sound pass.',
          { key },
        )
      conditions.set(neighbour[face], { name, spec })
    }
  }
  // The grid round a regridded mesh stands for the space beyond its own outer boundary.
  const rest: Condition = { name: '*', spec: isRegridded(given) ? OPEN : (boundaries['*'] ?? OPEN) }
  // A "*" that lets sound out is meant for the outside.
  for (const { name, faces, origin } of mesh.boundaries) {
    if (!letsOut(rest.spec)) break
    for (const face of faces) {
      const material = cellFluid[cellOfFace(mesh, face)]
      // In a fluid, a built-in body's hole has always taken "*".
      const isHollow = origin === 'void' || ('interior' in given.mesh && name === 'body' && isSolid(material))
      if (isHollow && neighbour[face] < 0 && !conditions.has(face))
        conditions.set(face, { name, spec: hollowWall(material) })
    }
  }
  neighbour.forEach((other, face) => {
    if (other < 0 && !conditions.has(face) && !isCutFace(mesh, face)) conditions.set(face, rest)
  })
  return conditions
}

/**
 * The condition on every patch that is a wall. Of its boundaries the last holds. Without one it is not left open,
 * unless it was so in the mesh that was regridded.
 */
export function assignPatchConditions(spec: Case, mesh: Mesh, { cellFluid }: Materials): Map<number, Condition> {
  const boundaries = boundariesOf(spec, mesh)
  const named = new Map<number, Condition>()
  for (const [name, spec] of Object.entries(boundaries))
    if (name !== '*') named.set(mesh.boundaries.indexOf(findNamed(mesh.boundaries, name, 'boundaries')), { name, spec })
  const given = boundaries['*'] ?? OPEN
  const restOf = ({ boundaries: own, sides: [{ cell }] }: Patch): Condition => {
    const wall = own.map((index) => mesh.boundaries[index]).find(({ origin }) => origin === 'void')
    if (wall && letsOut(given)) return { name: wall.name, spec: hollowWall(cellFluid[cell]) }
    return { name: '*', spec: given.type !== 'open' || isRegridded(spec) ? given : hollowWall(cellFluid[cell]) }
  }
  const conditions = new Map<number, Condition>()
  mesh.cut?.patches.forEach((patch, index) => {
    if (patch.sides.length === 1)
      conditions.set(index, patch.boundaries.flatMap((own) => named.get(own) ?? []).at(-1) ?? restOf(patch))
  })
  return conditions
}

/**
 * p/(u·n) at a wall that does not depend on frequency. Coefficients hold at normal incidence; absorption takes the wall
 * that is harder than the fluid.
 */
export function wallImpedance(spec: BoundarySpec, fluid: Fluid): number {
  if (spec.type === 'rigid' || spec.type === 'velocity') return Infinity
  if (spec.type === 'soft') return 0
  if (spec.type !== 'impedance') return impedanceOf(fluid)
  const reflection = spec.reflection ?? Math.sqrt(1 - (spec.absorption ?? 0))
  return spec.impedance ?? (impedanceOf(fluid) * (1 + reflection)) / (1 - reflection)
}
