import { describe, expect, it } from 'vitest'
import { boundaryPoints, HOHQMESH_ABAQUS, ISM, levels, loader } from './helpers'

const { load, refusal } = loader()
const plain = (curve = ISM.curve) => `6 2 3\n${ISM.nodes}${ISM.elements(undefined, curve)}`

describe('2D', () => {
  it.each([
    ['ISM', plain(), []],
    ['ISM-V2', ` ISM-V2\n6 7 2 3\n${ISM.nodes}${ISM.edges}${ISM.elements()}`, []],
    ['ISM-MM', ` ISM-MM\n6 7 2 3\n${ISM.nodes}${ISM.elements(['sea water', 'silt'])}`, ['sea water', 'silt']],
    ['ISM-MM', `ism-mm\n6 7 2 3\n${ISM.nodes}${ISM.edges}${ISM.elements(['1', '2'])}`, ['1', '2']],
    ['inp HOHQMesh', HOHQMESH_ABAQUS, ['Surface1']],
  ])('reads %s with its curves and names', (format, text, regions) => {
    const { mesh, description } = load(text)
    expect(description).toMatchObject({ format, dimension: 2, geometryOrder: 3, cells: 2, warnings: [] })
    expect(description.measure).toBeCloseTo(ISM.area, 13)
    expect(Object.keys(description.regions)).toEqual(regions)
    expect(description.boundaries).toEqual({ floor: { faces: 2 }, inlet: { faces: 1 }, dome: { faces: 1 } })
    expect([levels(mesh, 'floor', 1), levels(mesh, 'inlet', 0)]).toEqual([[0], [0]])
    for (const [x, y] of boundaryPoints(mesh, 'dome')) expect(y).toBeCloseTo(1 + (x - 1) * (2 - x), 13)
  })

  it('turns a reversed curve round', () => {
    const { description } = load(plain([...ISM.curve].reverse()))
    expect(description.measure).toBeCloseTo(ISM.area, 13)
    expect(description.warnings.join()).toMatch(/stored in reverse/)
  })

  it('refuses a curve that misses its corners', () => {
    expect(refusal(plain(['1 1.1 0', ...ISM.curve.slice(1)])).message).toMatch(
      /:12: in element 2, curved side 3 does not end/,
    )
  })

  it('refuses a side that is curved from one side only', () => {
    const text = plain().replace('0 0 0 0\n', '0 1 0 0\n1 0 0\n1.1 .25 0\n1.1 .75 0\n1 1 0\n')
    expect(refusal(text).message).toMatch(/element 1 and element 2 .*disagree about its curve/)
  })

  it('refuses headers that do not fit the file', () => {
    expect(refusal(plain().replace('6 2 3', '6000000000 2 3')).message).toMatch(/:1: .*claims 6,000,000,000 nodes/)
    expect(refusal(plain().replace('6 2 3', '6 2 3000')).message).toMatch(/degree 3,000/)
    expect(refusal(plain().replace('6 2 3', '6 1 3')).message).toMatch(/:11: expected the end of the file/)
  })
})

describe('3D', () => {
  const corners = '0 0 0\n1 0 0\n1 1 0\n0 1 0\n0 0 1\n1 0 1\n1 1 1\n0 1 1\n'
  const face = (at: (s: number, t: number) => number[]) =>
    [0, 0.5, 1].flatMap((t) => [0, 0.5, 1].map((s) => `${at(s, t).join(' ')}\n`)).join('')
  const height = (x: number) => 1 + x * (1 - x)
  const wall = (y: number) => face((x, z) => [x, y, z * height(x)])
  const roof = face((x, y) => [x, y, height(x)])
  const cell = (flags: string, faces: string) =>
    `8 1 2\n${corners}1 2 3 4 5 6\n7 8 air\n${flags}\n${faces}front back floor right roof left\n`

  it('blends curved faces, with wrapped corners and a material', () => {
    const { mesh, description } = load(cell('1 1 0 0 1 0', wall(0) + wall(1) + roof))
    expect(description.regions.air.measure).toBeCloseTo(7 / 6, 13)
    const sides = [
      ['front', 1],
      ['back', 1],
      ['floor', 2],
      ['right', 0],
      ['left', 0],
    ] as const
    expect(sides.flatMap(([name, axis]) => levels(mesh, name, axis))).toEqual([0, 1, 0, 1, 0])
  })

  it('refuses faces that disagree about an edge', () => {
    expect(refusal(cell('0 0 0 0 1 0', roof)).message).toMatch(/element 1, faces 1 and 5 disagree/)
  })
})
