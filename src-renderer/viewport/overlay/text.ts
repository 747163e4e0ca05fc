/** A user's name, short enough to draw and without the characters that an SVG file cannot hold. */
export function shortName(name: string, length: number): string {
  const characters = [...name.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')]
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : characters.join('')
}
