import { distance } from 'fastest-levenshtein'

const fold = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '')
const letters = (name: string): string => [...name].sort().join('')

/** Edits between two names; swapped letters count as one, and so does a name cut short. */
function difference(a: string, b: string): number {
  const edits = distance(a, b)
  const cutShort = Math.min(a.length, b.length) >= 3 && (a.startsWith(b) || b.startsWith(a))
  if (cutShort) return Math.min(edits, 1 + edits / 1000)
  return edits === 2 && letters(a) === letters(b) ? 1 : edits
}

/** The valid name that `name` is most likely a misspelling of, if any is close. */
export function nearestName(name: string, valid: string[]): string | undefined {
  const folded = fold(name)
  let least = Math.max(1, Math.floor(0.4 * folded.length)) + 0.5
  let nearest: string | undefined
  for (const candidate of valid) {
    const edits = difference(folded, fold(candidate))
    if (edits < least) [least, nearest] = [edits, candidate]
  }
  return nearest
}

/** The end of a message about an unknown name: the nearest valid one, or else the choices. */
export function suggestName(name: string, valid: string[]): string {
  const nearest = nearestName(name, valid)
  if (nearest !== undefined) return `did you mean "${nearest}"?`
  const shown = valid.slice(0, 30).map((choice) => `"${choice}"`)
  return valid.length ? `the choices are ${shown.join(', ')}${valid.length > 30 ? ', ...' : ''}` : 'there is none'
}
