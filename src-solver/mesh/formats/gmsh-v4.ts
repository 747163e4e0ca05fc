import { LIMITS } from '../limits'
import type { GmshInput, Sections } from './gmsh-input'
import { CUT_SHORT } from './scanner'

interface Entity {
  physicalTags: number[]
  /** The tag of the model's entity that this one is, or is a partition of. */
  parent: number
}

/** Version 4.1, where nodes and elements come in blocks, and physical tags hang on a block's entity. */
export function version4Sections(input: GmshInput): Sections {
  const { scanner, stored } = input
  /** [dimension] tag → entity */
  const entities = [0, 1, 2, 3].map(() => new Map<number, Entity>())
  const list = (what: string): number[] => Array.from({ length: input.count(what) }, () => input.int(what))

  function readEntities(partitioned: boolean): void {
    input.startData()
    if (partitioned) input.size('the number of partitions')
    /** [dimension] the partitions that its entities belong to. */
    const partitions = entities.map(() => new Set<number>())
    for (let k = partitioned ? input.count('ghost entities') : 0; k > 0; k--) {
      input.int('an entity tag')
      input.int('a partition')
    }
    const counts = entities.map(() => input.count('entities'))
    counts.forEach((count, dimension) => {
      for (let k = 0; k < count; k++) {
        const tag = input.int('an entity tag')
        // A cut between partitions inherits the physical tags of what it cuts, but is no boundary.
        const cut = partitioned && input.int('a dimension') !== dimension
        const parent = partitioned ? input.int('an entity tag') : tag
        if (partitioned) list('partitions').forEach((partition) => partitions[dimension].add(partition))
        input.skipReals(dimension ? 6 : 3)
        const physicalTags = [...new Set(list('physical tags').map(Math.abs))]
        if (dimension) list('bounding entities')
        if (!cut) entities[dimension].set(tag, { physicalTags, parent })
      }
    })
    stored.hasVolumes ||= counts[3] > 0
    const whole = partitions[counts[3] ? 3 : 2]
    if (whole.size && partitions.some((named) => [...named].some((partition) => !whole.has(partition)))) {
      scanner.fail(
        'the file holds only a part of a partitioned mesh, so its cuts would act as walls. ' +
          'Save the whole mesh in one file, with Mesh.PartitionSplitMeshFiles = 0.',
      )
    }
  }

  /** Calls `readBlock`, which returns the size of its block, for each block of a section. */
  function readBlocks(what: string, limit: number, readBlock: (dimension: number, entity: number) => number): void {
    input.startData()
    const blockCount = input.size('the number of blocks')
    const start = scanner.at
    const total = input.count(what, 4, limit)
    scanner.checkCount(blockCount, 'blocks', 8)
    input.size('the lowest tag')
    input.size('the highest tag')
    let found = 0
    for (let block = 0; block < blockCount; block++) found += readBlock(input.dimension(), input.int('an entity tag'))
    if (found < total) scanner.fail(`the file claims ${total} ${what}, but holds ${found}. ${CUT_SHORT}`, start)
  }

  function readNodeBlock(dimension: number): number {
    const parameters = input.int('the parametric flag') ? dimension : 0
    const tags = new Float64Array(input.count('nodes', 8, LIMITS.nodes))
    for (let k = 0; k < tags.length; k++) tags[k] = input.size('a node tag')
    stored.positions.reserve(3 * tags.length)
    for (let k = 0; k < tags.length; k++) {
      input.node(tags[k])
      input.skipReals(parameters)
    }
    return tags.length
  }

  /** [dimension] the model's entities that have elements. */
  const meshed = entities.map(() => new Set<number>())

  function readElementBlock(dimension: number, entityTag: number): number {
    const type = input.type()
    const count = input.count('elements', 2 * type.nodeCount + 2, LIMITS.elements)
    const first = stored.types.length
    stored.connectivity.reserve(count * type.nodeCount)
    for (let k = 0; k < count; k++) {
      stored.addElement(type, input.size('an element tag'))
      for (let n = 0; n < type.nodeCount; n++) input.nodes.connect(scanner, input.size('a node tag'))
    }
    const entity = entities[dimension].get(entityTag)
    if (entity && count) meshed[dimension].add(entity.parent)
    for (const tag of entity?.physicalTags ?? []) {
      stored.countMembers(count)
      const members = input.group(type.shape.dimension, tag)
      for (let k = 0; k < count; k++) members.push(first + k)
    }
    return count
  }

  /** Gmsh saves only what is in physical groups, so a body left out of them turns into a hole. */
  function warnOfUnsavedBodies(): void {
    const dimension = stored.hasVolumes ? 3 : 2
    const parents = new Set([...entities[dimension].values()].map(({ parent }) => parent))
    const missing = [...parents].filter((tag) => !meshed[dimension].has(tag))
    if (missing.length === 0) return
    const kind = dimension === 3 ? 'Volume' : 'Surface'
    stored.warn(
      `The file holds no cells for ${kind} ${missing.slice(0, 10).join(', ')}${missing.length > 10 ? ', …' : ''} of ` +
        `the model, so sound does not enter there. If it should, add a Physical ${kind} for it.`,
    )
  }

  return new Map([
    ['entities', () => readEntities(false)],
    ['partitionedentities', () => readEntities(true)],
    ['nodes', () => readBlocks('nodes', LIMITS.nodes, readNodeBlock)],
    [
      'elements',
      () => {
        readBlocks('elements', LIMITS.elements, readElementBlock)
        warnOfUnsavedBodies()
      },
    ],
  ])
}
