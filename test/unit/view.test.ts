import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { boxMesh } from '../../src-solver/mesh/box'
import { topologyOf } from '../../src-solver/mesh/topology'
import { cross, dot } from '../../src-solver/spectral/vector'
import { divisionsFor } from '../../src-solver/view/detail'
import { Marcher } from '../../src-solver/view/marching'
import { viewRequestSchema } from '../../src-solver/view/protocol'
import { ViewService } from '../../src-solver/view/service'
import { bentBox, sampledField } from '../support/sampled-field'

const LAYOUT = {
  hiddenRegions: [],
  outer: 'solid',
  inner: true,
  cuts: [],
  clipped: false,
  edges: true,
  nodes: false,
  field: true,
}

function viewOf(mesh, layout = {}, field?, annotations?) {
  const service = new ViewService()
  service.setMesh(mesh, annotations)
  service.setField(field)
  const ask = (request) => service.handle(viewRequestSchema.parse(request)).result
  const scene = ask({ type: 'scene' })
  const geometry = ask({ type: 'geometry', scene: scene.id, layout: { ...LAYOUT, ...layout } })
  const metres = (points, index) => [0, 1, 2].map((axis) => scene.origin[axis] + scene.scale * points[3 * index + axis])
  const frame = (quantity, isovalues = []) => ask({ type: 'frame', geometry: geometry.id, quantity, isovalues })
  const colours = (by) => ask({ type: 'colours', geometry: geometry.id, by })
  const select = (selection) => ask({ type: 'selection', scene: scene.id, selection })
  /** Area, and enclosed volume by the divergence theorem. */
  const measure = ({ points, triangles }) => {
    let [area, volume] = [0, 0]
    for (let t = 0; t < triangles.length; t += 3) {
      const [a, b, c] = [0, 1, 2].map((k) => metres(points, triangles[t + k]))
      const normal = cross(minus(b, a), minus(c, a))
      area += Math.hypot(...normal) / 2
      volume += dot(minus(a, scene.origin), normal) / 6
    }
    return { area, volume }
  }
  const length = (segments) =>
    sum(
      count(segments.length / 6).map((k) => Math.hypot(...minus(metres(segments, 2 * k), metres(segments, 2 * k + 1)))),
    )
  /** The largest value of `gap` over a surface's points. */
  const worst = ({ points }, gap) =>
    count(points.length / 3).reduce((most, i) => Math.max(most, Math.abs(gap(metres(points, i), i))), 0)
  return { service, ask, scene, geometry, frame, colours, select, measure, length, worst }
}

const count = (length) => Array.from({ length }, (_, i) => i)
const sum = (values) => values.reduce((total, value) => total + value, 0)
const minus = (a, b) => a.map((x, axis) => x - b[axis])
const cube = (cells, order = 1, warp?) =>
  boxMesh({ min: [-1, -1, -1], max: [1, 1, 1], cells: [cells, cells, cells] }, order, warp)
/** The cube with its inside bent and its surface left in place. */
const stirredCube = (cells) =>
  cube(cells, 2, ([x, y, z]) => [x + 0.2 * (1 - x * x) * y, y + 0.2 * (1 - y * y) * z, z + 0.2 * (1 - z * z) * x])
/** A quarter of the ring 1 < r < 2, one unit high in 3D. */
const ring = (dimension) =>
  boxMesh({ min: [1, 0, 0], max: [2, Math.PI / 2, 1], cells: [1, 2, 1].slice(0, dimension) }, 8, ([r, angle, ...z]) => [
    r * Math.cos(angle),
    r * Math.sin(angle),
    ...z,
  ])
function cubeWithCore() {
  const mesh = cube(3)
  mesh.regions = [
    { name: 'medium', cells: Int32Array.from(count(27).filter((cell) => cell !== 13)) },
    { name: 'core', cells: Int32Array.of(13) },
  ]
  return mesh
}
const pressure = ([x, y, z = 0]) => 1 + x * y - 2 * z * x + 3 * y * y + z

describe('surfaces', () => {
  test('follow a curved solid, face outwards and carry its true normals', () => {
    const { geometry, measure, length, worst } = viewOf(ring(3))
    const [surface] = geometry.surfaces
    expect(measure(surface).area / (3 * Math.PI + 2)).toBeCloseTo(1, 3)
    expect(measure(surface).volume / (0.75 * Math.PI)).toBeCloseTo(1, 3)
    expect(length(geometry.outline)).toBeCloseTo(3 * Math.PI + 8, 2)
    expect(length(geometry.edges)).toBeCloseTo(3 * Math.PI + 12, 2)
    const radialGap = ([x, y], i) => {
      const radial = (x * surface.normals[3 * i] + y * surface.normals[3 * i + 1]) / Math.hypot(x, y)
      return Math.abs(radial) < 0.5 ? radial : radial - (2 * Math.hypot(x, y) - 3)
    }
    expect(worst(surface, radialGap)).toBeLessThan(1e-5)
  })

  test('follow a curved 2D mesh, with its solution nodes', () => {
    const { geometry, measure, length } = viewOf(ring(2), { nodes: true }, undefined, { degree: 3 })
    expect(measure(geometry.surfaces[0]).area / (0.75 * Math.PI)).toBeCloseTo(1, 3)
    expect(length(geometry.outline)).toBeCloseTo(1.5 * Math.PI + 2, 2)
    expect(length(geometry.edges)).toBeCloseTo(1.5 * Math.PI + 3, 2)
    expect(geometry.nodes).toHaveLength(3 * 2 * 16)
  })

  test.each([2, 3])('carry the polynomial in %iD, even far from the origin', (dimension) => {
    const mesh = bentBox(dimension, 2, 1e6)
    const local = (point) => point.slice(0, dimension).map((x) => x - 1e6)
    const view = viewOf(mesh, {}, sampledField(mesh, 4, { pressure: (x) => pressure(local(x)), velocity: local }))
    const gap = (quantity, exact) => {
      const [values] = view.frame(quantity).values
      return view.worst(view.geometry.surfaces[0], (x, i) => values[i] - exact(local(x)))
    }
    expect(gap({ name: 'pressure' }, pressure)).toBeLessThan(2e-6)
    expect(gap({ name: 'velocity' }, (x) => Math.hypot(...x))).toBeLessThan(1e-6)
    expect(gap({ name: 'velocity', component: 1 }, (x) => x[1])).toBeLessThan(1e-6)
  })

  test('carry a phase across its jump', () => {
    const phase = ([x, y]) => Math.atan2(y - 0.4321, x - 2)
    const mesh = bentBox(2, 2)
    const view = viewOf(
      mesh,
      {},
      sampledField(mesh, 4, { amplitude_5Hz: ([x, y]) => Math.hypot(y - 0.4321, x - 2), phase_5Hz: phase }),
    )
    const [values] = view.frame({ name: 'phase_5Hz' }).values
    expect(view.worst(view.geometry.surfaces[0], (x, i) => values[i] - phase(x))).toBeLessThan(1e-6)
  })

  test('tell a body from the box round it, and hide or cut away elements', () => {
    const areas = (layout) => {
      const { geometry, measure } = viewOf(cubeWithCore(), layout)
      return Object.fromEntries(
        geometry.surfaces.map((each) => [each.role, Number((9 * measure(each).area).toFixed(3))]),
      )
    }
    expect(areas({})).toEqual({ outer: 216, inner: 24 })
    expect(areas({ outer: 'outline' })).toEqual({ inner: 24 })
    expect(areas({ hiddenRegions: [0] })).toEqual({ inner: 24 })
    expect(areas({ cutAway: { normal: [0, 0, 1], offset: -0.1 } })).toEqual({ outer: 84, cut: 36 })
    const { scene, colours } = viewOf(cubeWithCore(), { outer: 'outline' })
    expect(scene.body.max[0]).toBeCloseTo(1 / 3, 12)
    expect(new Set(colours('region').values[0])).toEqual(new Set([1]))
    expect(viewOf(cube(2)).scene.body).toBeUndefined()
    const shelled = cube(5)
    const inner = count(125).filter((cell) => [1, 5, 25].every((stride) => (Math.floor(cell / stride) % 5) % 4))
    shelled.regions.push({ name: 'shell', cells: Int32Array.from(inner) }, { name: 'core', cells: Int32Array.of(62) })
    expect([scene.nested, viewOf(shelled).scene.nested]).toEqual([false, true])
  })

  test('get coarser as the mesh grows, but not so coarse that a wave aliases', () => {
    expect([100, 10_000, 400_000].map((patches) => divisionsFor(stirredCube(1), patches, 5))).toEqual([15, 5, 1])
  })
})

describe('a cut', () => {
  const through = (normal, offset = 0) => ({
    outer: 'outline',
    cuts: [{ normal: normal.map((x) => x / Math.hypot(...normal)), offset }],
  })

  test('through curved cells is the exact hexagon, and carries the polynomial', () => {
    const mesh = stirredCube(3)
    const view = viewOf(mesh, through([1, 1, 1]), sampledField(mesh, 4, { pressure, velocity: (x) => x }))
    const [cut] = view.geometry.surfaces
    expect(view.measure(cut).area).toBeCloseTo(3 * Math.sqrt(3), 2)
    expect(view.worst(cut, sum)).toBeLessThan(1e-6)
    const [values] = view.frame({ name: 'pressure' }).values
    expect(view.worst(cut, (x, i) => values[i] - pressure(x))).toBeLessThan(2e-6)
    const [speeds] = view.frame({ name: 'velocity' }).values
    expect(view.worst(cut, (x, i) => speeds[i] - Math.hypot(...x))).toBeLessThan(1e-6)
  })

  test('along faces is drawn once, with each edge once', () => {
    const { geometry, measure, length } = viewOf(cube(4), through([0, 1, 0]))
    expect(measure(geometry.surfaces[0]).area).toBeCloseTo(4, 6)
    expect(length(geometry.edges)).toBeCloseTo(12, 6)
    expect(length(geometry.rims)).toBeCloseTo(8, 6)
  })

  test('leaves out the inside of a body, unless that can be seen', () => {
    const area = (layout) => {
      const { geometry, measure } = viewOf(cubeWithCore(), { ...through([1, 0, 0]), ...layout })
      return measure(geometry.surfaces.at(-1)).area
    }
    expect(area({})).toBeCloseTo(4 - 4 / 9, 6)
    expect(area({ clipped: true })).toBeCloseTo(4, 6)
    expect(area({ inner: false })).toBeCloseTo(4, 6)
  })

  test('is picked on the plane, with the field there', () => {
    const mesh = stirredCube(2)
    const { ask, geometry } = viewOf(mesh, through([0, 0, 1], 0.3), sampledField(mesh, 4, { pressure }))
    const picked = ask({ type: 'pick', geometry: geometry.id, surface: 0, triangle: 200, weights: [0.2, 0.3, 0.5] })
    expect(picked.position[2]).toBeCloseTo(0.3, 12)
    expect(picked.values.pressure[0]).toBeCloseTo(pressure(picked.position), 2)
  })
})

describe('isosurfaces', () => {
  const squared = (x) => dot(x, x)

  test('of r² are spheres that face outwards', () => {
    const mesh = stirredCube(4)
    const { frame, measure, worst } = viewOf(mesh, {}, sampledField(mesh, 4, { pressure: squared }))
    const [sphere, none] = frame({ name: 'pressure' }, [0.64, -1]).contours.surfaces
    expect(measure(sphere).area / (4 * Math.PI * 0.64)).toBeCloseTo(1, 2)
    expect(measure(sphere).volume / ((4 / 3) * Math.PI * 0.512)).toBeGreaterThan(0.99)
    expect(worst(sphere, (x) => Math.hypot(...x) - 0.8)).toBeLessThan(2e-3)
    expect(
      worst(sphere, (x, i) => Math.hypot(...x.map((c, axis) => c / 0.8 - sphere.normals[3 * i + axis]))),
    ).toBeLessThan(0.01)
    expect(none.triangles).toHaveLength(0)
  })

  test('are contour lines in 2D', () => {
    const { frame, length } = viewOf(ring(2), {}, sampledField(ring(2), 8, { pressure: squared }))
    expect(length(frame({ name: 'pressure' }, [2.2]).contours.lines[0])).toBeCloseTo((Math.sqrt(2.2) * Math.PI) / 2, 2)
  })

  test('are closed for any pattern of signs', () => {
    const inside = (point) => [1, 5, 25].every((stride) => (Math.floor(point / stride) % 5) % 4 !== 0)
    const closed = fc.property(fc.array(fc.boolean(), { minLength: 125, maxLength: 125 }), (signs) => {
      const [forward, backward] = [[], []]
      new Marcher(5).march(
        Float64Array.from(signs, (sign, point) => (sign && inside(point) ? 1 : -1)),
        {
          point: (axis, from) => 3 * from + axis,
          triangle(a, b, c) {
            forward.push(`${a} ${b}`, `${b} ${c}`, `${c} ${a}`)
            backward.push(`${b} ${a}`, `${c} ${b}`, `${a} ${c}`)
          },
        },
      )
      expect(forward.sort()).toEqual(backward.sort())
    })
    fc.assert(closed, { seed: 1, numRuns: 200 })
  })
})

describe('inspection', () => {
  test('picks a face with its boundary, element and exact position', () => {
    const { ask, geometry } = viewOf(ring(3))
    const picked = ask({ type: 'pick', geometry: geometry.id, surface: 0, triangle: 30, weights: [0.2, 0.3, 0.5] })
    expect(picked).toMatchObject({ cell: 0, tag: 1, regions: ['medium'], boundaries: ['xmin'], exterior: true })
    expect(Math.hypot(picked.position[0], picked.position[1])).toBeCloseTo(1, 9)
    expect(picked.measure).toBeCloseTo((3 * Math.PI) / 8, 9)
    expect(picked.quality).toBeCloseTo(0.5, 6)
  })

  test('finds and outlines a tangled element', () => {
    const mesh = boxMesh({ min: [0, 0], max: [3, 1], cells: [3, 1] }, 1, ([x, y]) =>
      x === 3 && y === 1 ? [2.2, 0.2] : [x, y],
    )
    const { scene, select, length } = viewOf(mesh)
    expect(scene.quality).toMatchObject({ tangled: 1, worstCell: 2 })
    expect(scene.quality.histogram.at(-1)).toBe(2)
    expect(length(select({ kind: 'tangled' }).outline)).toBeCloseTo(2 + 2 * Math.hypot(0.8, 0.2), 5)
  })

  test('marks DG faces, on surfaces and where a cut crosses them', () => {
    const mesh = cubeWithCore()
    const discontinuous = topologyOf(mesh).neighbour.map((other, face) =>
      Number([face, other].some((id) => Math.floor(id / 6) === 13)),
    )
    const layout = { outer: 'outline', cuts: [{ normal: [1, 0, 0], offset: 0.1 }] }
    const { colours, length, select, measure } = viewOf(mesh, layout, undefined, { discontinuous })
    expect(new Set(colours('coupling').values[0])).toEqual(new Set([1]))
    expect(length(colours('coupling').lines.segments)).toBeCloseTo(8 / 3, 5)
    expect(measure(select({ kind: 'boundary', name: 'zmax' })).area).toBeCloseTo(4, 5)
    expect(measure(select({ kind: 'region', name: 'core' })).volume).toBeCloseTo(8 / 27, 5)
  })

  test('keeps the geometry from frame to frame, and says when it is stale', () => {
    const mesh = cube(1)
    const { service, ask, geometry, frame } = viewOf(mesh, {}, sampledField(mesh, 2, { pressure }))
    service.setField(sampledField(cube(1), 2, { pressure }, 7))
    expect(frame({ name: 'pressure' }).time).toBe(7)
    expect(frame({ name: 'velocity' })).toBeUndefined()
    service.setField(sampledField(cube(2), 2, { pressure }))
    expect(service.handle({ type: 'colours', geometry: geometry.id, by: 'region' })).toEqual({ stale: true })
    expect(ask({ type: 'scene' }).cellCount).toBe(8)
    service.setField(undefined)
    expect(ask({ type: 'scene' })).toMatchObject({ cellCount: 1, quantities: {} })
  })
})
