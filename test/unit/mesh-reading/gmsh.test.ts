import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { boxMesh } from '../../../src-solver/mesh/box'
import { GMSH_TYPES } from '../../../src-solver/mesh/formats/gmsh-types'
import { Scanner } from '../../../src-solver/mesh/formats/scanner'
import { loadMesh } from '../../../src-solver/mesh/read'
import { latticeOf, PRISM, PYRAMID } from '../../../src-solver/mesh/shapes'
import { gmshText } from '../../support/mesh-files'
import { writeGmsh } from '../../support/write-gmsh'
import { fixture, levels, loader } from './helpers'

const { load, refusal, file } = loader()
const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
]

describe('files written by Gmsh', () => {
  const expected = JSON.parse(readFileSync(fixture('expected.json'), 'utf8'))
  it.each(Object.keys(expected))("%s has Gmsh's own measure and groups", (name) => {
    const { geometryOrder, cells, inletFaces, measure } = expected[name]
    const { mesh, description } = loadMesh(fixture(name))
    expect(description).toMatchObject({ geometryOrder, cells, regions: { water: { cells } } })
    expect(description.measure / measure).toBeCloseTo(1, 10)
    expect(description.boundaries.inlet).toEqual({ faces: inletFaces })
    expect(levels(mesh, 'inlet', mesh.dimension - 1)).toEqual([0])
    expect(description.warnings.filter((warning) => !/^(Split|Reoriented)/.test(warning))).toEqual([])
    if (name.endsWith('.msh')) expect(Object.keys(description.boundaries)).toEqual(['inlet'])
  })
})

describe('every cell type', () => {
  const types = [...GMSH_TYPES].filter(([, { shape }]) => shape.dimension > 1 && shape !== PRISM && shape !== PYRAMID)
  it.each(types.map(([id, type]) => ({ id, type, name: type.shape.name + type.nodeCount })))(
    '$name keeps its curved measure',
    ({ id, type }) => {
      const { shape, order, incomplete } = type
      // x → x + x^p / 10 stretches the cell by a known amount. An incomplete simplex holds only quadratics for certain.
      const power = shape.simplex && incomplete ? 2 : order
      const points = latticeOf(type).map(([i, ...rest]) => [
        i / order + (i / order) ** power / 10,
        ...rest.map((step) => step / order),
      ])
      const simplex = shape.dimension === 2 ? 1 / 2 + 0.1 / (power + 1) : 1 / 6 + 0.1 / ((power + 1) * (power + 2))
      const { description } = load(gmshText(points, [[id, 0, ...points.map((_, k) => k + 1)]]))
      expect(description.measure).toBeCloseTo(shape.simplex ? simplex : 1.1, 11)
      expect(description.elements).toBe(shape.simplex ? shape.dimension + 1 : 1)
    },
  )
})

describe('encodings', () => {
  const mesh = boxMesh({ min: [0, 0, 0], max: [1, 2, 3], cells: [2, 1, 2] }, 3, ([x, y, z]) => [x + y ** 3 / 50, y, z])
  it.each([
    {},
    { binary: true },
    { binary: true, bigEndian: true },
    { binary: true, sizeBytes: 4 },
    { binary: true, bigEndian: true, sizeBytes: 4 },
  ] as const)('%j gives the mesh that was written', (encoding) => {
    const path = file('box.msh', '')
    writeGmsh(path, mesh, encoding)
    const read = loadMesh(path).mesh
    read.coordinates.forEach((x, at) => expect(x).toBeCloseTo(mesh.coordinates[at], 13))
    expect(read.boundaries).toEqual(mesh.boundaries)
    expect(read.regions).toEqual(mesh.regions)
    expect(read.warnings).toEqual([])
  })

  it('rounds numbers as JavaScript does', () => {
    const parse = (text: string) => new Scanner(Buffer.from(text), 'numbers', () => {}).real('a number')
    const numbers = fc.tuple(
      fc.bigInt({ min: -(10n ** 18n), max: 10n ** 18n }),
      fc.integer({ min: -40, max: 5 }),
      fc.integer({ min: 1, max: 21 }),
    )
    fc.assert(
      fc.property(numbers, ([mantissa, power, digits]) => {
        const text = Number(`${mantissa}e${power}`).toPrecision(digits)
        return parse(text) === Number(text) && parse(`${mantissa}D${power}`) === Number(`${mantissa}e${power}`)
      }),
      { seed: 1, numRuns: 20_000 },
    )
    expect(['1.5d+002', '1.5-100', '+.5', '5.', '1E3'].map(parse)).toEqual([150, 1.5e-100, 0.5, 5, 1000])
  })
})

describe('groups', () => {
  it('calls unnamed groups by their tags, and leaves ungrouped cells out', () => {
    const points = [...SQUARE, [2, 0], [2, 1]]
    const { description } = load(
      gmshText(
        points,
        [
          [3, 7, 1, 2, 3, 4],
          [3, 0, 2, 5, 6, 3],
          [1, 7, 1, 2],
        ],
        ['1 7 "__proto__"'],
      ),
    )
    expect(description.cells).toBe(2)
    expect(Object.entries(description.regions)).toEqual([['#7', { cells: 1, measure: 1 }]])
    expect(Object.entries(description.boundaries)).toEqual([['__proto__', { faces: 1 }]])
  })

  it('keeps one copy of a cell that is in two groups', () => {
    const { description } = load(
      gmshText(SQUARE, [
        [3, 1, 1, 2, 3, 4],
        [3, 2, 2, 3, 4, 1],
      ]),
    )
    expect(description).toMatchObject({ cells: 1, measure: 1, regions: { '#1': { cells: 1 }, '#2': { cells: 1 } } })
    expect(description.warnings.join()).toMatch(/1 repeated cell/)
  })

  it('explains the groups that format 2.2 loses under SaveAll', () => {
    expect(load(gmshText(SQUARE, [[3, 0, 1, 2, 3, 4]], ['2 1 "air"'])).mesh.warnings.join()).toMatch(/"air".*SaveAll/)
  })

  it('warns of named faces that no cell has', () => {
    const { mesh } = load(
      gmshText(
        SQUARE,
        [
          [3, 1, 1, 2, 3, 4],
          [1, 2, 1, 3],
        ],
        ['1 2 "screen"'],
      ),
    )
    expect(mesh.warnings.join()).toMatch(/1 face of "screen" that no cell has/)
  })

  it('takes tags of any size', () => {
    const tag = (k: string) => String(Number(k) * 2 ** 40)
    const nodes = SQUARE.map(([x, y], k) => `${tag(String(k + 1))} ${x} ${y} 0`).join('\n')
    const text = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n${nodes}\n$EndNodes\n$Elements\n1\n${tag('9')} 3 0 ${'1 2 3 4'.replace(/\d/g, tag)}\n$EndElements`
    expect([...load(text).mesh.cellTags]).toEqual([9 * 2 ** 40])
  })
})

describe('damaged files', () => {
  it('refuses one partition of several', () => {
    expect(() => loadMesh(fixture('partition_1.msh'))).toThrow(/only a part.*PartitionSplitMeshFiles/)
  })

  const good = gmshText(SQUARE, [[3, 1, 1, 2, 3, 4]])
  it.each([
    ['$Nodes\n4', '$Nodes\n1000000000', /:5: the file claims 1,000,000,000 nodes; the limit is/],
    ['$Nodes\n4', '$Nodes\n90000000', /:5: .*only \d+ bytes follow/],
    ['$Nodes\n4', '$Nodes\n3', /:9: expected \$EndNodes, but found "4"/],
    ['2 1 0 0', '2 1,5 0 0', /:7: .*"1,5".*decimal point/],
    ['2 1 0 0', '2 nan 0 0', /:7: expected a coordinate, but found "nan"/],
    ['2 1 0 0', '2 1e999 0 0', /:7: .*out of range/],
    ['2 1 0 0', '1 1 0 0', /:7: node 1 is defined twice/],
    ['1 2 3 4', '1 2 3 9', /:13: element 1 uses node 9, which is not defined/],
    ['1 3 2 1', '1 34 2 1', /:13: Gmsh element type 34 is not supported/],
    ['2.2 0 8', '4 0 8', /version 4 .*MshFileVersion/],
  ])('%j as %j', (from, to, message) => {
    expect(refusal(good.replace(from, to)).message).toMatch(message)
  })
})
