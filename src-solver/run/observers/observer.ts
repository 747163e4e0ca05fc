import type { KeptArray } from '../../output/checkpoint'
import type { SpreadArray } from '../../spread'

/** Arrays by name, for a checkpoint. One that is not spread is the same on every rank. */
export type Saved = Record<string, Float64Array | SpreadArray>

/** The same as a checkpoint keeps them. */
export type Kept = Record<string, KeptArray | undefined>

/** Has gathered something that a checkpoint must keep. */
export interface Resumable {
  save(): Saved
  restore(kept: Kept): void
}

/** Watches the field between steps. Every rank has one, and makes the same calls. */
export interface Observer extends Resumable {
  observe(step: number, time: number): void
  /** Has the root write its results at the end of a complete run. */
  write?(out: string, time: number): void
  /** What is amiss with those results. */
  doubts?(): string[]
}

export class MisfitError extends Error {}

export function restoreInto(target: Float64Array | SpreadArray, kept: KeptArray | undefined): void {
  if (kept?.length !== target.length) throw new MisfitError()
  if (target instanceof Float64Array) kept.read(0, target)
  else target.restore(kept.read)
}

/** A small array of any length. */
export function wholeOf(kept: KeptArray | undefined): Float64Array | undefined {
  if (!kept) return undefined
  const values = new Float64Array(kept.length)
  kept.read(0, values)
  return values
}

/** Puts a name before every key. The key '' becomes the name itself. */
export function under(name: string, saved: Saved): Saved {
  return Object.fromEntries(Object.entries(saved).map(([key, array]) => [key ? `${name}.${key}` : name, array]))
}

/** Undoes `under`. */
export function within(name: string, kept: Kept): Kept {
  const own = Object.entries(kept).filter(([key]) => key === name || key.startsWith(`${name}.`))
  return Object.fromEntries(own.map(([key, array]) => [key.slice(name.length + 1), array]))
}
