import { expect, test } from 'vitest'
import { caseForSurface } from '../../src-renderer/case/import'
import * as edits from '../../src-renderer/case/surfaces'
import { parseCase } from '../../src-solver/case/load'

const IMPORT = { file: '/a/hull.stl', unit: 'mm', dimension: 3, size: 0.1, medium: 'water', material: 'muscle' }
const caseOf = (filling, more = {}) =>
  caseForSurface({ ...IMPORT, soundSpeed: 1500, frequency: 15000, filling, ...more })

test('an imported file gives a valid case for each filling', () => {
  const [soft, filled, room] = ['soft', 'material', 'inside'].map((filling) => parseCase(caseOf(filling), '/').case)
  expect(soft).toMatchObject({ boundaries: { hull: { type: 'soft' } }, farField: {} })
  expect(Object.keys(soft.materials)).toEqual(['*'])
  expect(filled).toMatchObject({ mesh: { surfaces: [{ interior: 'body' }] }, materials: { hull: 'muscle' } })
  expect(room).toMatchObject({ mesh: { domain: 'inside' }, time: { end: 0.001 } })
  expect(room.incident).toBeUndefined()
  expect(Object.keys(caseOf('rigid', { file: '/a/outer.stl' }).boundaries)).toEqual(['outer 2'])
})

test('a surface takes its wall and its material along when it is renamed, moved or removed', () => {
  const draft = caseOf('material')
  edits.addSurface(draft, edits.starterSurface('capsule', 0.02), 'soft')
  draft.boundaries['capsule/ends'] = { type: 'rigid' }
  edits.changeSurface(draft, 1, { name: 'bladder' })
  expect(draft.boundaries).toEqual({ bladder: { type: 'soft' }, 'bladder/ends': { type: 'rigid' } })
  edits.moveSurface(draft, 1, 0)
  expect([0, 1].map((index) => edits.fillingOf(draft, index))).toEqual(['soft', 'material'])
  edits.removeSurface(draft, 1)
  expect(Object.keys(parseCase(draft, '/').case.materials)).toEqual(['*'])
})
