import { createSignal } from '../../src-solver/case/signal'
import { boxMesh } from '../../src-solver/mesh/box'
import { errorLevel, named, partOf, probesAt, PULSE, solve } from './solve'

const signal = createSignal(PULSE, '.')

/**
 * Sommerfeld's total field round a rigid wedge that leaves the angles from 0 to `opening` to the fluid, for a plane
 * wave that comes from the angle `from`: the waves of ray theory, and the edge's.
 */
function wedgeTrace(opening, from, radius, angle) {
  const nu = Math.PI / opening
  const rays = [angle - from, angle + from]
    .flatMap((gap) => [gap, gap - 2 * opening])
    .filter((gap) => Math.abs(gap) < Math.PI)
  const phases = [angle - from, from - angle, angle + from, -angle - from].map((gap) => nu * (Math.PI + gap))
  const step = 0.004
  return (time) => {
    let pressure = rays.reduce((sum, gap) => sum + signal.value(time + radius * Math.cos(gap)), 0)
    for (let b = step / 2; radius * Math.cosh(b) < time + 1; b += step) {
      const weight = phases.reduce((sum, phase) => sum + Math.sin(phase) / (Math.cosh(nu * b) - Math.cos(phase)), 0)
      pressure -= (nu * step * weight * signal.value(time - radius * Math.cosh(b))) / (2 * Math.PI)
    }
    return pressure
  }
}

/** The worst error in dB at three probes round the corner of a rigid block, or the tip of a rigid screen. */
export async function wedgeError(shape: 'corner' | 'screen', method, cellsPerWavelength = 4) {
  const cells = 6 * cellsPerWavelength
  const box = boxMesh({ min: [-2, -4], max: [4, 2], cells: [cells, cells] })
  const mesh =
    shape === 'corner'
      ? named(
          partOf(box, ([x, y]) => x < 0 || x > 3.5 || y > 0 || y < -3.5),
          'wall',
          ([x, y], exterior) => exterior && x > -1 && x < 3.9 && y < 1 && y > -3.9,
        )
      : named(box, 'wall', ([x, y]) => Math.abs(y) < 1e-9 && x > 0 && x < 3.5)
  const [opening, from, radius, angles] = [shape === 'corner' ? 1.5 * Math.PI : 2 * Math.PI, 2.2, 1.1, [0.4, 2.6, 4.3]]
  const { probes } = await solve(
    {
      boundaries: { wall: { type: 'rigid' } },
      incident: { direction: [-Math.cos(from), -Math.sin(from)], signal: PULSE },
      probes: probesAt(angles.map((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)])),
      method,
      time: { end: 4 },
    },
    mesh,
  )
  return Math.max(...angles.map((angle, k) => errorLevel(probes, 1 + 2 * k, wedgeTrace(opening, from, radius, angle))))
}
