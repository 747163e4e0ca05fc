// Plots as pictures that stand alone: for files and reports. This needs no window.
import { sum } from 'd3-array'
import type { EChartsOption, LegendComponentOption } from 'echarts'
import { CustomChart, LineChart } from 'echarts/charts'
import {
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  PolarComponent,
  TitleComponent,
  VisualMapContinuousComponent,
} from 'echarts/components'
import { init, use } from 'echarts/core'
import { SVGRenderer } from 'echarts/renderers'
import { chartOption, LONGEST_LEGEND } from './chart-option'
import type { ChartStyle } from './chart-style'
import type { Plot } from './plot'

use([SVGRenderer, LineChart, CustomChart, GridComponent, PolarComponent, LegendComponent, TitleComponent])
use([MarkLineComponent, MarkAreaComponent, VisualMapContinuousComponent])

export interface Still {
  plot: Plot
  /** The range of x in view, as the axis is labelled. */
  zoom?: number[]
}

export interface Size {
  width: number
  height: number
}

/** Pixels that a legend takes for a line, an entry and a letter; and by how much a letter may be wider than measured. */
const LEGEND = { line: 20, entry: 44, letter: 6.4, excess: 1.2 }

/** On paper a legend cannot scroll, so it stands below the plot, on as many lines as it needs. */
export function stillOption({ plot, zoom }: Still, look: ChartStyle, width: number): EChartsOption {
  const option = { ...chartOption(plot, look, zoom), backgroundColor: look.surface }
  // ECharts complains of the key itself, even without a value.
  delete option.dataZoom
  if (plot.grid) return option
  const legend = { ...(option.legend as LegendComponentOption), type: 'plain' }
  if (plot.polar) return { ...option, legend: { ...legend, orient: 'vertical' } }

  // The file is read with whatever font the reader has.
  const longest = Math.max(0, ...plot.curves.map(({ name }) => Math.min(name.length, LONGEST_LEGEND)))
  const spare = LEGEND.excess * longest
  const textStyle = { ...legend.textStyle, padding: [0, spare, 0, 0], backgroundColor: look.surface }
  const length = sum(plot.curves, ({ name }) => LEGEND.entry + spare + LEGEND.letter * name.length)
  const lines = legend.show ? Math.ceil(length / (0.9 * width)) : 0
  const below = { top: 'auto', right: 'auto', bottom: 2, left: 'center', width: '94%' }
  return {
    ...option,
    legend: { ...legend, ...below, textStyle },
    grid: { left: 60, right: 24, top: 30, bottom: 44 + LEGEND.line * lines },
    xAxis: { ...option.xAxis, ...(zoom && { min: zoom[0], max: zoom[1] }) } as EChartsOption['xAxis'],
  }
}

function plotSvg(still: Still, look: ChartStyle, size: Size): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, ...size })
  try {
    chart.setOption(stillOption(still, look, size.width))
    return chart.renderToSVGString()
  } finally {
    chart.dispose()
  }
}

/** Plots side by side, laid out in `size` and then magnified. */
export function plotsSvg(
  stills: Still[],
  look: ChartStyle,
  { width, height }: Size,
  magnification: number = 1,
): string {
  const each = width / stills.length
  const parts = stills.map(
    (still, k) => `<g transform="translate(${k * each})">${plotSvg(still, look, { width: each, height })}</g>`,
  )
  const size = `width="${Math.round(width * magnification)}" height="${Math.round(height * magnification)}"`
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}">${parts.join('')}</svg>\n`
}
