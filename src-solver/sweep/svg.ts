import { extent, nice, ticks } from 'd3-array'
import { escapeXml } from '../output/vtk/xml'
import type { SweepPlot } from './types'

const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000']
const FRAME = { left: 84, right: 700, top: 20, bottom: 400 }
const LINE_HEIGHT = 20

interface Scale {
  position(value: number): string
  marks: [value: number, label: string][]
}

function linearScale(values: number[], from: number, to: number, categories?: string[]): Scale {
  const [least = 0, most = 1] = extent(values)
  const pad = most - least > 1e-6 * Math.abs(most) ? 0 : 0.05 * Math.abs(most) || 1
  const [low, high] = categories ? [-0.5, categories.length - 0.5] : nice(least - pad, most + pad, 8)
  return {
    position: (value) => (from + ((to - from) * (value - low)) / (high - low)).toFixed(1),
    marks: categories?.map((label, index) => [index, label]) ?? ticks(low, high, 8).map((tick) => [tick, String(tick)]),
  }
}

const text = (x: number | string, y: number | string, anchor: string, content: string, more = ''): string =>
  `<text x="${x}" y="${y}" dy="0.35em" text-anchor="${anchor}" ${more}>${escapeXml(content)}</text>`

/** A plain line chart, for sweeps run without the window. */
export function plotSvg({ xLabel, yLabel, categories, curves }: SweepPlot): string {
  const { left, right, top, bottom } = FRAME
  const points = curves.flatMap((curve) => curve.points)
  const x = linearScale(
    points.map(([value]) => value),
    left,
    right,
    categories,
  )
  const y = linearScale(
    points.map(([, value]) => value),
    bottom,
    top,
  )
  const width = right + 60 + 7.5 * curves.reduce((longest, { name }) => Math.max(longest, name.length), 0)
  const height = Math.max(bottom + 56, top + LINE_HEIGHT * (curves.length + 1))
  const grid = [
    ...x.marks.map(([value]) => `M${x.position(value)} ${top}V${bottom}`),
    ...y.marks.map(([value]) => `M${left} ${y.position(value)}H${right}`),
  ]
  const drawn = curves.flatMap((curve, index) => {
    const colour = COLOURS[index % COLOURS.length]
    const stroke = `stroke="${colour}" stroke-width="2" fill="none" stroke-dasharray="${index < COLOURS.length ? 'none' : '6 3'}"`
    const row = top + LINE_HEIGHT * (index + 0.5)
    return [
      `<polyline points="${curve.points.map(([a, b]) => `${x.position(a)},${y.position(b)}`).join(' ')}" ${stroke}/>`,
      ...curve.points.map(([a, b]) => `<circle cx="${x.position(a)}" cy="${y.position(b)}" r="3" fill="${colour}"/>`),
      `<path d="M${right + 16} ${row}h22" ${stroke}/>`,
      text(right + 44, row, 'start', curve.name),
    ]
  })
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="13">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    `<path d="${grid.join('')}" stroke="#e2e2e2"/>`,
    `<path d="M${left} ${top}V${bottom}H${right}" stroke="#444" fill="none"/>`,
    ...x.marks.map(([value, label]) => text(x.position(value), bottom + 14, 'middle', label)),
    ...y.marks.map(([value, label]) => text(left - 8, y.position(value), 'end', label)),
    text((left + right) / 2, bottom + 40, 'middle', xLabel),
    text(-(top + bottom) / 2, 14, 'middle', yLabel, 'transform="rotate(-90)"'),
    ...drawn,
    '</svg>\n',
  ].join('\n')
}
