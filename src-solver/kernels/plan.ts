import type { ElementGroup } from './groups'
import type { Task } from './layout'
import type { Job } from './passes'

/**
 * The phases that add to the nodes' rates: the cells' own terms, the fluxes on walls and DG faces, and the drives.
 * Cells with a potential come after those, since they update their inner nodes at once.
 */
const RATE_PHASES = ['volume', 'walls', 'interfaces', 'forcing', 'potential'] as const

/** Those that join the levels. `record`, `rewind` and `interpolate` act on ghosts. */
export type LevelPhase = 'save' | 'restore' | 'record' | 'rewind' | 'interpolate'

/** `update` turns complete rates into the next state, at the nodes that no later group touches. */
export type Phase = (typeof RATE_PHASES)[number] | 'update' | 'energy' | LevelPhase

/** The threads take a pass's groups in turn. Each group goes through its phases while its nodes are in the cache. */
export interface LevelPlan {
  /** Before a coarser level's step, and after it: that step is only a guess here, and is taken back. */
  save: Job[]
  restore: Job[]
  /** Sums what the last stage could not. */
  energy: Job[]
  /** A stage. Values are on their way `before` the groups on the border, and sums `after` them. */
  before: Job[]
  border: Job[]
  after: Job[]
  /** The nodes that other subdomains add to. */
  shared: Job[]
}

/** A level's step takes its own groups and those of all finer levels. Without a halo, all of a stage comes `before`. */
export function planLevel(groups: ElementGroup[], tasks: Record<Phase, Task[]>[], level: number): LevelPlan {
  /** `atSeam` is for the level's own groups. */
  function pass(members: number[], phases: Phase[], ...atSeam: Phase[]): Job[] {
    const places = new Map(members.map((group, place) => [group, place]))
    return members.map((group) => ({
      tasks: (groups[group].level === level ? [...phases, ...atSeam] : phases).flatMap((phase) => tasks[group][phase]),
      waits: groups[group].waits.flatMap((other) => places.get(other) ?? []),
    }))
  }
  const stage = (members: number[]): Job[] => pass(members, ['record', ...RATE_PHASES, 'update'], 'interpolate')
  const all = [...groups.keys()].filter((group) => groups[group].level >= level)
  const ofCells = all.filter((group) => !groups[group].shared)
  const onBorder = [...ofCells.keys()].filter((place) => groups[ofCells[place]].isBorder)
  const [start, end] = onBorder.length ? [onBorder[0], onBorder[onBorder.length - 1] + 1] : [Infinity, Infinity]
  return {
    save: level ? pass(all, ['save']) : [],
    restore: level ? pass(all, ['restore'], 'rewind') : [],
    energy: pass(all, ['energy'])
      .filter((job) => job.tasks.length)
      .map((job) => ({ ...job, waits: [] })),
    before: stage(ofCells.slice(0, start)),
    border: stage(ofCells.slice(start, end)),
    after: stage(ofCells.slice(end)),
    shared: stage(all.slice(ofCells.length)),
  }
}
