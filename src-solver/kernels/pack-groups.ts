import { isCutCell } from '../mesh/cut/cut-cells'
import { hasPotential } from '../scheme/potential'
import { CutPacker } from './cut/pack'
import type { Grouping } from './groups'
import type { Task } from './layout'
import { packCells } from './pack-cells'
import { packFaces } from './pack-faces'
import { packLevels, type Seam } from './pack-levels'
import type { Packing } from './packing'
import type { Phase } from './plan'
import { packPotential } from './potential/pack'

/** All that does not depend on the forcings. */
export interface PackedGroups {
  /** [group] */
  tasks: Record<Exclude<Phase, 'forcing'>, Task[]>[]
  /** [level] */
  seams: (Seam | undefined)[]
  levelBytes: number
}

/** The cells of other subdomains hold a share of the volume of this one's nodes. */
function addOuterVolumes({ discretisation, store, geometryStorage }: Packing): void {
  const { cells, owns, cellNodes, weights, geometry } = discretisation
  for (const cell of cells) {
    if (owns(cell) || !cellNodes(cell).some((node) => store.isOwn(node))) continue
    const { jacobian } = geometry(cell, geometryStorage)
    cellNodes(cell).forEach(
      (node, point) => store.isOwn(node) && store.addVolume(node, weights[point] * jacobian[point]),
    )
  }
}

/** Lays out the data of every group's phases. */
export function packGroups(packing: Packing, grouping: Grouping, stages: number): PackedGroups {
  const { groups } = grouping
  const cut = new CutPacker(packing)
  const { discretisation } = packing
  const packVolume = (cells: Int32Array, group: number): Record<'volume' | 'potential' | 'energy', Task[]> => {
    if (!cells.length) return { volume: [], potential: [], energy: [] }
    if (hasPotential(discretisation, cells[0])) {
      const { stage, energy } = packPotential(packing, group, cells)
      return { volume: [], potential: [stage], energy: [energy] }
    }
    const task = isCutCell(discretisation.mesh, cells[0]) ? cut.cells(cells) : packCells(packing, cells)
    return { volume: [task], potential: [], energy: [] }
  }
  const operators = groups.map(({ cells, walls, faces, patches }, group) => ({
    own: packVolume(cells, group),
    patches: cut.patches(patches),
    walls: packFaces(packing, walls),
    interfaces: packFaces(packing, faces),
  }))
  addOuterVolumes(packing)
  packing.store.writeInverseVolumes()
  const updates = packing.store.updateTasks(groups.length)
  operators.forEach(({ walls, patches }, group) => updates[group].push(...walls.updates, ...patches.updates))
  const advancing = updates.map((tasks, group) => [...tasks, ...operators[group].own.potential])
  const levels = packLevels(packing, grouping, advancing, stages)
  const tasks = operators.map(({ own, walls, interfaces, patches }, group) => ({
    ...own,
    walls: walls.fluxes,
    interfaces: [...interfaces.fluxes, ...patches.fluxes],
    update: updates[group],
    ...levels.tasks[group],
  }))
  return { tasks, seams: levels.seams, levelBytes: levels.bytes }
}
