import { expect, test } from 'vitest'
import { surfaceFacts } from '../../src-solver/hosts/utility/bare-surfaces'
import { meshKey } from '../../src-solver/hosts/utility/model-mesh'
import { Stage } from '../../src-solver/hosts/utility/stage'
import { locateAll } from '../../src-solver/mesh/locate'
import { cutCase, cutMeshOf } from '../support/cut-cases'
import { scratch } from '../support/scratch'
import { box, ellipsoid, writeShape } from '../support/shapes'

const { file } = scratch()
const disc = { shape: 'disc', radius: 1, name: 'body', interior: 'void' }

test('only edits that can move a cell make the cut mesh again', () => {
  const keyOf = (rest, mesh = {}) => meshKey(cutCase({ surfaces: [disc], ...mesh }, { dimension: 2, ...rest }))
  const turned = { direction: [0, 1], amplitude: 3, signal: { type: 'ricker', frequency: 0.2 } }
  for (const edit of [{ incident: turned }, { boundaries: { body: { type: 'soft' } } }, { output: { snapshots: 3 } }])
    expect(keyOf(edit)).toBe(keyOf({}))
  const edits = [{ frequency: 0.4 }, { degree: 4 }, { probes: [{ name: 'far', position: [9, 0] }] }]
  expect(new Set([keyOf({}), keyOf({}, { margin: 2 }), ...edits.map((edit) => keyOf(edit))]).size).toBe(5)
})

test('a new probe starts in the fluid and apart from the others, and walls are told from interfaces', () => {
  const mesh = { surfaces: [{ shape: 'disc', radius: 1.1, name: 'room' }, disc], domain: 'inside' }
  const stage = new Stage()
  const { body, boundaries } = stage.describe(cutCase(mesh, { dimension: 2, incident: undefined }))
  expect(body.max[0]).toBeCloseTo(1.1, 2)
  const points = []
  for (let count = 0; count < 6; count++) points.push(stage.freePoint(points))
  expect(new Set(points.map(String)).size).toBe(6)
  for (const point of points) expect(locateAll(cutMeshOf(mesh, { dimension: 2 }), point)).toHaveLength(1)
  expect(boundaries).toContainEqual({ name: 'body', interior: false, rigid: true })
  const filled = new Stage().describe(cutCase({ surfaces: [{ ...disc, interior: 'body' }] }, { dimension: 2 }))
  expect(filled.boundaries).toContainEqual({ name: 'body', interior: true })
})

test('a refused surface is shown, with its open rim marked', () => {
  const bowl = ellipsoid([1, 1, 1], 2).filter((corners) => corners.every(([, , z]) => z <= 0))
  const path = writeShape(file('bowl.stl', ''), bowl)
  expect(surfaceFacts(path)).toMatchObject({ dimension: 3, facets: bowl.length })
  const stage = new Stage()
  const { problem } = stage.describe(cutCase({ surfaces: [{ file: path }] }))
  expect(problem.key).toEqual(['mesh', 'surfaces', 0, 'file'])

  const ask = (request) => (stage.view.handle(request) as { result }).result
  const { id, faulty, origin, scale } = ask({ type: 'scene' })
  expect(faulty).toBe(true)
  const layout = { hiddenRegions: [], outer: 'solid', inner: true, cuts: [], edges: true }
  const { surfaces } = ask({ type: 'geometry', scene: id, layout })
  expect(surfaces[0].triangles).toHaveLength(3 * bowl.length)
  const { outline } = ask({ type: 'selection', scene: id, selection: { kind: 'tangled' } })
  const heights = [...outline].filter((_, at) => at % 3 === 2).map((z) => Math.abs(origin[2] + scale * z))
  expect(heights.length).toBeGreaterThan(16)
  expect(Math.max(...heights)).toBeLessThan(0.06)
})

test('a surface in the wrong unit is still shown', () => {
  const path = writeShape(file('hull.stl', ''), box([9e4, 9e4, 9e4]))
  const { problem, bounds } = new Stage().describe(cutCase({ surfaces: [{ file: path }] }))
  expect(problem.key).toEqual(['mesh', 'unit'])
  expect(bounds.max).toEqual([45e3, 45e3, 45e3])
})
