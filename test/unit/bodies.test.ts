import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { bodyMesh } from '../../src-solver/mesh/bodies'
import { locateAll } from '../../src-solver/mesh/locate'
import { boundingBox, cellCoordinates } from '../../src-solver/mesh/mesh'
import { cellMeasures, cellQuality } from '../../src-solver/mesh/quality'
import { faceOrientations, sidePoints, topologyOf } from '../../src-solver/mesh/topology'
import { distance } from '../../src-solver/spectral/vector'

const build = (semiAxes, { degree = 4, size = 1, enclose = [], onDemand = false, ...keys } = {}) =>
  bodyMesh(
    { shape: semiAxes.length === 2 ? 'ellipse' : 'ellipsoid', semiAxes, interior: 'body', ...keys },
    { degree, onDemand, cellSize: (region) => size[region] ?? size, enclose },
  )
const named = (list, name) => list.find((entry) => entry.name === name)

function facePositions(mesh, face) {
  const { dimension, order } = mesh
  const x = cellCoordinates(mesh, Math.floor(face / (2 * dimension)))
  const points = sidePoints(dimension, order + 1)[face % (2 * dimension)]
  return [...points].map((point) => [...x.subarray(point * dimension, (point + 1) * dimension)])
}

function widestGap(mesh) {
  const { neighbour, orientation } = topologyOf(mesh)
  const orientations = faceOrientations(mesh.dimension, mesh.order + 1)
  return neighbour.reduce((widest, other, face) => {
    if (other < face) return widest
    const there = facePositions(mesh, other)
    const gaps = facePositions(mesh, face).map((x, k) => distance(x, there[orientations[orientation[face]][k]]))
    return Math.max(widest, ...gaps)
  }, 0)
}

function edgeLengths(mesh, region) {
  const { dimension, order } = mesh
  return [...named(mesh.regions, region).cells].flatMap((cell) => {
    const x = cellCoordinates(mesh, cell)
    const corner = (bits) => {
      const point = [0, 1, 2].reduce((sum, axis) => sum + ((bits >> axis) & 1) * order * (order + 1) ** axis, 0)
      return [...x.subarray(point * dimension, (point + 1) * dimension)]
    }
    const lengths = []
    for (let bits = 0; bits < 1 << dimension; bits++) {
      for (let axis = 0; axis < dimension; axis++) {
        if (!((bits >> axis) & 1)) lengths.push(distance(corner(bits), corner(bits | (1 << axis))))
      }
    }
    return lengths
  })
}

describe('built-in bodies', () => {
  test('any body is watertight and untangled, and its boundaries are its exterior', () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true })
    const body = fc.record({
      semiAxes: fc.array(between(1, 20), { minLength: 2, maxLength: 3 }),
      shells: fc.array(between(0.02, 0.25), { maxLength: 2 }),
      interior: fc.constantFrom('body', 'void'),
      margin: fc.option(between(0.05, 8), { nil: undefined }),
      size: between(5, 40),
      degree: fc.integer({ min: 2, max: 4 }),
    })
    const property = fc.property(body, ({ semiAxes, ...keys }) => {
      const mesh = build(semiAxes, keys)
      expect(Math.min(...cellQuality(mesh))).toBeGreaterThan(0)
      expect(widestGap(mesh)).toBeLessThan(1e-12)
      const exterior = [...topologyOf(mesh).neighbour.keys()].filter((face) => topologyOf(mesh).neighbour[face] < 0)
      expect(mesh.boundaries.flatMap(({ faces }) => [...faces]).sort((a, b) => a - b)).toEqual(exterior)
    })
    fc.assert(property, { seed: 1, numRuns: 25 })
  })

  test.each([
    [[1, 1], Math.PI],
    [[7, 1], Math.PI],
    [[1, 1, 1], (4 * Math.PI) / 3],
    [[2, 7, 1], (4 * Math.PI) / 3],
  ])('the regions of %j with a shell have the right measures', (semiAxes, unitMeasure) => {
    const mesh = build(semiAxes, { degree: 6, size: 3, shells: [0.25] })
    const measures = cellMeasures(mesh)
    const measure = (name) => named(mesh.regions, name).cells.reduce((sum, cell) => sum + measures[cell], 0)
    const within = (depth) => semiAxes.reduce((product, length) => product * (length - depth), unitMeasure)
    const { min, max } = boundingBox(mesh.coordinates, semiAxes.length)
    const box = max.reduce((product, high, axis) => product * (high - min[axis]), 1)
    expect(measure('body') / within(0.25)).toBeCloseTo(1, 5)
    expect(measure('shell1') / (within(0) - within(0.25))).toBeCloseTo(1, 5)
    expect(measure('medium') / (box - within(0))).toBeCloseTo(1, 5)
  })

  test.each([[[]], [[0.2, 0.3]]])('a void inside shells %j ends on the true surface, in a true box', (shells) => {
    const mesh = build([3, 1, 2], { interior: 'void', shells })
    const depth = shells.reduce((sum, thickness) => sum + thickness, 0)
    expect(mesh.regions.map(({ name }) => name)).toEqual(['medium', ...shells.map((_, i) => `shell${i + 1}`)])
    const nodes = (name) => [...named(mesh.boundaries, name).faces].flatMap((face) => facePositions(mesh, face))
    const radii = nodes('body').map(([x, y, z]) => Math.hypot(x / (3 - depth), y / (1 - depth), z / (2 - depth)))
    expect(Math.max(...radii.map((radius) => Math.abs(radius - 1)))).toBeLessThan(1e-14)
    const { max } = boundingBox(mesh.coordinates, 3)
    expect(nodes('outer').every((x) => x.some((value, axis) => Math.abs(value) > max[axis] - 1e-14))).toBe(true)
  })

  test.each([
    [[1, 1], 0.2, 3],
    [[1, 1, 1], 0.6, 3],
    [[7, 1, 1], 1.4, 6],
  ])('cells round %j are no longer than %d, and even within a factor of %d', (semiAxes, size, spread) => {
    const lengths = edgeLengths(build(semiAxes, { size, interior: 'void' }), 'medium')
    expect(Math.max(...lengths)).toBeLessThan(1.01 * size)
    expect(Math.min(...lengths)).toBeGreaterThan(size / spread)
  })

  test('each region follows its own cell size, unless the case gives one', () => {
    const size = { medium: 1, body: 0.25 }
    expect(Math.max(...edgeLengths(build([1, 1], { size }), 'body'))).toBeLessThan(0.2525)
    expect(Math.max(...edgeLengths(build([1, 1], { size }), 'medium'))).toBeGreaterThan(0.5)
    expect(Math.max(...edgeLengths(build([1, 1], { size, cellSize: 0.1 }), 'medium'))).toBeLessThan(0.101)
  })

  test('the box grows round given points, on their side only, and to a given margin', () => {
    const enclose = [
      [-6, 0, 0],
      [0.2, 1.8, -3],
    ]
    const mesh = build([1, 1, 1], { enclose })
    for (const point of enclose) expect(locateAll(mesh, point)[0]).toBeDefined()
    expect(boundingBox(mesh.coordinates, 3).max[0]).toBeLessThan(2)
    for (const margin of [0.1, 0.7, 3]) {
      expect(boundingBox(build([2, 1], { margin }).coordinates, 2).max[1]).toBeCloseTo(1 + margin, 12)
    }
  })

  test.each([{ shells: [0.2] }, { plane: { side: 'zmin', at: 0 } }])(
    'cells placed on demand are the same, with %j',
    (keys) => {
      const [held, placed] = [false, true].map((onDemand) => build([1, 0.7, 0.6], { ...keys, onDemand }))
      expect(placed.coordinates.length).toBe(24 * held.cellCount)
      expect(boundingBox(placed.coordinates, 3)).toEqual(boundingBox(held.coordinates, 3))
      for (let cell = 0; cell < held.cellCount; cell++)
        expect(cellCoordinates(placed, cell)).toEqual(cellCoordinates(held, cell))
    },
  )

  test('refuses what it cannot mesh, and names the key', () => {
    expect(() => build([1, 1], { shells: [0.5, 0.5] })).toThrow(/mesh\.shells\[1\]: the shells leave nothing/)
    expect(() => build([100, 1])).toThrow(/mesh\.semiAxes: the body is more slender/)
    expect(() => build([1, 1, 1], { size: 1e-6 })).toThrow(/mesh: .* elements or more/)
    expect(() => build([1, 1, 1], { enclose: [[1e12, 0, 0]] })).toThrow(/bring the probes and sources closer/)
  })
})
