import { describe, expect, test } from 'vitest'
import { parseCase } from '../../src-solver/case/load'
import { resolveMaterial } from '../../src-solver/case/materials'
import { moduliOf } from '../../src-solver/case/moduli'
import { exactWavenumber, withLossLaw } from '../../src-solver/equations/attenuation'
import { caseMesh } from '../../src-solver/model/case-mesh'
import { describeModel } from '../../src-solver/model/describe'
import { buildModel } from '../../src-solver/model/model'
import { planeWarnings } from '../../src-solver/model/planes'
import { problemOf } from '../../src-solver/model/problem'
import { solidWarnings } from '../../src-solver/model/solid-warnings'
import { scholteSpeed } from '../../src-solver/model/surface-waves'
import { memberCase } from '../../src-solver/sweep/members'
import { exactFarField } from '../../src-solver/verify/exact-far-field'
import { rayleighSpeed } from '../../src-solver/verify/exact/half-space'

const signal = { type: 'ricker', frequency: 20_000 }
const DISC = {
  version: 2,
  mesh: { shape: 'disc', radius: 0.02 },
  materials: { medium: 'water', body: 'steel' },
  incident: { direction: [1, 0], signal },
  method: { degree: 4 },
}
const BLOCK = {
  mesh: { shape: 'box', min: [0, 0], max: [0.4, 0.2], cells: [8, 4] },
  materials: { '*': 'steel' },
  incident: undefined,
  sources: [{ position: [0.2, 0.001], signal }],
}
const load = (changes) => parseCase({ ...DISC, ...changes }, '.')
const bodyOf = (body) => resolveMaterial(load({ materials: { body } }).case, 'body')
const back = (changes) => exactFarField(load(changes), 30_000, [-1, 0])

function modelOf(changes) {
  const loaded = load(changes)
  return buildModel(loaded, caseMesh(loaded))
}

describe('a solid', () => {
  test('has its shear by name in version 2, and stays a fluid with a warning in version 1', () => {
    const [first, second] = [1, 2].map((version) => modelOf({ version }).materials)
    expect(first.cellFluid.at(-1)).toEqual({ density: 7850, soundSpeed: 5960 })
    expect(first.warnings).toEqual([expect.stringContaining('"steel" is a solid, but is modelled as a fluid')])
    expect(second.cellFluid.at(-1)).toMatchObject({ shearSpeed: 3235, fit: { error: expect.closeTo(0, 1.4) } })
    expect(second.warnings).toEqual([])
    expect(modelOf({ materials: { '*': 'water', body: 'rubber' } }).materials.warnings).toHaveLength(1)
  })

  test("takes Young's modulus and Poisson's ratio", () => {
    const given = { density: 2500, youngsModulus: 25e9, poissonsRatio: 0.25 }
    const solid = bodyOf(given)
    expect(solid.shearSpeed).toBeCloseTo(2000, 9)
    expect(solid.soundSpeed).toBeCloseTo(2000 * Math.sqrt(3), 9)
    expect(moduliOf(solid).poissonsRatio).toBeCloseTo(0.25, 12)
    expect(rayleighSpeed(solid)).toBeCloseTo(2000 * Math.sqrt(2 - 2 / Math.sqrt(3)), 8)
  })

  test('has its loss factor at every frequency', () => {
    const solid = withLossLaw({ ...bodyOf('acrylic'), lossFactor: 0.07 }, { low: 1e3, high: 1e5 })
    for (const omega of [1e2, 1e4, 1e7]) {
      const [re, im] = exactWavenumber(solid, omega)
      expect((2 * re * im) / (re * re - im * im)).toBeCloseTo(0.07, 10)
    }
  })

  test('keeps its shear when a sweep varies one of its numbers', () => {
    const member = (key, value) => memberCase(load({}), [{ key, values: [value] }], [value]).case.materials.body
    expect(member('materials.body.density', 8000)).toMatchObject({ density: 8000, shearSpeed: 3235 })
    expect(member('materials.body.poissonsRatio', 0.2)).toMatchObject({ youngsModulus: expect.closeTo(212e9, -10) })
  })

  test('is resolved by its shear waves, and if it is thin by its bending waves', () => {
    const [fluid, solid] = [1, 2].map((version) => load({ ...BLOCK, version }))
    const [slow, fast] = [solid, fluid].map((loaded) => describeModel(loaded, caseMesh(loaded)).maxFrequency)
    expect(slow / fast).toBeCloseTo(3235 / 5960, 9)
    const plate = (cells) => ({
      ...BLOCK,
      mesh: { ...BLOCK.mesh, max: [0.4, 0.002], cells: [cells, 1] },
      boundaries: { '*': { type: 'soft' } },
    })
    expect(solidWarnings(modelOf(plate(16)))).toEqual([expect.stringContaining('no longer than 0.013 m')])
    expect(solidWarnings(modelOf(plate(40)))).toEqual([])
  })

  test('in a mesh file is checked for its Scholte waves', () => {
    const disc = (frequency) => ({
      mesh: { file: 'resources/examples/meshes/disc_inclusion_q4.msh' },
      materials: { water: 'water', steel: 'acrylic' },
      incident: { direction: [1, 0], signal: { type: 'ricker', frequency: frequency / 2 } },
      farField: { frequencies: [frequency] },
    })
    expect(solidWarnings(modelOf(disc(10_000)))).toEqual([expect.stringContaining('Slow waves run along')])
    expect(solidWarnings(modelOf(disc(1000)))).toEqual([])
  })

  test('is free at a void that the case does not name', () => {
    const surfaces = [
      { shape: 'disc', radius: 0.02, name: 'body' },
      { shape: 'disc', radius: 0.01, name: 'hole', interior: 'void' },
    ]
    const { patchConditions } = modelOf({ mesh: { surfaces } })
    expect(new Set([...patchConditions.values()].map(({ spec }) => spec.type))).toEqual(new Set(['soft']))
  })

  test("is free at a built-in body's hole too, as its series is", () => {
    const hollow = {
      mesh: { ...DISC.mesh, shells: [0.005], interior: 'void' },
      materials: { '*': 'water', shell1: 'steel' },
    }
    const types = new Set([...modelOf(hollow).conditions.values()].map(({ spec }) => spec.type))
    expect(types).toEqual(new Set(['open', 'soft']))
    expect(back(hollow).re).toBe(back({ ...hollow, boundaries: { body: { type: 'soft' } } }).re)
  })

  test('has a series from surfaces only if they are round, concentric and whole', () => {
    const materials = { medium: 'water', pipe: 'steel' }
    const pipe = { shape: 'disc', radius: 0.02, name: 'pipe' }
    const bore = { shape: 'disc', radius: 0.015, name: 'bore', interior: 'void' }
    const cut = (surfaces, changes) => back({ mesh: { surfaces }, materials, ...changes })
    const builtIn = back({
      mesh: { ...DISC.mesh, shells: [0.005], interior: 'void' },
      materials: { medium: 'water', shell1: 'steel' },
    })
    expect(cut([pipe, bore]).re).toBeCloseTo(builtIn.re, 9)
    expect(cut([bore, pipe])).toBeUndefined()
    expect(cut([pipe, { ...bore, translate: [0.001, 0] }])).toBeUndefined()
    expect(cut([{ shape: 'rectangle', size: [0.02, 0.02], name: 'pipe' }])).toBeUndefined()
    expect(cut([{ file: 'missing.stl', name: 'pipe' }])).toBeUndefined()
    expect(cut([pipe], { boundaries: { pipe: { type: 'rigid' } } })).toBeUndefined()
  })

  test("guides a Scholte wave, which under a light fluid is Rayleigh's", () => {
    const acrylic = bodyOf('acrylic')
    expect(scholteSpeed(acrylic, { density: 1e-3, soundSpeed: 1482 }) / rayleighSpeed(acrylic)).toBeCloseTo(1, 2)
    expect(scholteSpeed(bodyOf('steel'), bodyOf('water')) / 1482).toBeCloseTo(1, 2)
  })

  test('has a series on a plane through its centre only if it slides there', () => {
    const mesh = { ...DISC.mesh, plane: { side: 'ymin', at: 0 } }
    expect(back({ mesh }).re).toBeCloseTo(back({}).re, 12)
    expect(back({ mesh, boundaries: { plane: { type: 'rigid' } } })).toBeUndefined()
  })

  test('that is fixed to a plane is asked whether symmetry was meant', () => {
    const mesh = { ...DISC.mesh, plane: { side: 'ymin', at: 0 } }
    const warningsFor = (plane) => planeWarnings(modelOf({ mesh, boundaries: plane ? { plane } : {} }))
    expect(warningsFor({ type: 'rigid' })).toEqual([expect.stringContaining('fixed to the rigid plane "plane"')])
    expect(warningsFor({ type: 'rigid', sliding: false })).toEqual([])
    expect(warningsFor()).toEqual([])
  })

  const body = (numbers) => ({ materials: { '*': 'water', body: { density: 7850, ...numbers } } })
  const attenuation = { dbPerMetre: 1, frequency: 1e4 }
  const rod = { surfaces: [{ shape: 'disc', radius: 0.3 }], domain: 'inside' }
  test.each([
    [body({ soundSpeed: 3235, shearSpeed: 5960 }), 'shearSpeed: must be under 0.866 times soundSpeed'],
    [body({ youngsModulus: 207, poissonsRatio: 0.3 }), 'youngsModulus: is in Pa'],
    [body({ youngsModulus: 207e9, poissonsRatio: 0.5 }), 'poissonsRatio: must be below 0.5'],
    [body({ youngsModulus: 207e9, poissonRatio: 0.3 }), 'did you mean "poissonsRatio"'],
    [body({ soundSpeed: 5960, shearSpeed: 3235, lossFactor: 0.1, attenuation }), 'not both'],
    [{ method: { degree: 4, interface: 'conservative' } }, '"conservative" joins only fluids'],
    [{ materials: { medium: 'steel', body: 'water' } }, 'the solid "medium" touches the open'],
    [
      { ...BLOCK, boundaries: { xmin: { type: 'porous', thickness: 0.05, flowResistivity: 2e4 } } },
      'xmin: this wall touches a solid',
    ],
    [{ ...BLOCK, sources: [], ports: { inlet: 'xmin', signal } }, 'lies on a solid'],
    [{ ...BLOCK, mesh: rod, boundaries: { '*': { type: 'rigid', sliding: true } } }, 'slide only along a flat wall'],
  ])('refuses %j', (changes, message) => {
    expect(() => problemOf(modelOf(changes))).toThrow(message)
  })
})
