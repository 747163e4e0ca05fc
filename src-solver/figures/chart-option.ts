import type { CustomSeriesOption, EChartsOption, LineSeriesOption } from 'echarts'
import { bandSeries } from './band-series'
import { axisOf, levelName, scaleOf, type ChartStyle, type Scale } from './chart-style'
import { mapOption } from './map-option'
import { patternOption } from './pattern-option'
import { largestMagnitude, thinnedRows, type Curve, type Plot } from './plot'

/** About two a pixel. Zooming in brings the rest. */
const MOST_POINTS = 2000
export const LONGEST_LEGEND = 48
const FEW_POINTS = 25
const POLAR_RANGE_DECIBELS = 40

const LINES: Record<NonNullable<Curve['style']>, { width: number; type?: number[] }> = {
  solid: { width: 1.8 },
  dotted: { width: 1.8, type: [2, 3] },
  reference: { width: 1.2, type: [5, 4] },
  dots: { width: 0 },
  rings: { width: 0 },
}

interface Drawing {
  plot: Plot
  look: ChartStyle
  x: Scale
  y: Scale
  /** The range of x in view, as the axis is labelled. */
  zoom?: number[]
}

export function scalesOf({ x, y, curves }: Plot): { x: Scale; y: Scale } {
  const size = (axis: 'x' | 'y'): number => Math.max(0, ...curves.map((curve) => largestMagnitude(curve[axis])))
  return { x: scaleOf(x, size('x')), y: scaleOf(y, size('y')) }
}

function polarTop({ curves }: Plot): number {
  return 10 * Math.ceil(Math.max(...curves.flatMap(({ y }) => Array.from(y).filter(Number.isFinite))) / 10)
}

function seriesOf(curve: Curve, { plot, look, x, y, zoom }: Drawing): (LineSeriesOption | CustomSeriesOption)[] {
  const { style = 'solid', band } = curve
  const { width, type } = LINES[style]
  const colour = style === 'reference' ? look.text : look.curves[curve.colour % look.curves.length]
  const centre = plot.polar ? polarTop(plot) - POLAR_RANGE_DECIBELS : 0
  const place = (along: number, across: number): number[] =>
    plot.polar ? [Math.max(across / y.factor, centre), along / x.factor] : [along / x.factor, across / y.factor]
  const range: [number, number] | undefined = zoom && [zoom[0] * x.factor, zoom[1] * x.factor]
  const edges = band ? [band.low, band.high] : []
  const data = thinnedRows(curve, MOST_POINTS, range)
    // A value that is not a number leaves a gap.
    .filter((row) => Math.abs(curve.y[row]) !== Infinity && (!plot.y.log || curve.y[row] > 0))
    .map((row) => [...place(curve.x[row], curve.y[row]), ...edges.map((edge) => edge[row] / y.factor)])
  const line: LineSeriesOption = {
    type: 'line',
    name: curve.name,
    coordinateSystem: plot.polar ? 'polar' : 'cartesian2d',
    data,
    color: colour,
    showSymbol: width === 0 || (data.length <= FEW_POINTS && style !== 'reference'),
    showAllSymbol: true,
    symbol: 'circle',
    // Rings differ in size, since published points often coincide.
    symbolSize: style === 'rings' ? 9 + 4 * curve.colour : style === 'dots' ? 8 : 5,
    itemStyle:
      style === 'rings'
        ? { color: 'transparent', borderColor: colour, borderWidth: 1.5 }
        : { opacity: style === 'reference' ? 0 : 1 },
    z: style === 'dots' ? 4 : 3,
    // The pointer snaps to results, not to the many points of an exact curve.
    tooltip: { show: style !== 'reference' },
    emphasis: { disabled: true },
    lineStyle: { width, type },
  }
  if (!band || !data.length) return [line]
  const bars = width === 0 || data.length === 1
  return [
    line,
    bandSeries(curve, band, { colour, polar: plot.polar ?? false, bars, mostPoints: MOST_POINTS, range, place }),
  ]
}

function markOf({ plot: { mark }, look: { muted, warning }, x }: Drawing): LineSeriesOption[] {
  if (!mark) return []
  const colour = mark.shadeBeyond ? warning : muted
  const xAxis = mark.x / x.factor
  return [
    {
      type: 'line',
      silent: true,
      markLine: {
        symbol: 'none',
        precision: 12,
        lineStyle: { color: colour, type: 'solid' },
        label: { formatter: () => mark.label, color: colour, fontSize: 11, distance: 3 },
        data: [{ xAxis }],
      },
      markArea: {
        itemStyle: { color: colour, opacity: 0.09 },
        data: mark.shadeBeyond ? [[{ xAxis }, { xAxis: Infinity }]] : [],
      },
    },
  ]
}

function cartesian({ plot, look, x, y }: Drawing): EChartsOption {
  return {
    grid: { left: 54, right: 22, top: 24, bottom: 40 },
    xAxis: { ...axisOf(plot.x, look), name: x.title, nameGap: 23, scale: true, ...plot.x.ticks },
    yAxis: {
      ...axisOf(plot.y, look),
      ...levelName(y.title, look),
      scale: plot.y.unit?.startsWith('dB'),
      splitNumber: 4,
    },
    dataZoom: [{ type: 'inside', filterMode: 'none' }],
  }
}

function polar({ plot, look }: Drawing): EChartsOption {
  const max = polarTop(plot)
  const angles = axisOf(plot.x, look)
  return {
    polar: { radius: '80%', center: ['50%', '53%'] },
    angleAxis: {
      ...angles,
      min: 0,
      max: 360,
      interval: 30,
      startAngle: 0,
      clockwise: false,
      axisLabel: { ...angles.axisLabel, margin: 5, formatter: '{value}°' },
    },
    radiusAxis: { ...axisOf(plot.y, look), min: max - POLAR_RANGE_DECIBELS, max, interval: 10 },
  }
}

export function chartOption(plot: Plot, look: ChartStyle, zoom?: number[]): EChartsOption {
  const { line, text, muted } = look
  const common = { animation: false, textStyle: { fontFamily: look.font } }
  if (plot.grid && plot.solid) return { ...common, ...patternOption(plot.grid, plot.solid, look) }
  if (plot.grid) return { ...common, ...mapOption(plot, plot.grid, look) }
  const drawing = { plot, look, zoom, ...scalesOf(plot) }
  return {
    ...common,
    ...(plot.polar ? polar(drawing) : cartesian(drawing)),
    title: {
      show: plot.polar ?? false,
      text: drawing.y.title,
      left: 10,
      top: 0,
      textStyle: { color: muted, fontSize: 11, fontWeight: 400 },
    },
    legend: {
      show: plot.legend ?? plot.curves.length > 1,
      type: 'scroll',
      top: 2,
      right: 16,
      width: '70%',
      itemHeight: 9,
      itemWidth: 22,
      formatter: (name) => (name.length > LONGEST_LEGEND ? `${name.slice(0, LONGEST_LEGEND)}…` : name),
      textStyle: { color: text, fontSize: 11, lineHeight: 15 },
      pageTextStyle: { color: muted },
      pageIconColor: text,
      pageIconInactiveColor: line,
      pageIconSize: 10,
      inactiveColor: line,
    },
    series: [...plot.curves.flatMap((curve) => seriesOf(curve, drawing)), ...markOf(drawing)],
  }
}
