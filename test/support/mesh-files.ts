import { writeFileSync } from 'node:fs'

const range = (length: number) => Array.from({ length }, (_, i) => i)

/** The unit cube as side³ bricks. Nodes are numbered from 1, and a brick's corners run as in Gmsh and Abaqus. */
function bricks(side: number) {
  const size = side + 1
  const steps = (id: number, count: number) => [id % count, Math.floor(id / count) % count, Math.floor(id / count ** 2)]
  const offsets = [0, 1, size + 1, size]
  const cells = range(side ** 3).map((id) => {
    const [i, j, k] = steps(id, side)
    const first = 1 + i + size * (j + size * k)
    return [...offsets, ...offsets.map((offset) => offset + size * size)].map((offset) => first + offset)
  })
  return { points: range(size ** 3).map((id) => steps(id, size).map((step) => step / side)), cells }
}

/** An element of Gmsh's format 2.2: its type, its physical tag, then its nodes. */
export type GmshElement = [type: number, physical: number, ...nodes: number[]]

/** Format 2.2, with nodes and elements numbered from 1. A name is written as `3 1 "air"`. */
export function gmshText(points: number[][], elements: GmshElement[], names: string[] = []): string {
  const section = (name: string, lines: string[]) => `$${name}\n${lines.length}\n${lines.join('\n')}\n$End${name}\n`
  return [
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n',
    names.length ? section('PhysicalNames', names) : '',
    section(
      'Nodes',
      points.map(([x, y, z = 0], k) => `${k + 1} ${x} ${y} ${z}`),
    ),
    section(
      'Elements',
      elements.map(([type, physical, ...nodes], k) => `${k + 1} ${type} 2 ${physical} 1 ${nodes.join(' ')}`),
    ),
  ].join('')
}

/** The unit cube, with six tetrahedra round the long diagonal of each of side³ bricks. */
export function writeTetrahedralBox(file: string, side: number): void {
  const { points, cells } = bricks(side)
  const ring = [1, 2, 3, 7, 4, 5, 1]
  const elements = cells.flatMap((c) =>
    range(6).map((k): GmshElement => [4, 1, c[0], c[ring[k]], c[ring[k + 1]], c[6]]),
  )
  writeFileSync(file, gmshText(points, elements, ['3 1 "medium"']))
}

export function writeAbaqusBox(file: string, side: number): void {
  const { points, cells } = bricks(side)
  const rows = (records: number[][]) => records.map((record, k) => `${k + 1}, ${record.join(', ')}\n`).join('')
  writeFileSync(file, `*NODE\n${rows(points)}*ELEMENT, TYPE=AC3D8, ELSET=medium\n${rows(cells)}`)
}

export function writeIsmBox(file: string, side: number): void {
  const { points, cells } = bricks(side)
  const nodes = points.map((point) => `${point.join(' ')}\n`).join('')
  const elements = cells.map((corners) => `${corners.join(' ')}\n0 0 0 0 0 0\n--- --- --- --- --- ---\n`).join('')
  writeFileSync(file, `${points.length} ${cells.length} 1\n${nodes}${elements}`)
}
