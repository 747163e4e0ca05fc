import { writeFileSync } from 'node:fs'
import { GMSH_TYPES } from '../../src-solver/mesh/formats/gmsh-types'
import { SetIndex } from '../../src-solver/mesh/indexes'
import { IntList, RealList } from '../../src-solver/mesh/lists'
import { cellCoordinates, type Mesh } from '../../src-solver/mesh/mesh'
import { gridPlaces, latticeOf, tensorShape } from '../../src-solver/mesh/shapes'
import { sidePoints } from '../../src-solver/mesh/topology'
import { equispaced, lobatto } from '../../src-solver/spectral/lobatto'
import { resampler } from '../../src-solver/spectral/tensor'

function gmshType(dimension: number, order: number) {
  const entry = [...GMSH_TYPES].find(([, type]) => type.shape === tensorShape(dimension) && type.order === order)
  if (!entry) throw new Error(`Gmsh has no cell of order ${order} in ${dimension}D`)
  return { id: entry[0], type: entry[1], places: gridPlaces(entry[1]) }
}

/** Shared nodes: `grid` is [cell][point] → node. A node is known by the vertices round it and its weight on each. */
function numberNodes(mesh: Mesh) {
  const { dimension, order, cellCount, corners } = mesh
  const { type, places } = gmshType(dimension, order)
  const owners = latticeOf(type).map((steps) => {
    const weights = Array.from({ length: 1 << dimension }, (_, corner) =>
      steps.reduce((weight, step, axis) => weight * ((corner >> axis) & 1 ? step : order - step), 1),
    )
    return { weights, picks: weights.flatMap((weight, corner) => (weight ? corner : [])) }
  })
  const [entities, shared, key, all] = [new SetIndex(), new SetIndex(), new Int32Array(4), [0, 1, 2, 3]]
  const [nodeOfShared, positions] = [new IntList(), new RealList()]
  const grid = new Int32Array(cellCount * places.length)
  const even = new Float64Array(places.length * dimension)
  const resample = resampler(lobatto(order).nodes, equispaced(order), dimension, dimension)
  for (let cell = 0; cell < cellCount; cell++) {
    resample(cellCoordinates(mesh, cell), even)
    const first = cell << dimension
    owners.forEach(({ weights, picks }, k) => {
      let node = positions.length / 3
      if (picks.length <= 4) {
        key[0] = entities.add(corners, first, picks)
        const byVertex = picks.length > 1 ? [...picks].sort((a, b) => corners[first + a] - corners[first + b]) : picks
        for (let i = 1; i < 4; i++) key[i] = -i * 10_000 - (weights[byVertex[i]] ?? 0)
        const entry = shared.add(key, 0, all)
        if (entry === nodeOfShared.length) nodeOfShared.push(node)
        node = nodeOfShared.data[entry]
      }
      if (node === positions.length / 3) {
        for (let axis = 0; axis < 3; axis++) positions.push(axis < dimension ? even[places[k] * dimension + axis] : 0)
      }
      grid[cell * places.length + places[k]] = node
    })
  }
  return { grid, positions: positions.view() }
}

interface Encoding {
  binary?: boolean
  bigEndian?: boolean
  /** Width of a size_t. */
  sizeBytes?: 4 | 8
}

/** Collects the fields of a text or binary file. */
class Output {
  private readonly chunks: Buffer[] = []
  private buffer = Buffer.alloc(1 << 20)
  private at = 0

  constructor(private readonly encoding: Encoding) {}

  text(text: string) {
    this.room(3 * text.length)
    this.at += this.buffer.write(text, this.at)
  }

  /** One line of fields: i for int, z for size_t, d for double. The last letter repeats. */
  row(kinds: string, values: number[]) {
    const { binary, bigEndian, sizeBytes = 8 } = this.encoding
    if (!binary) return this.text(`${values.join(' ')}\n`)
    this.room(8 * values.length)
    values.forEach((value, k) => {
      const kind = kinds[Math.min(k, kinds.length - 1)]
      const start = this.at
      this.at = kind === 'd' ? this.buffer.writeDoubleLE(value, this.at) : this.buffer.writeInt32LE(value, this.at)
      if (kind === 'z') this.at += sizeBytes - 4
      if (bigEndian) this.buffer.subarray(start, this.at).reverse()
    })
  }

  section(name: string, write: () => void) {
    this.text(`$${name}\n`)
    write()
    this.text(`${this.encoding.binary ? '\n' : ''}$End${name}\n`)
  }

  bytes() {
    return Buffer.concat([...this.chunks, this.buffer.subarray(0, this.at)])
  }

  private room(length: number) {
    if (this.at + length <= this.buffer.length) return
    this.chunks.push(this.buffer.subarray(0, this.at))
    this.buffer = Buffer.alloc(Math.max(length, 1 << 20))
    this.at = 0
  }
}

/** One entity for each combination of regions, and one for each boundary. */
function entitiesOf(mesh: Mesh) {
  const tagsOfCell = new Array<string>(mesh.cellCount).fill('')
  mesh.regions.forEach(({ cells }, region) => cells.forEach((cell) => (tagsOfCell[cell] += ` ${region + 1}`)))
  const bodies = new Map<string, number[]>()
  tagsOfCell.forEach((tags, cell) => bodies.get(tags)?.push(cell) ?? bodies.set(tags, [cell]))
  const { dimension } = mesh
  return [
    ...mesh.boundaries.map(({ faces }, k) => ({ dimension: dimension - 1, tags: [k + 1], ids: [...faces] })),
    ...[...bodies].map(([tags, ids]) => ({ dimension, tags: tags.split(' ').slice(1).map(Number), ids })),
  ]
}

/** Writes a mesh in Gmsh's format 4.1. Cells are grouped by region, and cell k gets the tag k + 1. */
export function writeGmsh(file: string, mesh: Mesh, encoding: Encoding = {}): void {
  const { binary = false, sizeBytes = 8 } = encoding
  const { dimension, order, regions, boundaries } = mesh
  const { grid, positions } = numberNodes(mesh)
  const nodeCount = positions.length / 3
  const entities = entitiesOf(mesh)
  const out = new Output(encoding)
  out.section('MeshFormat', () => {
    out.text(`4.1 ${Number(binary)} ${sizeBytes}\n`)
    if (binary) out.row('i', [1])
  })
  const names = [boundaries, regions].flatMap((groups, k) =>
    groups.map(({ name }, index) => `${dimension - 1 + k} ${index + 1} "${name}"\n`),
  )
  out.text(`$PhysicalNames\n${names.length}\n${names.join('')}$EndPhysicalNames\n`)
  out.section('Entities', () => {
    out.row(
      'z',
      [0, 1, 2, 3].map((d) => entities.filter((entity) => entity.dimension === d).length),
    )
    entities.forEach(({ tags }, k) =>
      out.row(`iddddddz${'i'.repeat(tags.length)}z`, [k + 1, 0, 0, 0, 0, 0, 0, tags.length, ...tags, 0]),
    )
  })
  out.section('Nodes', () => {
    out.row('z', [1, nodeCount, 1, nodeCount])
    out.row('iiiz', [dimension, entities.length, 0, nodeCount])
    for (let node = 1; node <= nodeCount; node++) out.row('z', [node])
    for (let at = 0; at < positions.length; at += 3) out.row('d', [positions[at], positions[at + 1], positions[at + 2]])
  })
  out.section('Elements', () => {
    const total = entities.reduce((sum, { ids }) => sum + ids.length, 0)
    const sides = sidePoints(dimension, order + 1)
    const points = (order + 1) ** dimension
    let faceTag = mesh.cellCount
    out.row('z', [entities.length, total, 1, total])
    entities.forEach((entity, k) => {
      const { id: typeId, places } = gmshType(entity.dimension, order)
      const sequence = [...places]
      out.row('iiiz', [entity.dimension, k + 1, typeId, entity.ids.length])
      for (const id of entity.ids) {
        const isCell = entity.dimension === dimension
        const first = (isCell ? id : Math.floor(id / sides.length)) * points
        const nodes = sequence.map((place) => grid[first + (isCell ? place : sides[id % sides.length][place])] + 1)
        out.row('z', [isCell ? id + 1 : ++faceTag, ...nodes])
      }
    })
  })
  writeFileSync(file, out.bytes())
}
