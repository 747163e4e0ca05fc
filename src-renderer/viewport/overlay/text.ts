/** A user's name, short enough to draw. */
export function shortName(name: string, length: number): string {
  const characters = [...name]
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : characters.join('')
}
