import { parseCase } from '../case/load'
import type { Case } from '../case/schema'
import { InputError } from '../errors'
import { formatCount, formatNumber } from '../figures/quantities'
import { isFitted, wallPlots } from '../figures/wall-plots'
import { settle } from '../model/automatic/settle'
import { describeModel } from '../model/describe'
import type { WallFit } from '../model/walls'
import { plotFigure } from './common'
import { markup, section, type Markup } from './html'

function fitFigure(fit: WallFit): Markup | undefined {
  const { reflection, absorption } = wallPlots(fit)
  const wall = fit.name === '*' ? 'The default wall' : `The wall “${fit.name}”`
  const quality = `${formatCount(fit.order, 'pole')}, and an error of ${formatNumber(Math.max(fit.error, 1e-6), 2)} in its reflection`
  return plotFigure([reflection, absorption], `${wall} as given and as solved, with ${quality}.`)
}

/** The walls that depend on frequency, fitted again as the run fitted them. `run` is its results folder. */
export function wallSection(spec: Case, run: string): Markup | false {
  if (!Object.values(spec.boundaries).some(isFitted)) return false
  try {
    const { loaded, mesh } = settle(parseCase(spec, run))
    return section('Walls', describeModel(loaded, mesh).wallFits.map(fitFigure))
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return section('Walls', markup`<p class="caution">Their fits cannot be drawn: ${error.message}</p>`)
  }
}
