import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { boxMesh } from '../../../src-solver/mesh/box'
import { writeGmsh } from '../../support/write-gmsh'
import { figure, measure, report, work } from './measure'

/** side³ curved hexahedra of order 2 and unit size, at degree 4, with rigid walls and one point source. */
function curvedCube(side, end, precision = 'double') {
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

function stageCost(side, end, precision, threads = 1) {
  const run = measure(curvedCube(side, end, precision), threads)
  const seconds = run.seconds.stepping / ((4 * side + 1) ** 3 * run.steps * run.stages)
  return {
    ...run,
    perStage: seconds,
    cost: seconds / run.unit,
    detail: `${figure(1e9 * seconds)} ns; baseline ${figure(1e9 * run.unit)} ns`,
  }
}

export function stages() {
  const double = stageCost(24, 3, 'double')
  const paired = stageCost(24, 3, 'double', 2)
  const single = stageCost(24, 3, 'single')
  report('Stage cost, double, baseline units', double.cost, { most: 1.25 }, double.detail)
  report('Stage cost, single, baseline units', single.cost, { most: 0.75 }, single.detail)
  report('Two threads against one', double.perStage / paired.perStage, { least: 1.6 }, paired.detail)
  report('Peak memory, bytes per node', double.peakBytes / 97 ** 3, { most: 350 })
  const inSteps = (double.seconds.setup * double.steps) / double.seconds.stepping
  report('Set-up at 1 million nodes, in steps', inSteps, { most: 20 }, `${figure(double.seconds.setup)} s`)
}

export function scaling() {
  const [small, large] = [stageCost(25, 2, 'double'), stageCost(54, 0.4, 'double')]
  report('Cost per node, 10 million nodes against 1 million', large.cost / small.cost, { most: 1.3 }, large.detail)
  report('Peak memory at 10 million nodes, bytes per node', large.peakBytes / 217 ** 3, { most: 350 })
}
