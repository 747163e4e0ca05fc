/** The shipped examples with elastic solids. */
import { backscatter, example, FREQUENCY, probes, STRENGTH_AXES, type Measure } from './cases'
import { farFieldError, targetStrengthError } from './errors'
import { featureError, rayleighError, seabedError } from './solid-errors'

/** In Hz. The examples ask for three frequencies round each. */
const SPHERE_NULLS = [90_960, 135_077, 172_990]
const SHELL_RESONANCES = [60.8, 77.67, 89.88, 100.17]

const farField: Measure = {
  measure: 'relative error of the complex far field in all directions, against the series',
  axes: STRENGTH_AXES,
  compare: (solved) => ({ ...targetStrengthError(solved), maxError: farFieldError(solved).maxError }),
}

export const WITH_NULLS: Measure = {
  measure:
    'the larger of the error in target strength away from the nulls over 0.1 dB, and that in their frequencies over 0.2%',
  axes: STRENGTH_AXES,
  compare(solved) {
    const { maxError, curve } = targetStrengthError(solved, { skipNulls: true })
    return { curve, maxError: Math.max(maxError / 0.1, featureError(solved, 'null', SPHERE_NULLS) / 0.002) }
  },
}

export const WITH_RESONANCES: Measure = {
  measure:
    'the larger of the error in target strength away from the resonances over 0.5 dB, and that in their frequencies over 1%',
  axes: STRENGTH_AXES,
  compare(solved) {
    const { curve = [] } = targetStrengthError(solved)
    const away = curve.filter(({ x }) => SHELL_RESONANCES.every((centre) => Math.abs(x / centre - 1) > 0.01))
    const errors = away.map(({ computed, exact }) => Math.abs(computed - exact) / 0.5)
    return { curve, maxError: Math.max(...errors, featureError(solved, 'resonance', SHELL_RESONANCES) / 0.01) }
  },
}

const surfaceSpeed: Measure = {
  measure: "relative error in the mean phase speed from 0.6 to 2 MHz, against the root of Rayleigh's equation",
  axes: { x: FREQUENCY, y: { name: 'Phase speed', unit: 'm/s' } },
  compare: rayleighError,
}

export const SOLID_CASES = [
  example('elastic-disc', 'An elastic cylinder', farField, 0.01, true),
  example(
    'seabed',
    'An echo from rock, beyond its critical angles',
    probes('the sum of plane waves', seabedError),
    0.01,
  ),
  example('rayleigh-wave', 'The speed of a Rayleigh wave', surfaceSpeed, 1e-3),
  example('calibration-sphere', 'The tungsten carbide sphere from 12 to 120 kHz', backscatter(true), 0.1),
  example('calibration-sphere-200', 'The tungsten carbide sphere from 12 to 200 kHz', WITH_NULLS, 1),
  example('calibration-sphere-stl', 'The tungsten carbide sphere from STL, to 120 kHz', backscatter(true), 0.3),
  example('steel-shell', 'A water-filled steel shell up to k = 1/m', WITH_RESONANCES, 1),
]
