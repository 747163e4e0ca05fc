// Makes each rank's subdomain in turn, in one process, and times its stage without the messages.
import { max, mean, min, range, sum } from 'd3-array'
import { parseCase } from '../../../src-solver/case/load'
import { centresOf } from '../../../src-solver/kernels/bisection'
import { decomposeInto, shareOut } from '../../../src-solver/kernels/decompose'
import { Subdomain } from '../../../src-solver/kernels/subdomain'
import { Threads } from '../../../src-solver/kernels/threads'
import { caseMesh } from '../../../src-solver/model/case-mesh'
import { buildModel } from '../../../src-solver/model/model'
import { problemOf } from '../../../src-solver/model/problem'
import { ALONE } from '../../../src-solver/ranks'
import { quadratureOf } from '../../../src-solver/scheme/discretise'
import { TABLEAUS } from '../../../src-solver/scheme/tableau'
import { ellipsoid, TWENTY_MILLION_HZ } from './large'
import { report } from './measure'

/** Assumed, for each rank: a message's latency in s, and bytes a second. */
const NETWORK = { latency: 5e-6, bandwidth: 0.2e9 }
/** Sums over all ranks in a step: the forcing, the energy, the probes, the clock and the far field's beams. */
const REDUCTIONS = 5
const SCALES = { mass: 1, leastEffort: 0, leastFlow: 0, leastPotential: 0 }
/** Of more ranks, an even sample is timed. */
const MOST_TIMED = 64

/** It goes on for long enough that new kernels get optimised. */
function leastSeconds(work, milliseconds) {
  const times = []
  while (times.length < 5 || sum(times) < milliseconds) {
    const start = performance.now()
    work()
    times.push(performance.now() - start)
  }
  return min(times) / 1000
}

function timeRank(common, place) {
  const subdomain = new Subdomain(common, place)
  subdomain.start([], new Threads([]))
  const [stepper] = subdomain.steppers
  const passes = (names, milliseconds) => leastSeconds(() => names.forEach((name) => stepper.run(name)), milliseconds)
  const ends = ['values', 'sums'].flatMap((cargo) => ['outgoing', 'incoming'].map((end) => [cargo, end]))
  return {
    stage: passes(['before', 'border', 'after', 'shared'], 200),
    interior: passes(['before', 'after'], 5),
    packing: leastSeconds(() => ends.forEach(([cargo, end]) => subdomain.move(cargo, end, 0)), 20),
    // Each way, a stage carries the values of one list and the sums of the other.
    bytes: sum(Object.values(subdomain.mail), ({ outgoing }) => sum(outgoing.boxes, (box) => box.bytesFor(0).length)),
    messages: sum(Object.values(subdomain.mail), ({ outgoing }) => outgoing.boxes.length),
  }
}

export function timeRanks(spec, counts) {
  const loaded = parseCase(spec, '.')
  const quadrature = quadratureOf(problemOf(buildModel(loaded, caseMesh(loaded))).problem)
  const { mesh, degree } = quadrature
  const centres = centresOf(mesh)
  return counts.map((count) => {
    const decomposition = decomposeInto({ quadrature, centres, ranks: ALONE }, [shareOut(quadrature, centres, count)])
    const common = {
      decomposition,
      spec: { dimension: mesh.dimension, degree, form: 'adjoint', precision: 'double' },
      tableau: TABLEAUS.rk4,
      scales: SCALES,
      cellRates: new Float64Array(mesh.cellCount),
    }
    const places = range(0, count, Math.ceil(count / MOST_TIMED))
    return { count, decomposition, places, ranks: places.map((place) => timeRank(common, place)) }
  })
}

export function projection() {
  const stages = TABLEAUS.rk4.a.length
  for (const { count, decomposition, ranks } of timeRanks(ellipsoid(TWENTY_MILLION_HZ), [64, 1024])) {
    const borrowed = decomposition.halos.map((halo) =>
      sum(halo.borrowed, ({ loans }) => sum(loans, ({ nodes }) => nodes.length)),
    )
    const nodes = decomposition.firstNodes.at(-1) / count
    const transit = ({ bytes, messages }) => messages * NETWORK.latency + bytes / NETWORK.bandwidth
    // The step's last exchange, of values alone, is hidden by nothing.
    const step = (rank) =>
      stages * (rank.stage + rank.packing + Math.max(0, transit(rank) - rank.interior)) +
      (transit(rank) + rank.packing) / 2
    const reductions = REDUCTIONS * Math.log2(count) * NETWORK.latency
    const even = mean(ranks, ({ stage }) => stage)
    report(`${count} ranks: nodes of each`, nodes)
    report(`${count} ranks: the largest halo, over those`, max(borrowed) / nodes)
    report(
      `${count} ranks: most messages sent in a stage`,
      max(ranks, ({ messages }) => messages),
    )
    report(`${count} ranks: the slowest stage, over the mean`, max(ranks, ({ stage }) => stage) / even)
    report(`${count} ranks: modelled efficiency`, (stages * even) / (max(ranks, step) + reductions))
  }
}
