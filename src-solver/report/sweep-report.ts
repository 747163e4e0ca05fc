import { join } from 'node:path'
import type { Case } from '../case/schema'
import { percent, worstError } from '../figures/error-facts'
import { inOwnWords } from '../figures/labels'
import { SweepPlots } from '../figures/sweep-plots'
import { describeSwept, formatSwept, sweptAxis } from '../figures/sweep-table'
import { readSummary } from '../output/results'
import { readSweep } from '../sweep/collect'
import { openSweep } from '../sweep/manifest'
import { memberCase } from '../sweep/members'
import { modelSection, plotFigure, setUpSection, warningSection } from './common'
import { dataTable, factTable, markup, section, type Markup } from './html'

const MOST_MAPS = 6

function figuresOf(plots: SweepPlots, spec: Case): (Markup | undefined)[] {
  const { frequencies, usualFrequency, angleAxis, mapNames } = plots
  const peaks = plotFigure([plots.peaks()], 'The largest pressure at each probe.')
  if (!frequencies.length) return [peaks]
  const towards =
    spec.incident && !spec.farField?.directions ? 'In backscatter' : 'In the first direction of the far field'
  const mean = angleAxis < 0 ? undefined : plots.mean(plots.usualTilt)
  const maps = frequencies.length > 1 ? mapNames.slice(0, MOST_MAPS) : []
  return [
    plotFigure([plots.strengths(usualFrequency)], spec.ports ? 'At the ports.' : `${towards}.`),
    mean && plotFigure([plots.polar(usualFrequency)], 'The same round the body, by the incidence angle.'),
    !mean && frequencies.length > 1 ? plotFigure([plots.overFrequency()], 'Each run over frequency.') : undefined,
    ...maps.map((name, index) => plotFigure([plots.map(index)], `At every frequency. ${name}`)),
    mean &&
      plotFigure(
        [mean.plot],
        ['The level of the mean cross-section, over a normal distribution of the angle.', ...mean.doubts].join(' '),
      ),
    peaks,
  ]
}

export function sweepSections(folder: string): (Markup | false)[] {
  const { base, axes } = openSweep(folder)
  const { members, table } = readSweep(folder)
  const summaries = members.map(({ name }) => readSummary(join(folder, name)))
  const complete = members.filter(({ state }) => state === 'complete')
  const shown = complete[0] ?? members[0]
  const rows = members.map(({ values, state, error }, index) => {
    const estimate = summaries[index]?.estimatedError
    const texts = values.map((value, axis) => formatSwept(axes[axis].key, value))
    return [
      ...texts,
      error ? `${state}: ${inOwnWords(error)}` : state,
      estimate ? percent(worstError(estimate)) : 'not estimated',
    ]
  })
  const releases = new Set(summaries.flatMap((summary) => summary?.release ?? []))
  const drawn = memberCase(base, axes, shown.values).case
  return [
    complete.length < members.length &&
      markup`<p class="caution"><b>${complete.length} of ${members.length} runs are complete.</b></p>`,
    section('Varied', factTable(axes.map(({ key, values }) => [sweptAxis(key).name, formatSwept(key, values)]))),
    modelSection(drawn, join(folder, shown.name), `Of the run with ${describeSwept(axes, shown.values)}.`),
    setUpSection(base.case),
    section('Results', figuresOf(new SweepPlots({ case: base.case, axes, table }), base.case)),
    warningSection(summaries.flatMap((summary) => summary?.warnings ?? [])),
    section('Runs', [
      dataTable([...axes.map(({ key }) => sweptAxis(key).name), 'State', 'Estimated error'], rows),
      releases.size > 0 && markup`<p class="muted">Solved by Echoform ${[...releases].join(' and ')}.</p>`,
    ]),
  ]
}
