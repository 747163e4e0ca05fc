import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { boxMesh } from '../../../src-solver/mesh/box'
import { writeGmsh } from '../../support/write-gmsh'
import { measure, measureSideBySide, report, reportMedian, work } from './measure'

/** side³ curved hexahedra of order 2 and unit size, at degree 4, with rigid walls and one point source. */
export function curvedCube(side, end, precision = 'double') {
  const file = join(work, `cube-${side}.msh`)
  const box = { min: [0, 0, 0], max: [side, side, side], cells: [side, side, side] }
  const warp = (point) =>
    point.map((x, axis) => x + 0.15 * Math.sin(0.5 * point[(axis + 1) % 3] + 0.4 * point[(axis + 2) % 3] + axis))
  if (!existsSync(file)) writeGmsh(file, boxMesh(box, 2, warp), { binary: true })
  return {
    version: 1,
    mesh: { file },
    materials: { '*': { density: 1, soundSpeed: 1 } },
    boundaries: { '*': { type: 'rigid' } },
    sources: [
      { position: [0.49, 0.51, 0.52].map((share) => share * side), signal: { type: 'ricker', frequency: 0.25 } },
    ],
    method: { degree: 4, precision },
    time: { end },
    output: { snapshots: 0 },
  }
}

export const stepsPerSecond = ({ steps, seconds }) => steps / seconds.stepping

function stageCost(side, end, precision, threads = 1) {
  const run = measure(curvedCube(side, end, precision), threads)
  const nodes = (4 * side + 1) ** 3
  const perStage = run.seconds.stepping / (nodes * run.steps * run.stages)
  const setupSteps = (run.seconds.setup * run.steps) / run.seconds.stepping
  const pace = stepsPerSecond(run)
  return { perStage, pace, cost: perStage / run.unit, unit: run.unit, bytes: run.peakBytes / nodes, setupSteps }
}

export async function stages() {
  const runs = []
  for (let round = 0; round < 5; round++) {
    runs.push({
      double: stageCost(24, 3, 'double'),
      paired: stageCost(24, 3, 'double', 2),
      apart: await measureSideBySide(curvedCube(24, 3)),
      single: stageCost(24, 3, 'single'),
    })
  }
  reportMedian('Baseline unit, ns', runs, ({ double }) => 1e9 * double.unit)
  reportMedian('Stage cost, double, baseline units', runs, ({ double }) => double.cost, { most: 1.25 })
  reportMedian('Stage cost, single, baseline units', runs, ({ single }) => single.cost, { most: 0.75 })
  reportMedian('Two threads against one', runs, ({ double, paired }) => double.perStage / paired.perStage, {
    least: 1.6,
  })
  reportMedian(
    'Two threads against two runs side by side',
    runs,
    ({ paired, apart }) => paired.pace / (stepsPerSecond(apart[0]) + stepsPerSecond(apart[1])),
    { least: 0.9 },
  )
  reportMedian('Peak memory, bytes per node', runs, ({ double }) => double.bytes, { most: 350 })
  reportMedian('The same on two threads', runs, ({ paired }) => paired.bytes)
  reportMedian('Set-up at 1 million nodes, in steps', runs, ({ double }) => double.setupSteps, { most: 20 })
}

export function scaling() {
  const [small, large] = [stageCost(25, 2, 'double'), stageCost(54, 0.4, 'double')]
  report('Cost per node, 10 million nodes against 1 million', large.cost / small.cost, { most: 1.3 })
  report('Peak memory at 10 million nodes, bytes per node', large.bytes, { most: 350 })
}
