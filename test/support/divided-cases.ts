import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { isCutCell } from '../../src-solver/mesh/cut/cut-cells'
import { readShape } from '../../src-solver/mesh/field'
import { readSummary } from '../../src-solver/output/results'
import { readTable } from '../../src-solver/output/table'
import { readSnapshot } from '../../src-solver/output/vtk/read'
import { probesAt } from './solve'

const FLUID = { density: 1, soundSpeed: 1 }
const ricker = (frequency) => ({ type: 'ricker', frequency })
const lossy = { ...FLUID, attenuation: { dbPerMetre: 0.5, frequency: 1, power: 1.1 } }
const steel = { density: 7.8, soundSpeed: 4, shearSpeed: 2.1 }
const maps = (frequency) => ({ snapshots: 2, peakPressure: true, mapFrequencies: [frequency] })
const wave = (direction, frequency) => ({
  incident: { direction, signal: ricker(frequency) },
  farField: { frequencies: [0.8 * frequency, frequency] },
})

/** Small cases that between them use everything that crosses the border of a subdomain. */
export const DIVIDED_CASES = {
  'a curved body in a PML': {
    mesh: { shape: 'ellipse', semiAxes: [0.6, 0.4] },
    materials: { medium: FLUID, body: { density: 2, soundSpeed: 1.3 } },
    ...wave([4, 3], 0.6),
    probes: probesAt([
      [0, 0],
      [0.7, 0.1],
      [-0.3, 0.5],
    ]),
    method: { degree: 4 },
    output: { ...maps(0.6), includeLayer: true },
  },
  'a solid on local steps': {
    mesh: { shape: 'disc', radius: 0.5, margin: 1.5 },
    materials: { medium: FLUID, body: steel },
    ...wave([1, 0], 0.5),
    probes: probesAt([
      [0.1, 0.2],
      [-0.7, 0],
    ]),
    method: { degree: 4 },
    time: { end: 8 },
    output: { snapshots: 1 },
  },
  'cut cells with a lined wall': {
    mesh: { surfaces: [{ shape: 'ellipse', semiAxes: [0.7, 0.4], name: 'body', interior: 'void' }] },
    materials: { '*': 'air' },
    boundaries: { body: { type: 'porous', thickness: 0.05, flowResistivity: 20000 } },
    ...wave([4, 3], 200),
    probes: probesAt([
      [0, 0.41],
      [0.9, 0.1],
    ]),
    method: { degree: 3 },
    output: maps(200),
  },
  'a source in a lossy potential': {
    mesh: { shape: 'box', min: [0, 0], max: [4, 3], cells: [8, 6] },
    materials: { '*': lossy },
    boundaries: { ymin: { type: 'rigid' } },
    sources: [{ position: [2, 1.5], signal: ricker(0.6) }],
    probes: probesAt([
      [0.5, 0.5],
      [3.7, 2.9],
    ]),
    method: { degree: 5, form: 'potential', integrator: 'rk8' },
    time: { end: 7 },
    output: { snapshots: 1 },
  },
  'a tone from a source': {
    mesh: { shape: 'box', min: [0, 0], max: [3, 2], cells: [9, 6] },
    materials: { '*': FLUID },
    sources: [{ position: [1.45, 1.1], signal: { type: 'ramped-sine', frequency: 0.7 } }],
    method: { degree: 3 },
    output: { snapshots: 0, peakPressure: true },
  },
  'a lined duct between ports': {
    mesh: { shape: 'box', min: [0, 0], max: [0.2, 0.3], cells: [4, 6] },
    materials: { '*': 'air' },
    boundaries: { '*': { type: 'rigid' }, ymax: { type: 'porous', thickness: 0.05, flowResistivity: 20000 } },
    ports: { inlet: 'xmin', outlet: 'xmax', signal: ricker(200) },
    method: { degree: 3 },
    output: { snapshots: 0 },
  },
  'a sphere': {
    mesh: { shape: 'sphere', radius: 0.5, interior: 'void' },
    materials: { '*': FLUID },
    boundaries: { body: { type: 'rigid' } },
    ...wave([1, 2, 2], 0.2),
    probes: probesAt([[0, 0, 0.6]]),
    method: { degree: 3 },
    time: { end: 6 },
    output: maps(0.2),
  },
  'a sphere on cut cells': {
    mesh: { surfaces: [{ shape: 'sphere', radius: 0.5, name: 'body' }] },
    materials: { medium: FLUID, body: { density: 2, soundSpeed: 1.3 } },
    ...wave([1, 2, 2], 0.1),
    probes: probesAt([[0, 0.1, 0.5]]),
    method: { degree: 2 },
    time: { end: 12 },
    output: { snapshots: 1 },
  },
}

function gapBetween(values: number[], expected: number[]) {
  expect(values.length).toBe(expected.length)
  const largest = (list) => list.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
  const gap = largest(values.map((value, at) => (Object.is(value, expected[at]) ? 0 : value - expected[at])))
  return gap && gap / largest(expected.filter(Number.isFinite))
}

function columnsOf(file: string) {
  const { columns, rows } = readTable(file)
  // Levels in dB magnify the rounding of nulls, and are made of the other columns.
  const kept = [...columns.keys()].filter((column) => columns[column] !== 'target_strength')
  return kept.map((column) => rows.map((row) => row[column]))
}

function quantitiesOf(file: string) {
  const field = readSnapshot(file)
  const { mesh, degree, quantities } = field
  const names = Object.keys(quantities).filter((name) => !name.startsWith('phase'))
  return names.map((name) =>
    Array.from({ length: mesh.cellCount }, (_, cell) => {
      if (isCutCell(mesh, cell))
        return (['tiles', 'skin'] as const).flatMap((shape) => [...readShape(field, shape, name, cell)])
      const values = new Float64Array((degree + 1) ** mesh.dimension * quantities[name])
      field.read(name, cell, values)
      return [...values]
    }).flat(),
  )
}

/** Two folders hold the same run, to a share of each column's largest value. Snapshots are in single precision. */
export function expectSameRun(folder: string, reference: string, tolerance: number) {
  const facts = (out) => {
    const { status, nodes, steps, timeStep, localSteps, warnings } = readSummary(out)
    return { status, nodes, steps, timeStep, localSteps, warnings, files: readdirSync(out).sort() }
  }
  expect(facts(folder)).toEqual(facts(reference))
  for (const name of readdirSync(reference)) {
    const isField = /^(field_\d+|maps)\.vtu$/.test(name)
    if (!isField && !name.endsWith('.csv')) continue
    const [own, expected] = [folder, reference].map((out) => (isField ? quantitiesOf : columnsOf)(join(out, name)))
    const gap = Math.max(...expected.map((values, k) => gapBetween(own[k], values)))
    expect(gap, name).toBeLessThanOrEqual(isField && tolerance ? Math.max(tolerance, 1e-6) : tolerance)
  }
}
