import type { BoundarySpec } from '../case/schema'
import { FREQUENCY, type Curve, type Plot } from './plot'

type Reflection = [re: number, im: number]

/** As much of a wall's fit as its plots need. */
interface Fit {
  frequencies: number[]
  given: Reflection[]
  fitted: Reflection[]
  /** False where `given` only lies between the rows of a table. */
  isGiven?: boolean[]
}

/** The marks of what was given are thinned to about this many. */
const MOST_MARKS = 24

export const isFitted = ({ type }: BoundarySpec): boolean => type === 'table' || type === 'porous'

/** A wall as it was given and as it is solved, at normal incidence. */
export function wallPlots({ frequencies, given, fitted, isGiven }: Fit): { reflection: Plot; absorption: Plot } {
  const own = [...frequencies.keys()].filter((k) => isGiven?.[k] ?? true)
  const marked = own.filter((_, k) => k % Math.ceil(own.length / MOST_MARKS) === 0)
  const pair = ([name, markName]: string[], colour: number, value: (reflection: Reflection) => number): Curve[] => [
    { name, x: frequencies, y: fitted.map(value), colour },
    {
      name: markName,
      x: marked.map((k) => frequencies[k]),
      y: marked.map((k) => value(given[k])),
      colour,
      style: 'dots',
    },
  ]
  return {
    reflection: {
      name: 'Wall fit',
      x: FREQUENCY,
      y: { name: 'Reflection, exp(−iωt)' },
      curves: [...pair(['Re', 'Re given'], 0, ([re]) => re), ...pair(['Im', 'Im given'], 1, ([, im]) => im)],
    },
    absorption: {
      name: 'Wall absorption',
      x: FREQUENCY,
      y: { name: 'Absorption at normal incidence' },
      curves: pair(['Fitted', 'Given'], 2, ([re, im]) => 1 - re * re - im * im),
    },
  }
}
