// The parts that the reports of a run and of a sweep share.
import { join } from 'node:path'
import { group } from 'd3-array'
import { parseCase } from '../case/load'
import { MATERIALS, resolveMaterial } from '../case/materials'
import type { Case } from '../case/schema'
import { InputError } from '../errors'
import { ON_WHITE } from '../figures/chart-style'
import { inOwnWords, labelOf } from '../figures/labels'
import type { Plot } from '../figures/plot'
import { formatCount } from '../figures/quantities'
import { formatSetting, settingsOf, type Setting } from '../figures/settings'
import { plotsSvg } from '../figures/still'
import type { Mesh } from '../mesh/mesh'
import { settle } from '../model/automatic/settle'
import { readSeries, readToDraw } from '../output/vtk/read'
import { factTable, figure, Markup, markup, section, type Facts } from './html'
import { modelPicture } from './model-picture'

const GROUPS: Record<string, string> = {
  incident: 'Excitation',
  sources: 'Excitation',
  ports: 'Excitation',
  method: 'Solver',
  time: 'Solver',
  materials: 'Materials',
  boundaries: 'Boundaries',
}
const MOST_SETTINGS = 40

export function plotFigure(plots: (Plot | undefined)[], caption: string): Markup | undefined {
  const stills = plots.flatMap((plot) => (plot && (plot.grid || plot.curves.length) ? [{ plot }] : []))
  const height = stills.some(({ plot }) => plot.polar || plot.grid) ? 420 : 320
  return stills.length ? figure(new Markup(plotsSvg(stills, ON_WHITE, { width: 860, height })), caption) : undefined
}

function factOf(spec: Case, setting: Setting): Facts[number] {
  const { key, value } = setting
  const named = key[0] === 'materials' && key.length === 2 ? MATERIALS.find(({ name }) => name === value) : undefined
  if (!named) return [labelOf(key), formatSetting(setting)]
  const { density, soundSpeed, shearSpeed } = resolveMaterial(spec, String(key[1]))
  const shear = shearSpeed ? `, shear ${shearSpeed} m/s` : ''
  return [labelOf(key), `${formatSetting(setting)} (${density} kg/m³, ${soundSpeed} m/s${shear})`]
}

export function setUpSection(spec: Case): Markup {
  const settings = settingsOf(spec).filter(({ key }) => key[0] !== 'version' && key[0] !== 'output')
  const titleOf = ({ key: [root] }: Setting): string => GROUPS[root] ?? labelOf([root])
  const groups = [...group(settings, titleOf)].map(([title, own]) => {
    const more = own.length > MOST_SETTINGS && `${formatCount(own.length - MOST_SETTINGS, 'value')}, in case.json`
    const facts = own.slice(0, MOST_SETTINGS).map((setting) => factOf(spec, setting))
    return markup`<div><h3>${title}</h3>${factTable([...facts, ['And', more]])}</div>`
  })
  return section('Set-up', markup`<div class="columns">${groups}</div>`)
}

/** A snapshot holds the mesh as it was solved, whatever has become of its file since. */
function meshOf(spec: Case, run: string): Mesh {
  const last = readSeries(run).at(-1)
  return last ? readToDraw(join(run, last.file)).mesh : settle(parseCase(spec, run)).mesh
}

/** `run` is the results folder of this case. */
export function modelSection(spec: Case, run: string, note: string = ''): Markup {
  try {
    const mesh = meshOf(spec, run)
    const { picture, size } = modelPicture(mesh, spec)
    return section('Model', figure(picture, `${formatCount(mesh.cellCount, 'element')}, spanning ${size}. ${note}`))
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return section('Model', markup`<p class="caution">The model cannot be drawn: ${error.message}</p>`)
  }
}

export function warningSection(warnings: string[]): Markup {
  const items = [...new Set(warnings)].map((warning) => markup`<li class="caution">${inOwnWords(warning)}</li>`)
  return section('Warnings', items.length ? markup`<ul>${items}</ul>` : markup`<p>None.</p>`)
}
