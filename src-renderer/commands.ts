import { watch } from 'vue'
import type { Command } from '../src-main/bridge'
import { exportField, exportReport, exportSeries, exportSurface, exportTable } from './exports/files'
import { exportPlots, exportView } from './exports/pictures'
import { chartsInSight, shownView } from './exports/shown'
import { exportVideo } from './exports/video'
import { shell } from './links/shell'
import { open, startNew } from './opening'
import { close, save } from './saving'
import { useDocument } from './stores/document'
import { useLayout, type Page } from './stores/layout'
import { useMessages } from './stores/messages'
import { useModel } from './stores/model'
import { useResults } from './stores/results'
import { useRun } from './stores/run'
import { useStage } from './stores/stage'
import { useSweep } from './stores/sweep'

type Entry = [enabled: unknown, action: () => unknown]

/** Everything that the menus and the toolbar can do, and whether it can be done now. */
function commands(): Record<Command, Entry> {
  const document = useDocument()
  const layout = useLayout()
  const model = useModel()
  const results = useResults()
  const run = useRun()
  const stage = useStage()
  const sweep = useSweep()
  const ready = document.draft && run.folder && !run.active
  const summary = results.stored?.summary
  const hasField = stage.showing !== 'mesh'
  const charts = chartsInSight()
  const chart = charts.find(({ secondary }) => !secondary())
  const reported = layout.page === 'sweep' ? sweep.result && sweep.folder : summary && !run.active && results.folder
  const view = layout.page === 'model' && (model.info || hasField) ? shownView.value : undefined
  const turnTo = (page: Page): Entry => [
    document.draft || page === 'start' || page === 'verification',
    () => (layout.page = page),
  ]
  return {
    new: [true, startNew],
    open: [true, async () => open(await shell('chooseSource', { kind: 'any' }))],
    'open-results': [true, async () => open(await shell('chooseSource', { kind: 'results' }))],
    save: [document.draft, () => save()],
    'save-as': [document.draft, () => save(true)],
    'export-vtk': [hasField, () => exportField('lagrange')],
    'export-vtk-linear': [hasField, () => exportField('linear')],
    'export-vtk-surface': [hasField && model.info?.cutCells, exportSurface],
    'export-series': [results.snapshots.length, () => exportSeries('lagrange')],
    'export-series-linear': [results.snapshots.length, () => exportSeries('linear')],
    'export-csv': [chart, () => chart && exportTable(chart)],
    'export-plot': [chart, () => exportPlots(charts, 'png')],
    'export-plot-svg': [chart, () => exportPlots(charts, 'svg')],
    'export-view': [view, () => view && exportView(view)],
    'export-video': [view && results.snapshots.length > 1 && !run.active, () => view && exportVideo(view)],
    'export-report': [reported, () => reported && exportReport(reported, hasField ? view : undefined)],
    'picture-size': [true, () => (layout.lookOpen = true)],
    close: [true, close],
    undo: [document.canUndo && !run.active, document.undo],
    redo: [document.canRedo && !run.active, document.redo],
    'page-start': turnTo('start'),
    'page-model': turnTo('model'),
    'page-sweep': turnTo('sweep'),
    'page-runs': turnTo('runs'),
    'page-verification': turnTo('verification'),
    'toggle-plots': [layout.page === 'model', () => (layout.dock = layout.dock === 'closed' ? 'split' : 'closed')],
    run: [ready || run.state === 'paused', () => (run.active ? run.control('continue') : run.start())],
    pause: [run.state === 'running' && !run.estimating, () => run.control('pause')],
    step: [ready || run.state === 'paused', () => (run.active ? run.control('step') : run.start({ paused: true }))],
    stop: [run.active && run.state !== 'stopping', run.stop],
    resume: [ready && results.stored?.resumable && !results.outdated, () => run.start({ resume: true })],
    'check-accuracy': [
      ready && summary?.status === 'complete' && !summary.estimatedError && !results.outdated,
      run.checkAccuracy,
    ],
    about: [true, () => (layout.aboutOpen = true)],
  }
}

export function isEnabled(command: Command): boolean {
  return Boolean(commands()[command][0])
}

export async function perform(command: Command): Promise<void> {
  const messages = useMessages()
  if (messages.question) return
  // A field that is being typed in hands over its text first.
  const focused = window.document.activeElement
  if (focused instanceof HTMLInputElement || focused instanceof HTMLTextAreaElement) {
    focused.blur()
    focused.focus()
  }
  const [enabled, action] = commands()[command]
  if (enabled) await messages.attempt('That did not work', async () => action())
}

/** Chromium would take these keys before the menu does, and undo only a field's text. */
export function claimUndoKeys(event: KeyboardEvent): void {
  const key = event.key.toLowerCase()
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y')) return
  event.preventDefault()
  void perform(key === 'y' || event.shiftKey ? 'redo' : 'undo')
}

export function keepMenuInStep(): void {
  const enabled = (): string =>
    Object.entries(commands())
      .flatMap(([command, [can]]) => (can ? [command] : []))
      .join()
  watch(enabled, (list) => shell('enable', { commands: list.split(',') }), { immediate: true })
}
