import type { Command } from './bridge'

/** In groups, for the native menu and the window's own. */
export const EXPORTS: [command: Command, label: string, accelerator?: string][][] = [
  [['export-report', 'Report as HTML…', 'CmdOrCtrl+P']],
  [
    ['export-vtk', 'This field as VTK, curved cells (ParaView)…', 'CmdOrCtrl+E'],
    ['export-vtk-linear', 'This field as VTK, linear cells (VisIt)…'],
    ['export-vtk-surface', 'This field on the true surface as VTK…'],
    ['export-series', 'All snapshots as VTK, curved cells…'],
    ['export-series-linear', 'All snapshots as VTK, linear cells…'],
  ],
  [
    ['export-csv', 'Plot data as CSV…'],
    ['export-plot', 'Plot as PNG…'],
    ['export-plot-svg', 'Plot as SVG…'],
    ['export-view', 'View as PNG…', 'CmdOrCtrl+Shift+E'],
    ['export-video', 'Playback as a video…'],
    ['picture-size', 'Size of pictures…'],
  ],
]
