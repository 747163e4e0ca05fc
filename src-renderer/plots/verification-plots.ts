import type { Curve, Plot } from '../../src-solver/figures/plot'
import type { Verification, VerifyRow } from '../../src-solver/hosts/protocol'

const COUPLING_NAMES = { hybrid: 'hybrid', cg: 'CG', dg: 'DG' }
const COUPLINGS = Object.keys(COUPLING_NAMES) as VerifyRow['coupling'][]

/** The errors against the degree, over the paper's points. */
export function convergencePlot({ title, published }: Verification, rows: VerifyRow[]): Plot {
  const paper = published.map(({ label, coupling, points }): Curve => ({
    name: `Paper: ${label}`,
    x: points.map(([degree]) => degree),
    y: points.map(([, error]) => error),
    colour: COUPLINGS.indexOf(coupling),
    style: 'rings',
  }))
  const computed = COUPLINGS.flatMap((coupling, colour): Curve[] => {
    const own = rows.filter((row) => row.coupling === coupling).sort((a, b) => a.degree - b.degree)
    const y = own.map(({ maxError }) => Math.log10(maxError))
    return own.length
      ? [{ name: `Echoform: ${COUPLING_NAMES[coupling]}`, x: own.map(({ degree }) => degree), y, colour }]
      : []
  })
  return {
    name: title,
    x: { name: 'Polynomial degree', column: 'degree', whole: true },
    y: { name: 'log₁₀ of the error' },
    legend: true,
    curves: [...paper, ...computed],
  }
}

/** The values that a run compared, where they make a curve. */
export function comparisonPlot({ title, axes }: Verification, row: VerifyRow | undefined): Plot | undefined {
  if (!row?.curve) return undefined
  const x = row.curve.map((point) => point.x)
  return {
    name: `${title}, compared`,
    x: axes?.x ?? { name: '' },
    y: axes?.y ?? { name: '' },
    curves: [
      { name: `Degree ${row.degree}`, x, y: row.curve.map(({ computed }) => computed), colour: 0 },
      { name: 'Exact', x, y: row.curve.map(({ exact }) => exact), colour: 0, style: 'reference' },
    ],
  }
}
