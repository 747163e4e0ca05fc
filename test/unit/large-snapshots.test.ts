import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { allocateCoordinates } from '../../src-solver/mesh/limits'
import { blockwise } from '../../src-solver/output/vtk/blockwise'
import { readSnapshot } from '../../src-solver/output/vtk/read'
import { openArrays } from '../../src-solver/output/vtk/vtu-file'
import { writeVtu } from '../../src-solver/output/vtk/write'
import { bentBox, sampledField } from '../support/sampled-field'
import { scratch } from '../support/scratch'

const { folder } = scratch()
const pressure = ([x, y, z]) => x * y - z

test('any parts of an array are read by its blocks, of which only so many are kept', () => {
  const whole = new Float64Array(47).map((_, at) => at)
  const inflated: number[] = []
  const part = blockwise(whole.length, 10, 2, (block) => {
    inflated.push(block)
    return whole.slice(10 * block, 10 * block + 10)
  })
  for (const from of [0, 10, 1, 20, 2, 11]) part(from, from + 1)
  expect(inflated).toEqual([0, 1, 2, 1])
  const property = fc.property(fc.nat(60), fc.nat(60), (from, to) => {
    expect(part(from, to)).toEqual(whole.subarray(from, to))
  })
  fc.assert(property, { seed: 1 })
})

test('a snapshot is read block by block, and drawn at the order that there is room for', () => {
  const mesh = bentBox(3, 9)
  const file = join(folder(), 'field.vtu')
  const field = sampledField(mesh, 4, { pressure })
  writeVtu(file, field, { cells: 'lagrange' })
  // Damage to the last block shows that the others are read without it.
  const bytes = readFileSync(file)
  bytes[bytes.indexOf('\n</AppendedData>') - 8] ^= 1
  writeFileSync(file, bytes)

  const copy = readSnapshot(file, { array: 0, geometry: mesh.coordinates.byteLength })
  expect([copy.degree, copy.mesh.order]).toEqual([4, mesh.order])
  expect(mesh.coordinates.every((x, at) => Math.abs(x - copy.mesh.coordinates[at]) < 1e-12)).toBe(true)
  const [read, expected] = [new Float64Array(125), new Float64Array(125)]
  copy.read('pressure', 300, read)
  field.read('pressure', 300, expected)
  expected.forEach((value, point) => expect(read[point]).toBeCloseTo(value, 5))
  expect(() => copy.read('pressure', mesh.cellCount - 1, read)).toThrow('"pressure" fails its checksum')
})

test('indices have 64 bits only where 32 would overflow', () => {
  const field = sampledField(bentBox(3, 2), 2, { pressure })
  const corners = 8 * 8 * 8
  const [narrow, wide] = [corners, corners - 1].map((most32BitCorners) => {
    const file = join(folder(), 'field.vtu')
    writeVtu(file, field, { cells: 'linear', most32BitCorners })
    const cells = openArrays(file).filter(({ section }) => section === 'Cells')
    return {
      wide: [...readFileSync(file, 'latin1').matchAll(/type="Int64" Name="(\w+)"/g)].map(([, name]) => name),
      values: cells.map((array) => [...array.values()]),
    }
  })
  expect(narrow.wide).toEqual([])
  expect(wide).toEqual({ wide: ['connectivity', 'offsets'], values: narrow.values })
})

test('a geometry that no array can hold is refused by name', () => {
  expect(() => allocateCoordinates(1e15)).toThrow(/mesh: the mesh's geometry takes 8000000 GB, more than one array/)
})
