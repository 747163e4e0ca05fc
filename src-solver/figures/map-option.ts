import type { EChartsOption } from 'echarts'
import { axisOf, levelName, scaleOf, type ChartStyle } from './chart-style'
import { css, SEQUENTIAL } from './colour-maps'
import { largestMagnitude, type Grid, type Plot } from './plot'

const SPAN_DECIBELS = 40

/** The levels that get colours, in steps of 5 dB. Deep nulls do not widen it. What has no unit is a share. */
export function levelRange({ values, level }: Grid): [min: number, max: number] {
  if (!level.unit) return [0, 1]
  const levels = values.flat().filter(Number.isFinite)
  const max = 5 * Math.ceil(levels.reduce((most, level) => Math.max(most, level), -Infinity) / 5)
  const least = 5 * Math.floor(levels.reduce((lowest, level) => Math.min(lowest, level), Infinity) / 5)
  return [Math.min(max - 5, Math.max(least, max - SPAN_DECIBELS)), max]
}

/** The colour bar, and the title that names it. */
export function colourBar(grid: Grid, { muted }: ChartStyle): EChartsOption {
  const [min, max] = levelRange(grid)
  const textStyle = { color: muted, fontSize: 11, fontWeight: 400 }
  return {
    title: { text: scaleOf(grid.level, 0).title, right: 10, top: 0, textStyle },
    visualMap: {
      min,
      max,
      dimension: 2,
      right: 14,
      top: 'middle',
      itemWidth: 14,
      hoverLink: false,
      text: [max, min].map((end) => (grid.level.unit ? `${end} dB` : String(end))),
      textStyle,
      inRange: { color: Array.from({ length: 13 }, (_, stop) => css(SEQUENTIAL(stop / 12))) },
    },
  }
}

/** Each cell reaches halfway to its neighbours, however unevenly they lie. */
function edgesOf(centres: number[]): number[] {
  if (centres.length === 1) return [centres[0] - 0.5, centres[0] + 0.5]
  const inner = centres.slice(1).map((centre, k) => (centre + centres[k]) / 2)
  return [2 * centres[0] - inner[0], ...inner, 2 * centres[centres.length - 1] - inner[inner.length - 1]]
}

export function mapOption(plot: Plot, grid: Grid, look: ChartStyle): EChartsOption {
  const [x, y] = [scaleOf(plot.x, largestMagnitude(grid.columns)), scaleOf(plot.y, largestMagnitude(grid.rows))]
  const [columns, rows] = [grid.columns.map((value) => value / x.factor), grid.rows.map((value) => value / y.factor)]
  const [across, up] = [edgesOf(columns), edgesOf(rows)]
  const [min, max] = levelRange(grid)
  const cells = rows.flatMap((_, row) =>
    columns.map((__, column) => ({ row, column, level: grid.values[row][column] })),
  )
  const known = cells.filter(({ level }) => Number.isFinite(level))
  const spanning = (axis: Plot['x'], edges: number[]): object => {
    const plain = axisOf(axis, look)
    const axisLabel = { ...plain.axisLabel, showMinLabel: false, showMaxLabel: false }
    return { ...plain, axisLabel, min: edges[0], max: edges.at(-1), splitLine: { show: false } }
  }
  return {
    ...colourBar(grid, look),
    grid: { left: 54, right: 84, top: 24, bottom: 40 },
    xAxis: { ...spanning(plot.x, across), name: x.title, nameGap: 23 },
    yAxis: { ...spanning(plot.y, up), ...levelName(y.title, look) },
    series: {
      type: 'custom',
      progressive: 0,
      data: known.map(({ row, column, level }) => [columns[column], rows[row], level]),
      renderItem({ dataIndex }, api) {
        const { row, column, level } = known[dataIndex]
        const [left, top] = api.coord([across[column], up[row + 1]]).map(Math.floor)
        const [right, bottom] = api.coord([across[column + 1], up[row]]).map(Math.ceil)
        // Whole pixels that overlap leave no seams.
        const shape = { x: left, y: top, width: right - left, height: bottom - top }
        return { type: 'rect', shape, style: { fill: css(SEQUENTIAL((level - min) / (max - min))) } }
      },
    },
  }
}
