import { measure, measureOnRanks, report, reportMedian, rounds } from './measure'
import { curvedCube, stepsPerSecond } from './stage-cost'

/** side³ unit cells of degree 5, with rigid walls and one point source. */
const cube = (side, steps) => ({
  version: 1,
  mesh: { shape: 'box', min: [0, 0, 0], max: [side, side, side], cells: [side, side, side] },
  materials: { '*': { density: 1, soundSpeed: 1 } },
  boundaries: { '*': { type: 'rigid' } },
  sources: [{ position: [0.3, 0.4, 0.45].map((x) => side / 2 + x), signal: { type: 'ricker', frequency: 0.3 } }],
  time: { step: 0.02, end: 0.02 * steps },
  output: { snapshots: 0 },
})

/** A rigid ellipsoid of 40 by 10 cm in open water, with its far field, for a few steps. */
export const ellipsoid = (frequency) => ({
  version: 1,
  mesh: { shape: 'ellipsoid', semiAxes: [0.2, 0.05, 0.05], interior: 'void' },
  materials: { '*': 'water' },
  boundaries: { body: { type: 'rigid' } },
  incident: { direction: [0, 1, 0], signal: { type: 'ricker', frequency } },
  farField: { frequencies: [frequency], directions: [[0, -1, 0]] },
  time: { step: 1e-8, end: 2e-8 },
  output: { snapshots: 0 },
})

/** That has 20 million nodes at this frequency. */
export const TWENTY_MILLION_HZ = 84e3

const stageSeconds = ({ seconds, nodes, steps, stages }) => seconds.stepping / (nodes * steps * stages)

export function hundredMillion() {
  const [before, large, after] = [cube(20, 100), cube(93, 4), cube(20, 100)].map((spec) => measure(spec))
  const small = (stageSeconds(before) + stageSeconds(after)) / 2
  const detail = `${(large.nodes / 1e6).toFixed(1)} million nodes`
  report('Cost per node, 100 million nodes against 1 million', stageSeconds(large) / small, { most: 1.3 }, detail)
  report('Peak memory at 100 million nodes, bytes per node', large.peakBytes / large.nodes)
}

export function twoRanks() {
  const spec = curvedCube(24, 3)
  const runs = rounds(5, () => ({ threads: measure(spec, 2), ranks: measureOnRanks(spec, 2) }))
  const share = ({ threads, ranks }) => stepsPerSecond(ranks) / stepsPerSecond(threads)
  reportMedian('Speed of two ranks, over two threads', runs, share, { least: 0.85 })
}

export function rankMemory() {
  for (const [name, spec] of Object.entries({ cube: cube(54, 2), ellipsoid: ellipsoid(TWENTY_MILLION_HZ) })) {
    const [one, four] = [measure(spec), measureOnRanks(spec, 4)]
    const detail = `${(one.nodes / 1e6).toFixed(1)} million nodes, ${(one.peakBytes / 1e9).toFixed(2)} GB in one process`
    report(`Peak memory of one rank in four, ${name}`, four.peakBytes / one.peakBytes, { most: 0.35 }, detail)
  }
}
