import { basename } from 'node:path'
import { parseCase } from '../case/load'
import type { Case } from '../case/schema'
import { InputError } from '../errors'
import { exactCurve, type Series } from '../figures/exact-curve'
import { farFieldOf, isBackscatter } from '../figures/far-field'
import {
  asPolar,
  farFieldPlot,
  patternFrequencies,
  patternPlot,
  sectionOf,
  strengthAxis,
  usualFrequency,
  type Cut,
} from '../figures/far-field-plots'
import { errorFacts } from '../figures/error-facts'
import { inOwnWords } from '../figures/labels'
import type { Plot, Solved } from '../figures/plot'
import { formatCount, formatDuration, formatQuantity, formatVector } from '../figures/quantities'
import { peakPlot, probePlot, solidProbePlot, spectrumPlot } from '../figures/probe-plots'
import { crossSectionPlot, energyPlot, reflectionPlot, transmissionPlot } from '../figures/result-plots'
import { changedSince } from '../output/digests'
import { tablesIn, type Results } from '../output/results'
import type { Summary } from '../output/summary'
import { exactModuli } from '../verify/exact-far-field'
import { modelSection, plotFigure, setUpSection, warningSection } from './common'
import { factTable, markup, section, type Markup } from './html'
import { wallSection } from './wall-section'

const MANY_PROBES = 5

/** Undefined too if it needs a file that cannot be read. */
function seriesFor(spec: Case): Series {
  return async (points) => {
    try {
      return exactModuli(parseCase(spec, '/'), points)
    } catch (error) {
      if (error instanceof InputError) return undefined
      throw error
    }
  }
}

async function farFieldFigures(solved: Solved, withExact: boolean): Promise<(Markup | undefined)[]> {
  const { tables, case: spec } = solved
  const table = farFieldOf(tables.farField, tables.farFieldErrors)
  if (!table) return []
  const plotOf = async (cut: Cut): Promise<Plot> => {
    const asked = { draft: spec, table, section: sectionOf(table, cut, spec), overFrequency: !cut.polar }
    const exact = withExact ? await exactCurve(asked, seriesFor(spec)) : undefined
    return farFieldPlot(table, spec, cut, exact)
  }
  const index = usualFrequency(table.frequencies, spec)
  const [direction] = table.directions
  const towards = isBackscatter(direction, spec.incident?.direction)
    ? 'in backscatter'
    : `towards ${formatVector(direction)}`
  const { name, unit } = strengthAxis(spec)
  const at = formatQuantity(table.frequencies[index], 'Hz', 4)
  const round = await plotOf({ polar: true, index })
  return [
    markup`<p>${name} ${towards} at ${at}: <b>${table.strength(index, 0).toFixed(2)} ${unit}</b>.</p>`,
    plotFigure([await plotOf({ polar: false, index: 0 })], `${name} ${towards}.`),
    round.curves[0].x.length > 2 ? plotFigure([asPolar(round), round], `The far field at ${at}.`) : undefined,
    ...patternFrequencies(solved).map((frequency) =>
      plotFigure([patternPlot(solved, frequency)], 'The far field in every direction.'),
    ),
  ]
}

function errorSection({ estimatedError: estimate }: Summary): Markup {
  if (!estimate)
    return section('Estimated error', markup`<p>Not estimated. “Check accuracy”, or run --estimate-error, adds it.</p>`)
  const method = `Relative, from a second solve at degree ${estimate.secondSolve.degree}. The plots show it as a band.`
  return section('Estimated error', [
    markup`<p>${method} ${estimate.notes.join(' ')}</p>`,
    factTable(errorFacts(estimate)),
  ])
}

function costSection(summary: Summary): Markup {
  const { setup, stepping, output } = summary.seconds
  return section(
    'Run',
    factTable([
      ['Status', summary.status],
      ['Solved by', `Echoform ${summary.release ?? '(release not recorded)'}, ${summary.kernel}`],
      ['Size', `${formatCount(summary.elements, 'element')}, ${formatCount(summary.nodes, 'node')}`],
      ['Steps', `${formatCount(summary.steps)} of ${formatQuantity(summary.timeStep, 's')}`],
      ['Time taken', `${formatDuration(setup + stepping + output)} on ${formatCount(summary.threads, 'thread')}`],
      ['Fingerprint of the case', summary.fingerprint?.slice(0, 16)],
    ]),
  )
}

export async function runSections(results: Results, folder: string, view?: Markup): Promise<(Markup | false)[]> {
  const { summary, case: spec } = results
  const tables = tablesIn(results)
  // What is worked out again from the case's files would not be of this run.
  const changed = changedSince(summary.inputs).map((file) => basename(file))
  const part = spec.incident ? 'both' : 'total'
  const dimension = (spec.incident?.direction ?? [...spec.sources, ...spec.probes].at(0)?.position)?.length
  const energy = energyPlot(tables, dimension ?? 3, false)
  const figures = [
    ...(await farFieldFigures({ tables, case: spec }, !changed.length)),
    plotFigure([crossSectionPlot(tables, dimension ?? 3)], 'The scattering cross-section.'),
    plotFigure([transmissionPlot(tables)], 'The transmission loss between the ports.'),
    plotFigure([reflectionPlot(tables)], 'The reflection at the inlet.'),
    plotFigure([probePlot(tables, part)], 'The pressure at the probes.'),
    spec.probes.length >= MANY_PROBES
      ? plotFigure([peakPlot(tables)], 'The largest pressure at each probe.')
      : undefined,
    plotFigure([spectrumPlot(tables, part)], 'The spectra of the probes.'),
    plotFigure([solidProbePlot(tables, 'velocity')], 'The velocity at the probes in solids.'),
    plotFigure([solidProbePlot(tables, 'stress')], 'The stress at the probes in solids.'),
    plotFigure(
      [energy && !dimension ? { ...energy, y: { name: 'Energy (J, or J/m in 2D)' } } : energy],
      'The acoustic energy in the mesh.',
    ),
    view,
  ]
  return [
    summary.status !== 'complete' &&
      markup`<p class="caution"><b>This run is not complete: it is ${summary.status}.</b> ${inOwnWords(summary.error ?? '')}</p>`,
    changed.length > 0 && markup`<p class="caution">Changed or moved since this run: ${changed.join(', ')}.</p>`,
    modelSection(spec, folder),
    setUpSection(spec),
    !changed.length && wallSection(spec, folder),
    section('Results', figures),
    errorSection(summary),
    warningSection(summary.warnings),
    costSection(summary),
  ]
}
