import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { boxMesh } from '../../../src-solver/mesh/box'
import { boundingBox } from '../../../src-solver/mesh/mesh'
import { cellMeasures, cellQuality, scaleMesh, surveyCells } from '../../../src-solver/mesh/quality'
import { loadMesh, readMesh, WeldableError } from '../../../src-solver/mesh/read'
import { refineMesh } from '../../../src-solver/mesh/refine'
import { topologyOf } from '../../../src-solver/mesh/topology'
import { gmshText, type GmshElement } from '../../support/mesh-files'
import { writeGmsh } from '../../support/write-gmsh'
import { boundaryPoints, fixture, levels, loader } from './helpers'

const { load, refusal, file, folder } = loader()
const sum = (values: Float64Array) => values.reduce((a, b) => a + b)
const exteriorCount = (mesh) => topologyOf(mesh).neighbour.filter((face) => face < 0).length
const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
]
const QUAD: GmshElement = [3, 1, 1, 2, 3, 4]

/** Boxes in one file, each with its own nodes and in its own region. */
function bodies(...boxes: Parameters<typeof boxMesh>[]) {
  const meshes = boxes.map((box) => boxMesh(...box))
  const firsts = meshes.map((_, k) => meshes.slice(0, k).reduce((count, mesh) => count + mesh.cellCount, 0))
  const path = file('bodies.msh', '')
  writeGmsh(path, {
    ...meshes[0],
    cellCount: meshes.reduce((count, mesh) => count + mesh.cellCount, 0),
    coordinates: Float64Array.from(meshes.flatMap((mesh) => [...mesh.coordinates])),
    corners: Int32Array.from(meshes.flatMap((mesh, k) => [...mesh.corners].map((vertex) => vertex + 1000 * k))),
    regions: meshes.map((mesh, k) => ({
      name: `body${k}`,
      cells: mesh.regions[0].cells.map((cell) => cell + firsts[k]),
    })),
  })
  return readFileSync(path)
}
const block = (x: number, cells: number[]) => ({ min: [x, 0, 0], max: [x + 1, 1, 1], cells })

describe('splitting and refinement', () => {
  it('splits the quadrilaterals of a mixed mesh too, and keeps a named interior face', () => {
    const { mesh, description } = load(gmshText([...SQUARE, [2, 0.5]], [QUAD, [2, 2, 2, 5, 3], [1, 3, 3, 2]]))
    expect(description).toMatchObject({ cells: 2, elements: 7, boundaries: { '#3': { faces: 1 } } })
    expect(description.regions['#2'].measure).toBeCloseTo(0.5, 14)
    expect(exteriorCount(mesh)).toBe(10)
    expect(levels(mesh, '#3', 0)).toEqual([1])
    expect([...mesh.cellTags]).toEqual([1, 1, 1, 1, 2, 2, 2])
  })

  it.each(['tet10.inp', 'hex32-serendipity-v2.msh', 'tri12-serendipity.msh'])(
    'refines %s without changing its shape',
    (name) => {
      const mesh = readMesh(fixture(name))
      const fine = refineMesh(mesh, 1)
      const pieces = 2 ** mesh.dimension
      expect(fine.cellCount).toBe(pieces * mesh.cellCount)
      expect(sum(cellMeasures(fine))).toBeCloseTo(sum(cellMeasures(mesh)), 12)
      expect(Math.min(...cellQuality(fine))).toBeGreaterThan(Math.min(...cellQuality(mesh)))
      expect(exteriorCount(fine)).toBe((pieces / 2) * exteriorCount(mesh))
      expect(levels(fine, 'inlet', mesh.dimension - 1)).toEqual([0])
      expect(boundaryPoints(fine, 'inlet')).toHaveLength((pieces / 2) * boundaryPoints(mesh, 'inlet').length)
      expect(fine.regions[0].cells).toHaveLength(fine.cellCount)
    },
  )

  it('refuses a refinement that could not be stored, before it starts', () => {
    expect(() => refineMesh(boxMesh(block(0, [10, 10, 10])), 8)).toThrow(/16,777,216,000 elements.*limit/)
  })
})

describe('repairs', () => {
  it('reorients reversed cells, and keeps their boundaries', () => {
    const mirrored = bodies([block(0, [2, 1, 1]), 2, ([x, y, z]) => [-x, y, z + x * x]])
    const { mesh } = load(mirrored)
    expect(mesh.warnings).toEqual(['Reoriented 2 reversed cells (left-handed).'])
    const { measures, quality } = surveyCells(mesh)
    expect([...measures]).toEqual([expect.closeTo(0.5, 12), expect.closeTo(0.5, 12)])
    expect([...cellQuality(scaleMesh(mesh, 1e-3))]).toEqual([...quality].map((ratio) => expect.closeTo(ratio, 12)))
    expect([levels(mesh, 'xmax', 0), levels(mesh, 'ymin', 1)]).toEqual([[-1], [0]])
  })

  it.each([
    [/z = 7.*\(x, y\)/, (u, v) => [u, v, 7]],
    [/y = -2.*\(x, z\)/, (u, v) => [u, -2, v]],
    [/x = 0.*\(y, z\)/, (u, v) => [0, u, v]],
    [/tilted.*\(0.8, 0, 0.6\) and \(0, 1, 0\)/, (u, v) => [0.8 * u, v, 0.6 * u]],
  ])('lays a mesh flat: %s', (warning, place) => {
    const { mesh } = load(
      gmshText(
        SQUARE.map(([u, v]) => place(1 + 2 * u, 3 * v)),
        [QUAD],
      ),
    )
    const { min, max } = boundingBox(mesh.coordinates, 2)
    expect([...min, ...max]).toEqual([1, 0, 3, 3].map((x) => expect.closeTo(x, 13)))
    expect(mesh.warnings).toEqual([expect.stringMatching(warning)])
  })

  it('ignores unused nodes, even off the plane', () => {
    expect(load(gmshText([...SQUARE, [5, 5, 5]], [QUAD])).mesh.warnings).toEqual(['Ignored 1 unused node.'])
  })

  it('loses no digits far from the origin', () => {
    const points = [
      [0, 0],
      [1, 0],
      [0, 1],
      [0.5, -0.125],
      [0.5, 0.5],
      [0, 0.5],
    ].map(([x, y]) => [x + 2 ** 20, y - 2 ** 20])
    expect(load(gmshText(points, [[9, 0, 1, 2, 3, 4, 5, 6]])).description.measure).toBeCloseTo(0.5 + 0.125 / 1.5, 9)
  })

  it('loads a valid cell however poor, and says so', () => {
    const { mesh } = load(
      gmshText(
        [
          [0, 0],
          [1, 0],
          [0.5001, 0.5001],
          [0, 1],
        ],
        [QUAD],
      ),
    )
    expect(mesh.warnings).toEqual([expect.stringMatching(/Nearly degenerate.*element 1/)])
  })
})

describe('bodies that do not share nodes', () => {
  const bent = ([x, y, z]) => [x + 0.2 * Math.sin(3 * y + z), y, z]

  it('offers to weld matching faces, and closes the gap when asked', () => {
    const content = bodies([block(0, [1, 2, 2]), 2, bent], [block(1 + 1e-6, [1, 2, 2]), 2, bent])
    const error = refusal(content)
    expect(error).toBeInstanceOf(WeldableError)
    expect(error.message).toMatch(/touch without sharing nodes.*"body0".*"body1".*BooleanFragments.*"weld": true/)
    const { mesh } = load(content, { weld: true })
    expect(mesh.warnings).toEqual([expect.stringMatching(/^Welded 4 pairs of faces/)])
    expect(exteriorCount(mesh)).toBe(24)
    expect(sum(cellMeasures(mesh))).toBeCloseTo(2 + 1e-6, 12)
  })

  it.each([
    ['flat', [block(0, [1, 2, 2])], [block(1, [1, 3, 3])]],
    ['curved', [block(0, [1, 2, 2]), 2, bent], [block(1, [1, 3, 3]), 2, bent]],
    ['small on large', [block(0, [1, 1, 1])], [{ min: [1, 0.1, 0.1], max: [2, 0.2, 0.2], cells: [1, 1, 1] }]],
    [
      'faceted, leaving slivers',
      ...[block(0, [1, 4, 1]), block(1, [1, 8, 1])].map((box) => [
        box,
        1,
        ([x, y, z]) => [x + (y * (1 - y)) / 2, y, z],
      ]),
    ],
  ])('refuses faces that do not match, even with weld: %s', (_, a, b) => {
    const error = refusal(bodies(a, b), { weld: true })
    expect(error).not.toBeInstanceOf(WeldableError)
    expect(error.message).toMatch(/touch without sharing nodes.*do not match.*BooleanFragments/)
  })

  it('refuses a body inside another', () => {
    const inner = { min: [0.4, 0.4, 0.4], max: [0.6, 0.6, 0.6], cells: [1, 1, 1] }
    expect(refusal(bodies([block(0, [3, 3, 3])], [inner])).message).toMatch(/bodies overlap.*BooleanFragments/)
    expect(refusal(bodies([block(0, [2, 2, 2])], [block(0, [2, 2, 2])])).message).toMatch(/bodies overlap/)
  })

  it('loads bodies with a thin gap between them, and says that they are separate', () => {
    expect(load(bodies([block(0, [2, 2, 2])], [block(1.005, [2, 2, 2])])).mesh.warnings.join()).toMatch(
      /2 separate pieces/,
    )
  })

  it('refuses hanging nodes', () => {
    const points = [...SQUARE, [2, 0], [2, 0.5], [2, 1], [1, 0.5]]
    const { message } = refusal(gmshText(points, [QUAD, [3, 1, 2, 5, 6, 8], [3, 1, 8, 6, 7, 3]]), { weld: true })
    expect(message).toMatch(/hanging nodes: element 1 .* near \(1, 0.5\)/)
  })

  it('refuses tetrahedra on the face of a hexahedron', () => {
    const points = [0, 1].flatMap((z) => SQUARE.map(([x, y]) => [x, y, z]))
    const elements: GmshElement[] = [
      [5, 1, 1, 2, 3, 4, 5, 6, 7, 8],
      [4, 1, 5, 6, 7, 9],
      [4, 1, 5, 7, 8, 9],
    ]
    expect(refusal(gmshText([...points, [0.5, 0.5, 2]], elements)).message).toMatch(/hanging nodes/)
  })
})

describe('refusals', () => {
  const bulging = (height: number) =>
    gmshText([...SQUARE, [0.5, height], [1, 0.5], [0.5, 1], [0, 0.5]], [[16, 1, 1, 2, 3, 4, 5, 6, 7, 8]])

  it('finds a tangle that lies between all the nodes', () => {
    expect(refusal(bulging(1.001)).message).toMatch(/element 1 .*tangled.*HighOrderOptimize/)
    expect(cellQuality(load(bulging(0.999)).mesh)[0]).toBeCloseTo(0.001, 6)
    const { mesh } = load(bulging(1.001), { allowTangled: true })
    expect(cellQuality(mesh)[0]).toBeCloseTo(-0.001, 6)
    expect(mesh.warnings.join()).toMatch(/tangled/)
  })

  it('does not take a cell that is inside out for a reversed one', () => {
    expect(refusal(gmshText([...SQUARE, [0.5, 0], [0.5, 1]], [QUAD, [3, 1, 2, 5, 6, 3]])).message).toMatch(
      /tangled.*fold over/,
    )
  })

  it.each([
    [
      /element 1 .*falls to zero/,
      gmshText(
        [
          [0, 0],
          [1, 0],
          [0.5, 0.5],
          [0, 1],
        ],
        [QUAD],
      ),
    ],
    [/uses a node twice/, gmshText(SQUARE, [[3, 1, 1, 2, 3, 3]])],
    [
      /1 prism and 1 pyramid.*Recombine/,
      gmshText(
        [...SQUARE, ...SQUARE],
        [
          [6, 1, 1, 2, 3, 4, 5, 6],
          [7, 1, 1, 2, 3, 4, 5],
        ],
      ),
    ],
    [/only a surface.*one plane.*Physical Volume/, gmshText([...SQUARE, [0, 0, 1]], [QUAD, [2, 1, 1, 2, 5]])],
    [/only a surface.*has volumes/, gmshText(SQUARE, [QUAD], ['3 1 "air"'])],
    [/only points and lines.*Physical Surface/, gmshText(SQUARE, [[1, 1, 1, 2]])],
    [/empty/, '\r\n'],
    [/legacy VTK.*Gmsh/, '# vtk DataFile Version 3.0\n'],
    [/MFEM/, 'MFEM mesh v1.0\n\ndimension\n2\n'],
    [/Medit/, 'MeshVersionFormatted 2\nDimension 3\n'],
    [/AVS UCD/, '# by deal.II\n4 1 0 0 0\n1 0 0 0\n'],
    [/AVS UCD/, '4 1 0 0 0\n1 0 0 0\n'],
    [/STL/, 'solid hull\nfacet normal 0 0 1\n'],
    [/STL/, Buffer.alloc(134, 32).fill(0, 80).fill(1, 80, 81)],
    [/STEP/, 'ISO-10303-21;\n'],
    [/Fluent/, '(0 "Grid")\n(2 3)\n'],
    [/LS-DYNA/, '*KEYWORD\n*NODE\n'],
    [/geometry script.*gmsh -2/, '// hull\nPoint(1) = {0, 0, 0};\n'],
    [/compressed/, Buffer.from([0x1f, 0x8b, 8, 0])],
    [/not a known mesh format.*Gmsh/, 'Dear all,\n'],
  ])('%s', (message, content) => {
    expect(refusal(content).message).toMatch(message)
  })

  it('names a file that is missing or is a folder', () => {
    expect(() => loadMesh('missing.msh')).toThrow(/^missing\.msh: .*no such file/)
    expect(() => loadMesh(folder())).toThrow(/is a folder/)
  })
})
