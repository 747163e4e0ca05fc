// Edits of `mesh.surfaces`, which carry each surface's material and wall along.
import { surfaceName, type Case, type SurfaceSpec, type SurfacesSpec } from '../../src-solver/case/schema'
import type { Choices } from '../fields/choices'
import { adaptToMesh } from './adapt'
import { setValueAt, valueAt } from './keys'
import { rounded } from './starters'

export type Filling = 'rigid' | 'soft' | 'wall' | 'material' | 'inside'
export type BuiltIn = Extract<SurfaceSpec, { shape: string }>['shape']

const FILLINGS: Choices<Filling> = {
  rigid: ['Rigid', 'A hard body, into which no sound passes.'],
  soft: ['Soft', 'The pressure vanishes on it, as on a bubble or a swimbladder.'],
  wall: ['Another wall', 'A void, whose condition is set under Boundaries.'],
  material: ['Filled', 'Sound enters the body, which has a material.'],
  inside: ['Fluid inside', 'A room, duct or muffler: nothing is solved outside it.'],
}

const RESERVED = ['medium', 'outer', '*', '__proto__']

const surfacesOf = (draft: Case): SurfaceSpec[] => (draft.mesh as SurfacesSpec).surfaces

export function fillingsWithout(...left: Filling[]): Choices<Filling> {
  const kept = Object.entries(FILLINGS).filter(([name]) => !left.includes(name as Filling))
  return Object.fromEntries(kept) as Choices<Filling>
}

export function freeName(wanted: string, taken: string[]): string {
  let name = wanted
  for (let number = 2; [...taken, ...RESERVED].includes(name); number++) name = `${wanted} ${number}`
  return name
}

export function fillingOf(draft: Case, index: number): Filling {
  const surface = surfacesOf(draft)[index]
  if (index === 0 && (draft.mesh as SurfacesSpec).domain === 'inside') return 'inside'
  if (surface.interior !== 'void') return 'material'
  const type = valueAt(draft.boundaries, [surfaceName(surface), 'type']) ?? draft.boundaries['*']?.type ?? 'rigid'
  if (type === 'rigid' || type === 'open') return 'rigid'
  return type === 'soft' ? 'soft' : 'wall'
}

/** Drops the conditions and materials that a surface brought, or gives them to another name. */
function moveAssignments(draft: Case, from: string, to?: string): void {
  const isShared = surfacesOf(draft).some((surface) => surfaceName(surface) === from)
  for (const table of [draft.materials, draft.boundaries]) {
    for (const key of Object.keys(table).filter((own) => own === from || own.startsWith(`${from}/`))) {
      const moved = to && to + key.slice(from.length)
      if (moved && !Object.hasOwn(table, moved)) setValueAt(table, [moved], valueAt(table, [key]))
      if (!isShared) setValueAt(table, [key], undefined)
    }
  }
}

/** Applies a change after which a surface may have another name. */
export function changeSurface(
  draft: Case,
  index: number,
  changes: Partial<Record<'name' | 'part' | 'file', string>>,
): void {
  const surface = surfacesOf(draft)[index]
  const before = surfaceName(surface)
  for (const [key, value] of Object.entries(changes)) setValueAt(surface, [key], value || undefined)
  if (surfaceName(surface) !== before) moveAssignments(draft, before, surfaceName(surface))
}

export function removeSurface(draft: Case, index: number): void {
  if (fillingOf(draft, index) === 'inside') fill(draft, index, 'rigid')
  const [removed] = surfacesOf(draft).splice(index, 1)
  moveAssignments(draft, surfaceName(removed))
}

export function moveSurface(draft: Case, index: number, to: number): void {
  const surfaces = surfacesOf(draft)
  surfaces.splice(to, 0, ...surfaces.splice(index, 1))
}

/** Without a `material`, a body takes its own or the default. */
export function fill(draft: Case, index: number, filling: Filling, material?: string): void {
  const mesh = draft.mesh as SurfacesSpec
  const surface = mesh.surfaces[index]
  const name = surfaceName(surface)
  const isVoid = filling !== 'material' && filling !== 'inside'
  surface.interior = isVoid ? 'void' : 'body'
  draft.materials['*'] ??= draft.materials.medium ?? 'water'
  if (index === 0) setValueAt(mesh, ['domain'], filling === 'inside' ? 'inside' : undefined)
  if (isVoid || material) setValueAt(draft.materials, [name], isVoid ? undefined : material)
  const wall = filling === 'wall' ? { type: 'impedance', absorption: 0.5 } : { type: filling }
  setValueAt(draft.boundaries, [name], isVoid ? wall : undefined)
  if (filling !== 'inside') return
  // None of these has a meaning without a medium outside.
  delete draft.incident
  delete draft.farField
  delete draft.boundaries.outer
  delete mesh.margin
  if (mesh.plane) delete draft.boundaries.plane
  delete mesh.plane
}

/** Leaves a medium without surfaces, to which one must then be added. */
export function clearToSurfaces(draft: Case, dimension: number, unit: SurfacesSpec['unit']): void {
  draft.mesh = { surfaces: [], unit }
  adaptToMesh(draft, { dimension, regions: ['medium'], boundaries: ['outer'] })
}

export function addSurface(draft: Case, surface: SurfaceSpec, filling: Filling, material?: string): void {
  const surfaces = surfacesOf(draft)
  const name = freeName(surfaceName(surface), surfaces.map(surfaceName))
  fill(draft, surfaces.push({ ...surface, name }) - 1, filling, material)
}

/** About `size` across. */
export function starterSurface(shape: BuiltIn, size: number): SurfaceSpec {
  const interior = 'void'
  const length = rounded(size)
  const radius = rounded(size / 4)
  const axes = shape === 'ellipse' || shape === 'rectangle' ? [2, 1] : [2, 1, 1]
  if (shape === 'sphere' || shape === 'disc') return { shape, radius: 2 * radius, interior }
  if (shape === 'cylinder' || shape === 'capsule') return { shape, radius, length, axis: 'x', interior }
  if (shape === 'box' || shape === 'rectangle')
    return { shape, size: axes.map((share) => 2 * share * radius), interior }
  return { shape, semiAxes: axes.map((share) => share * radius), interior }
}
