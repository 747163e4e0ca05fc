import type { Choice } from '../../case/schema'
import { percent } from '../../model/wording'
import { readSummary } from '../../output/results'
import { checkCase } from '../../run/check'
import { runCase, type RunCaseOptions } from '../../run-case'
import type { CheckReport } from '../../run/types'
import { describeEstimate } from './estimate'
import { withCase } from './open-case'
import { progressBar, stopRequest } from './progress'
import { ranksFor } from './ranks'
import { aligned, answer, duration, note, rounded, warn, whole, withPrefix } from './terminal'

const hertz = (frequency: number): string => withPrefix(frequency, 'Hz')
const seconds = (time: number): string => withPrefix(time, 's')

function describeChoice({ degree, form, precision, integrator, tolerance, cells }: Choice): string {
  const box = cells ? ` on ${cells.join(' × ')} cells` : ''
  return `degree ${degree}${box}, ${form}, ${precision} precision, ${integrator}, for a tolerance of ${tolerance}`
}

function describeReport(report: CheckReport): string {
  const { limitingElement: limit, layerElements, band } = report
  const pml = layerElements ? `, and ${whole(layerElements)} in the PML` : ''
  const centre = limit.position.map((entry) => rounded(entry)).join(', ')
  const local = report.localSteps
    ?.slice(1)
    .map(({ substeps, elements }) => `${whole(elements)} elements take ${substeps} a step`)
  const gain = report.regrid?.gain
  const overview = aligned([
    ...(report.chosen ? [['Method', describeChoice(report.chosen)]] : []),
    ['Elements', `${whole(report.elements)} in ${report.dimension}D${pml}`],
    ['Nodes', whole(report.nodes)],
    ['Time step', `${seconds(report.timeStep)}, limited by element ${limit.tag} of "${limit.region}" at (${centre}) m`],
    ...(local ? [['Local steps', local.join(', ')]] : []),
    ['Steps', `${whole(report.steps)}, from ${seconds(report.startTime)} to ${seconds(report.endTime)}`],
    ['Signal band', `${hertz(band.low)} to ${hertz(band.high)}`],
    ['Resolved up to', hertz(report.maxFrequency)],
    ...(report.fits ?? []).map(({ kind, name, order, error }) =>
      kind === 'loss'
        ? [`Loss in "${name}"`, `fitted to ${percent(error)}, with relaxations: ${order}`]
        : [`Wall "${name}"`, `fitted to ${error.toPrecision(2)} in reflection, with poles: ${order}`],
    ),
    ['Memory', withPrefix(report.memoryBytes, 'B')],
    ['Disk', withPrefix(report.diskBytes, 'B')],
    ['Run time', `about ${duration(report.estimatedSeconds)}`],
    ...(gain
      ? [['Regridded', `about ${whole(Number(gain.toPrecision(2)))} times faster: set mesh.regrid to true`]]
      : []),
  ])
  const regions = aligned([
    ['Region', 'Points per wavelength', 'Resolved up to'],
    ...report.regions.map((region) => [region.name, rounded(region.pointsPerWavelength), hertz(region.maxFrequency)]),
  ])
  return `${overview}\n\n${regions}`
}

export async function check(file: string, { json }: { json?: boolean }): Promise<void> {
  const report = await withCase(file, checkCase)
  answer(json, report, () => describeReport(report))
  report.warnings.forEach(warn)
}

interface RunFlags extends RunCaseOptions {
  json?: boolean
  mpi?: boolean
}

export async function run(file: string, { json, mpi, ...flags }: RunFlags): Promise<void> {
  const signal = stopRequest()
  const options = { ...flags, ranks: await ranksFor(mpi) }
  if (options.resume && !readSummary(options.out))
    note(`${options.out} holds no run to resume; starting from the beginning`)
  const bar = progressBar()
  let warned: string[] = []
  const summary = await withCase(file, (loaded) =>
    runCase(loaded, {
      ...options,
      signal,
      onStart({ elements, nodes, steps, timeStep, memoryBytes, warnings, chosen }) {
        if (chosen) note(`Chosen: ${describeChoice(chosen)}`)
        const size = `${whole(elements)} elements, ${whole(nodes)} nodes, ${withPrefix(memoryBytes, 'B')}`
        note(`${size}; ${loaded.case.time.end ? '' : 'about '}${whole(steps)} steps of ${seconds(timeStep)}`)
        warned = [...warnings]
        warned.forEach(warn)
      },
      onSecondSolve({ nodes, memoryBytes, estimatedSeconds }, degree) {
        const cost = `${whole(nodes)} nodes, ${withPrefix(memoryBytes, 'B')}, about ${duration(estimatedSeconds)}`
        note(`The results are written. Solving again at degree ${degree} to estimate their error: ${cost}`)
      },
      onProgress: ({ fraction, step, secondsLeft }) =>
        bar.update(
          fraction,
          `step ${whole(step)}${Number.isFinite(secondsLeft) ? `, ${duration(secondsLeft)} left` : ''}`,
        ),
    }),
  ).finally(bar.stop)
  if (summary.estimatedError) note(describeEstimate(summary.estimatedError))
  summary.warnings.filter((warning) => !warned.includes(warning)).forEach(warn)
  if (json) answer(json, summary, String)
  if (summary.status === 'complete' && options.estimateError && !summary.estimatedError) {
    note(`The results in ${options.out} are complete. For their error, carry on with --resume --estimate-error.`)
    process.exitCode = signal.reason ?? 1
  } else if (summary.status === 'complete') {
    const { setup, stepping, output } = summary.seconds
    const resumed = summary.resumedFromStep ? `, resumed from step ${whole(summary.resumedFromStep)}` : ''
    note(
      `Complete: ${whole(summary.steps)} steps in ${duration(setup + stepping + output)}${resumed}. Results are in ${options.out}`,
    )
  } else {
    note('Stopped at a checkpoint. Run the same command with --resume to carry on.')
    process.exitCode = signal.reason ?? 1
  }
}
