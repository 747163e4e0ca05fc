import { createSignal } from '../../src-solver/case/signal'
import { recordWidth } from '../../src-solver/kernels/records'
import { bodyMesh } from '../../src-solver/mesh/bodies'
import { prepare } from '../../src-solver/run/simulation'
import { greensTrace } from '../../src-solver/verify/exact/traces'
import { randomNumbers } from './awkward-meshes'
import { errorLevel, partOf, probesAt, PULSE, solve, unitCase } from './solve'

/** A disc, ellipse, ball or ellipsoid by itself. */
export function roundMesh(semiAxes, cellSize) {
  const shape = semiAxes.length === 2 ? 'ellipse' : 'ellipsoid'
  const mesh = bodyMesh({ shape, semiAxes, interior: 'body' }, { degree: 4, cellSize: () => cellSize, enclose: [] })
  const inside = new Set(mesh.regions.find(({ name }) => name === 'body').cells)
  return partOf(mesh, (_, cell) => inside.has(cell))
}

/** The worst difference, in dB, between probes and the free field of a point source and its mirror images. */
export async function echoLevel({ source, images = [source], receivers, end, ...spec }, mesh?) {
  const sources = [{ position: source, signal: PULSE }]
  const { probes, summary } = await solve({ sources, probes: probesAt(receivers), time: { end }, ...spec }, mesh)
  if (summary.warnings.length) throw new Error(summary.warnings.join('\n'))
  const levels = receivers.map((receiver, k) => {
    const distances = images.map((image) => Math.hypot(...image.map((x, axis) => x - receiver[axis])))
    const traces = distances.map((distance) => greensTrace(source.length, createSignal(PULSE, '.'), distance, 1))
    return errorLevel(probes, 1 + k, (time) => traces.reduce((sum, trace) => sum + trace(time), 0))
  })
  return Math.max(...levels)
}

/** The energy of the whole state, in the unit fluid. The PML's memory ψ counts as the field ψ/α that it can yield. */
function wholeEnergy(solver) {
  const { nodeCount, pml, materials } = solver.subdomains[0].discretisation
  const memory = solver.getState().subarray(recordWidth(materials[0].equation) * nodeCount)
  const squares = memory.reduce((sum, value) => sum + (value / pml.shift) ** 2, 0)
  return solver.energy().all + (solver.field.volume(nodeCount - 1) * squares) / 2
}

/** Starts from noise, which holds every mode. Gives the largest energy in each tenth of the steps. */
export async function noiseHistory(spec, steps, mesh?) {
  const dimension = mesh?.dimension ?? spec.mesh.cells.length
  const sources = [{ position: Array(dimension).fill(0.01), signal: PULSE }]
  const { solver, timeline } = await prepare(unitCase({ sources, ...spec }), 1, mesh)
  const { nodeCount } = solver
  const random = randomNumbers(7)
  for (let node = 0; node < nodeCount; node++)
    for (let v = 0; v <= dimension; v++) solver.field.set(node, v, random() - 0.5)
  const history = Array(10).fill(0)
  for (let step = 0; step < steps; step++) {
    solver.step(undefined, timeline.timeStep)
    const tenth = Math.floor((10 * step) / steps)
    if (step % 101 === 0) history[tenth] = Math.max(history[tenth], wholeEnergy(solver))
  }
  await solver.close()
  return history
}

/** How much larger the energy is late in a history than after its first rise and fall. Undamped modes keep it near 1. */
export const lateGrowth = (history) => Math.max(...history.slice(5)) / Math.max(history[1], history[2])
