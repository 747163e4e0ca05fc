/** Says what is wrong with a number, if anything. */
export type Check = (value: number) => string | false

export const positive: Check = (value) => value <= 0 && 'Must be above 0.'

export function wholeBetween(least: number, most: number): Check {
  const complaint = `Must be a whole number from ${least} to ${most}.`
  return (value) => !(Number.isInteger(value) && value >= least && value <= most) && complaint
}
