import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { boundingBox } from '../../../src-solver/mesh/mesh'
import { loadMesh, meshFiles } from '../../../src-solver/mesh/read'
import { ASSEMBLY, boundaryPoints, CUBE, CUBE_NODES, fixture, levels, loader } from './helpers'

const { load, refusal, folder } = loader()
const STRIP = `*Node\n1,0,0\n2,1,0\n3,2,0\n4,3,0\n*Node\n5,,1\n6,1,1\n7,2,1\n8,3,1
*Element, type=CPE4R\n10,1,2,6,5,\n20,2,3,\n** a comment within a record\n7,6\n30,3,4,8,7\n`

describe('parts and instances', () => {
  it('translates an instance, then turns it', () => {
    const { mesh, description } = load(ASSEMBLY)
    expect(boundingBox(mesh.coordinates.subarray(24), 3)).toEqual({ min: [-1, 3, 0], max: [0, 4, 1] })
    expect(levels(mesh, 'End', 1)).toEqual([4])
    expect(levels(mesh, 'Floor', 2)).toEqual([0])
    expect(description.regions).toMatchObject({ Body: { cells: 2 }, Both: { cells: 2 } })
    expect(Object.keys(description.regions)).toHaveLength(2)
    expect(description.boundaries).toEqual({ End: { faces: 1 }, Floor: { faces: 2 } })
  })

  it('turns about an axis that misses the origin', () => {
    const { mesh } = load(ASSEMBLY.replace('0., 0., 0., 0., 0., 1., 90.', '3, 0, 0, 4, 1, 1, 120'))
    expect(levels(mesh, 'End', 1)).toEqual([1])
    expect(levels(mesh, 'End', 0)).toEqual([3, 4])
  })

  it('keeps apart sets of one name whose materials differ', () => {
    const part = (name: string) =>
      `*Part, name=${name}\n${CUBE}*Elset, elset=Set-1\n1\n*Solid Section, elset=Set-1, material=${name}\n*End Part\n`
    const deck = `${part('A')}${part('B')}*Instance, name=A-1, part=A\n*End Instance\n*Instance, name=B-1, part=B\n1,0,0\n*End Instance\n`
    expect(refusal(deck).message).toMatch(/touch without sharing nodes.*Merge.*weld/)
    expect(Object.keys(load(deck, { weld: true }).description.regions)).toEqual(['Set-1', 'A-1.Set-1', 'B-1.Set-1'])
  })

  it('finds a mesh that sits in its instance', () => {
    const deck = `*Part, name=P\n*End Part\n*Instance, name=I, part=P\n0, 0, 5\n${CUBE}*End Instance\n*Surface, name=top\nI.1, S2\n`
    expect(levels(load(deck).mesh, 'top', 2)).toEqual([6])
  })

  it('applies a local coordinate system', () => {
    const { mesh } = load(`*System\n5, 0, 0, 5, 1, 0\n5, 0, 1\n${CUBE}*Surface, name=top\n1, S2\n`)
    expect(levels(mesh, 'top', 0)).toEqual([6])
  })

  it('reads cylindrical coordinates', () => {
    const deck = '*Node, system=C\n1,1,0\n2,2,0\n3,2,90\n4,1,90\n*Element, type=CPS4\n1,1,2,3,4\n'
    expect(load(deck).description.measure).toBeCloseTo(1.5, 12)
  })
})

describe('sets and surfaces', () => {
  it('follows ranges, sets of sets and continued keyword lines', () => {
    const sets =
      '*ELSET,\n elset=ends, GENERATE\n10, 1000000000, 20\n*El set, Elset="all, really"\nENDS, 20,\n*Nset, nset=ends\n1\n'
    expect(load(STRIP + sets).description.regions).toEqual({
      ends: { cells: 2, measure: 2 },
      'all, really': { cells: 3, measure: 3 },
    })
  })

  it.each([
    [1, 2, 0],
    [2, 2, 1],
    [3, 1, 0],
    [4, 0, 1],
    [5, 1, 1],
    [6, 0, 0],
  ])('puts S%i of a brick on axis %i at %i', (side, axis, level) => {
    expect(levels(load(`${CUBE}*Surface, name=s\n1, s${side}\n`).mesh, 's', axis)).toEqual([level])
  })

  it('numbers the faces of a tetrahedron', () => {
    const surfaces = [1, 2, 3, 4].map((side) => `*Surface, name=S${side}\n1, S${side}\n`).join('')
    const { mesh } = load(`${CUBE_NODES}*Element, type=C3D4\n1, 1, 2, 4, 5\n${surfaces}`)
    expect([levels(mesh, 'S1', 2), levels(mesh, 'S2', 1), levels(mesh, 'S4', 0)]).toEqual([[0], [0], [0]])
    for (const [x, y, z] of boundaryPoints(mesh, 'S3')) expect(x + y + z).toBeCloseTo(1, 14)
    expect(mesh.boundaries.map(({ faces }) => faces.length)).toEqual([3, 3, 3, 3])
  })

  it('takes a surface without sides for the free faces', () => {
    expect(load(`${STRIP}*Surface, name=skin\n10,\n20\n`).description.boundaries).toEqual({ skin: { faces: 5 } })
  })

  it('passes over masses and springs', () => {
    const { description } = load(`${STRIP}*Element, type=MASS, elset=m\n99, 1\n`)
    expect(description).toMatchObject({ cells: 3, regions: {}, warnings: [expect.stringMatching(/"MASS"/)] })
  })

  it.each([
    ['*Elset, elset=a\nmissing\n', /:18: the element set "missing" is not defined/],
    ['*Surface, name=a\n10, S5\n', /:18: a quadrilateral has sides S1 to S4/],
    ['*Element, type=U1\n', /:17: element type "U1" is not supported/],
    ['*Element, type=CPS4\n10, 1, 2, 6, 5\n', /:18: element 10 is defined twice/],
    ['*Element, type=CPS4\n40, 1, 2,\n', /cut short/],
    ['*Elgen\n', /:17: \*ELGEN is not supported/],
    ['*Part, name=P\n', /:17: .*no \*END PART.*cut short/],
    ['*Instance, name=I, part=P\n*End Instance\n', /:17: the part "P" is not defined/],
  ])('refuses %j', (cards, message) => {
    expect(refusal(STRIP + cards).message).toMatch(message)
  })
})

it('notices a deck that is cut between two elements', () => {
  const text = readFileSync(fixture('tet10.inp'), 'utf8')
  const lines = text.slice(0, text.indexOf('*ELSET')).split('\n')
  const first = lines.findIndex((line) => line.includes('C3D10'))
  expect(refusal(`${lines.slice(0, first + 5).join('\n')}\n`).message).toMatch(/seems cut short/)
})

describe('included files', () => {
  function deck(files: Record<string, string>) {
    const root = folder()
    mkdirSync(join(root, 'maillé 1'))
    for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text)
    return Object.keys(files).map((name) => join(root, name))
  }

  it('reads them in place, and lists them', () => {
    const paths = deck({
      'job.inp': '*Node\n*Include, input=Nodes.INP\n*INCLUDE, INPUT="maillé 1\\cells.inp"\n',
      'nodes.inp': CUBE_NODES.replace('*Node\n', ''),
      'maillé 1/cells.inp': '*Element, type=C3D8, input=rows.txt\n',
      'maillé 1/rows.txt': '1, 1, 2, 3, 4, 5, 6, 7, 8',
    })
    const { description, files } = loadMesh(paths[0])
    expect(description.measure).toBeCloseTo(1, 14)
    expect(files).toEqual(paths)
    expect(meshFiles(paths[0])).toEqual(paths)
  })

  it('names the included file and line of a fault', () => {
    const [main] = deck({ 'a.inp': '*Include, input=b.inp\n', 'b.inp': '*Node\n1, 0, 0\n2, x, 0\n' })
    expect(() => loadMesh(main)).toThrow(/b\.inp:3: expected a coordinate/)
  })

  it('refuses missing files, folders, cycles, deep nests and explosions', () => {
    const include = (name: string | number) => `*Include, input=${name}\n`
    const chain = (length: number, copies: number) =>
      Object.fromEntries(
        Array.from({ length }, (_, k) => [`f${k}`, k + 1 < length ? include(`f${k + 1}`).repeat(copies) : '**\n']),
      )
    expect(() => loadMesh(deck({ a: include('b') })[0])).toThrow(/a:1: the included file "b" is missing/)
    expect(() => loadMesh(deck({ a: include('maillé 1') })[0])).toThrow(/a:1: .*folder/)
    expect(() => loadMesh(deck({ a: include('b'), b: include('a') })[0])).toThrow(/b:1: .*includes itself/)
    expect(() => loadMesh(deck(chain(20, 1))[0])).toThrow(/deeper than the limit of 16/)
    expect(() => loadMesh(deck(chain(12, 10))[0])).toThrow(/limit of 10,000 files/)
  })
})
