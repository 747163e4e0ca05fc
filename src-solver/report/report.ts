import { basename, resolve } from 'node:path'
import { version } from '../../package.json'
import { writeAtomic } from '../output/atomic'
import { dateOfRun, readName, readResults } from '../output/results'
import { isSweep, openSweep } from '../sweep/manifest'
import { figure, markup, page, pngAddress } from './html'
import { runSections } from './run-report'
import { sweepSections } from './sweep-report'

/** Writes the report of a run or a sweep as one HTML file. `view` is a PNG picture of the field, from the window. */
export async function writeReport(folder: string, file: string, view?: Uint8Array): Promise<void> {
  const results = isSweep(folder) ? undefined : readResults(folder)
  const { title, description } = results?.case ?? openSweep(folder).base.case
  const name = readName(folder) ?? basename(resolve(folder))
  const date = new Date(dateOfRun(folder)).toISOString().slice(0, 16).replace('T', ' ')
  const field = view && figure(markup`<img src="${pngAddress(view)}" alt="The field">`, 'The view in the workbench.')
  const body = [
    markup`<p class="muted">${results ? 'Run' : 'Sweep'} “${name}” of ${date} UTC. Reported by Echoform ${version}.</p>\n`,
    description && markup`<p class="text">${description}</p>\n`,
    results ? await runSections(results, folder, field) : sweepSections(folder),
  ]
  writeAtomic(file, page(title || name, body))
}
