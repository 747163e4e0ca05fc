import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { adaptToMesh, builtInNames } from '../../src-renderer/case/adapt'
import { isRunOf } from '../../src-renderer/case/compare'
import { schemaProblems } from '../../src-renderer/case/schema-problems'
import { newCase, starterMesh } from '../../src-renderer/case/starters'
import { sweepables } from '../../src-renderer/case/sweepable'
import { formatNumber, formatQuantity, sentence } from '../../src-renderer/format'
import { formatNumbers, parseNumber, parseNumbers, readNumber, readNumbers } from '../../src-renderer/typing/numbers'
import { labelOf, parseKey } from '../../src-solver/figures/labels'
import { anglesOf, farFieldOf, overAngle, type FarField } from '../../src-solver/figures/far-field'
import { thinnedRows } from '../../src-solver/figures/plot'
import { sketchOf } from '../../src-renderer/pages/sketches/sketch'
import { listExamples } from '../../src-solver/case/examples'
import { loadCase, parseCase } from '../../src-solver/case/load'
import { MATERIALS } from '../../src-solver/case/materials'
import { caseMesh } from '../../src-solver/model/case-mesh'
import { memberCase } from '../../src-solver/sweep/members'
import { parseValues } from '../../src-solver/sweep/values'
import { readRows } from '../../src-renderer/typing/rows'

describe('typed numbers', () => {
  test.each([
    ['4e4', 'Hz', 4e4],
    ['40 kHz', 'Hz', 4e4],
    ['40k', 'Hz', 4e4],
    ['100 us', 's', 1e-4],
    ['5 mm', 'm', 0.005],
    ['5m', 'm', 5],
    ['5m', 's', 0.005],
    ['−.5', '', -0.5],
    ['1000 kg/m³', 'kg/m³', 1000],
    ['12,5k', 'Hz', 12500],
    ['0,125', 'm', 0.125],
    ['1,500', 'm/s', undefined],
    ['1,500.5', 'm/s', undefined],
    ['38 khz', 'Hz', 38e3],
    ['2 mhz', 'Hz', 2e6],
    ['2 mHz', 'Hz', 2e-3],
    ['2 mpa', 'Pa', undefined],
    ['10 in', 'm', 0.254],
    ['3 FT', 'm', 0.9144],
    ['1,03 g/cm3', 'kg/m³', 1030],
    ['1.5 km/s', 'm/s', 1500],
    ['5 kHz', 'm', undefined],
    ['5k', '', undefined],
    ['0,5 %', '', 0.005],
    ['1e999', '', undefined],
    ['', 'm', undefined],
  ])('“%s” in a field of %s is %s', (text, unit, value) => expect(parseNumber(text, unit)).toBe(value))

  test('lists and ranges', () => {
    expect(parseNumbers('12k:18k:2k; 38 kHz', 'Hz')).toEqual([12e3, 14e3, 16e3, 18e3, 38e3])
    expect(parseNumbers('0.1:0.3:0.1')).toEqual([0.1, 0.2, 0.3])
    for (const text of ['1:2', '1:2:0', '2:1:1', '0:1e9:1', '1 2', 'a']) expect(parseNumbers(text)).toBeUndefined()
  })

  test.each([
    ['38,5 kHz; 70 kHz', [38500, 70000]],
    ['22,5, 45', [22.5, 45]],
    ['0,45,90', [0, 45, 90]],
    ['0.5,1', [0.5, 1]],
    ['38k,70k', [38e3, 70e3]],
    ['500, 1k', [500, 1000]],
    ['-0.3:0:0.1', [-0.3, -0.2, -0.1, 0]],
  ])('the list “%s” is %j', (text, values) => expect(parseNumbers(text, 'Hz')).toEqual(values))

  test.each([
    ['38,5 kHz', '“38.5 kHz”; for separate values, “38, 5 kHz”'],
    ['22,5', '“22.5”'],
    ['0:90:22,5', '“0:90:22.5”'],
    ['1,000,000', 'decimal mark'],
    ['38, 70 kHz', 'Give each its own'],
    ['12:80:2k', 'from:to:step'],
  ])('the list “%s” is asked about', (text, question) =>
    expect(readNumbers(text, 'Hz')).toEqual({ complaint: expect.stringContaining(question) }),
  )

  test('the unit that was typed is kept', () => {
    expect(readNumber('12,5k', 'Hz').text).toBe('12.5 kHz')
    expect(readNumbers('1m,3cm', 'm').text).toBe('1 m, 3 cm')
    expect(readNumber('10"', 'm').text).toBe('10 in')
    expect(readNumbers('12k:18k:2k;38 khz', 'Hz').text).toBe('12 kHz:18 kHz:2 kHz, 38 kHz')
  })

  test('what a field shows reads back as the same value', () => {
    const number = fc.double({ min: -1e12, max: 1e12, noNaN: true }).map((value) => Number(value.toPrecision(12)) + 0)
    const property = fc.property(fc.array(number, { minLength: 1 }), (values) => {
      expect(parseNumber(formatNumber(values[0], 15))).toBe(values[0])
      expect(parseNumbers(formatNumbers(values))).toEqual(values)
    })
    fc.assert(property, { seed: 1 })
  })

  test('quantities take the prefix in which they read best', () => {
    expect([formatQuantity(999.9, 'Hz'), formatQuantity(2.5e-7, 's'), formatQuantity(4000, 's')]).toEqual([
      '1 kHz',
      '250 ns',
      '4000 s',
    ])
  })
})

describe('the window’s own words', () => {
  test.each([
    ['mesh.semiAxes[0]', 'Semi-axes x'],
    ['materials["a.b"].soundSpeed', 'Sound speed of a.b'],
    ['materials.*', 'Material of the default region'],
    ['sources[1].position[2]', 'Position z of source 2'],
    ['incident.signal.frequency', 'Frequency of the incident wave'],
    ['mesh.selections.throat.angle', 'Crease angle of throat'],
    ['boundaries.top.type', 'Condition of top'],
  ])('%s is “%s”', (key, label) => expect(labelOf(parseKey(key))).toBe(label))

  test('a message loses its keys, and keeps the names of files and regions', () => {
    expect(sentence('raise method.degree or set a later time.end. See probes.csv and "mesh.top"')).toBe(
      'Raise “Degree” or set a later “End time”. See probes.csv and "mesh.top".',
    )
  })
})

describe('editing a case', () => {
  test.each(['disc', 'ellipse', 'box', 'sphere', 'ellipsoid', 'box3'] as const)(
    'a %s has the names that the window expects',
    (shape) => {
      for (const body of [{}, { interior: 'body', shells: [0.002] }]) {
        const draft = newCase()
        draft.mesh = { ...starterMesh(shape, draft.mesh), ...(shape.startsWith('box') ? {} : body) } as never
        draft.method.degree = 2
        draft.incident = { direction: [1, 0], amplitude: 1, signal: { type: 'ricker', frequency: 1000 } }
        const names = builtInNames(draft.mesh)
        if (!names) throw new Error('A built-in mesh has names.')
        adaptToMesh(draft, names)
        const mesh = caseMesh(parseCase(draft, '.'))
        expect(draft.incident.direction).toHaveLength(mesh.dimension)
        expect(mesh.regions.map(({ name }) => name)).toEqual(expect.arrayContaining(names.regions))
        expect(mesh.boundaries.map(({ name }) => name).sort()).toEqual(names.boundaries.sort())
        expect(names.boundaries).toEqual(expect.arrayContaining(Object.keys(draft.boundaries)))
      }
    },
  )

  test('every value out of range is placed at its key, inside unions too', () => {
    const draft = {
      ...newCase(),
      mesh: { file: 'a.msh', refine: 1.5 },
      materials: { 'a.b': { density: 0, soundSpeed: 1 } },
    }
    expect(schemaProblems(draft).map(({ key, reason }) => [key, reason])).toEqual([
      [['mesh', 'refine'], 'must be a whole number'],
      [['materials', 'a.b', 'density'], 'must be above 0'],
    ])
  })

  test('results belong to a case unless a value that matters differs', () => {
    const ran = newCase()
    Object.assign(ran.incident?.signal ?? {}, { delay: 1e-4 })
    Object.assign(ran, {
      title: 'Other',
      farField: { frequencies: [1] },
      boundaries: { ...ran.boundaries, '*': { type: 'open' } },
    })
    expect(isRunOf(ran, newCase())).toBe(true)
    expect(isRunOf(ran, { ...newCase(), materials: { '*': 'air' } })).toBe(false)
  })

  test('the sweep takes every value that the window offers', () => {
    const draft = { ...newCase(), materials: { '*': 'water', 'a.b': { density: 1, soundSpeed: 2 } } }
    const offered = sweepables(draft)
    expect(offered.map(({ key }) => key)).toEqual(
      expect.arrayContaining(['angle', 'mesh.radius', 'method.tolerance', 'materials["a.b"].density']),
    )
    for (const { key, values } of offered) {
      const axis = { key, values: parseValues(values) }
      expect(() => memberCase(parseCase(draft, '.'), [axis], [axis.values[0]]), key).not.toThrow()
    }
  })
})

test('every example has a sketch of its own', () => {
  const sketches = listExamples().map(({ file }) => JSON.stringify(sketchOf(loadCase(file).case, MATERIALS)))
  expect(new Set(sketches).size).toBe(sketches.length)
})

describe('plots', () => {
  test('thinning a long curve keeps its extremes, in order', () => {
    const values = new Float64Array(100_000).map((_, row) => Math.sin(row))
    values[31_337] = 9
    values[77_777] = -9
    const rows = thinnedRows({ x: values.map((_, row) => row), y: values }, 1000)
    expect(rows.length).toBeLessThanOrEqual(1002)
    expect(rows).toEqual(expect.arrayContaining([0, 31_337, 77_777, 99_999]))
    expect(rows).toEqual([...rows].sort((a, b) => a - b))
    const zoomed = thinnedRows({ x: values.map((_, row) => row), y: values }, 1000, [500, 899])
    expect(zoomed.filter((row) => row >= 500 && row <= 899)).toHaveLength(400)
    expect(zoomed).toEqual(expect.arrayContaining([0, 31_337, 77_777, 99_999]))
  })

  test('a polar cut is measured from the incident direction, and leaves out what is off its plane', () => {
    const directions = [
      [0, 0, -1],
      [1, 0, 0],
      [0, 0, 1],
      [-1, 0, 0],
      [0, 1, 0],
    ]
    const rows = [100, 200].flatMap((frequency) =>
      directions.map((direction, index) => [frequency, ...direction, frequency + index]),
    )
    const columns = ['frequency', 'dx', 'dy', 'dz', 'target_strength']
    const farField = farFieldOf({
      columns,
      values: columns.map((_, column) => rows.map((row) => row[column])),
    }) as FarField
    expect(anglesOf(farField, [0, 0, 2])).toEqual([180, 90, 0, 270, NaN])
    const cut = overAngle(farField, 1, [0, 0, 2])
    expect(cut.map(({ frequency, direction }) => farField.strength(frequency, direction))).toEqual([202, 201, 200, 203])
  })
})

test.each(['125 0,1\n\n1 kHz\t0.6', '125, 0.1\n1k;0,6', '125,0.1\n1000,0.6'])(
  'the rows %j of a wall are read',
  (text) => {
    expect(readRows(text)).toMatchObject({
      value: [
        [125, 0.1],
        [1000, 0.6],
      ],
    })
    expect(readRows(`250\n${text}`)).toEqual({
      complaint: expect.stringContaining('Line 1 needs a frequency and a value'),
    })
  },
)
