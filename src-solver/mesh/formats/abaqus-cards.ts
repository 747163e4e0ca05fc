import { existsSync, readdirSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import type { InputError } from '../../errors'
import { LIMITS } from '../limits'
import { grouped, quoted } from '../wording'
import type { MeshFiles } from './reader'
import { Scanner } from './scanner'

const STAR = 42

interface Span {
  scanner: Scanner
  start: number
  end: number
}

/** A keyword line and its data lines, which comments and included files may break into several spans. */
export interface Card {
  /** In upper case and without blanks, as are the parameters' names. */
  keyword: string
  parameters: Map<string, string>
  data: Span[]
  fail(reason: string): never
}

/** Abaqus ignores case and blanks in keywords and names. */
export function nameKey(name: string): string {
  return name.replace(/\s+/g, '').toUpperCase()
}

/** Splits at commas outside quotes, and takes the quotes off. */
export function fieldsOf(line: string): string[] {
  return (line.match(/(?:"[^"]*"|[^,])+/g) ?? []).map((field) => field.trim().replaceAll('"', '')).filter(Boolean)
}

export function required(card: Card, parameter: string): string {
  return card.parameters.get(parameter) || card.fail(`*${card.keyword} needs the parameter ${parameter}=.`)
}

/** Calls `read` at the start of each data line. What it leaves of the line is passed over. */
export function eachRow(card: Card, read: (scanner: Scanner) => void): void {
  for (const { scanner, start, end } of card.data) {
    scanner.at = start
    scanner.end = end
    while (scanner.skipSpace()) {
      read(scanner)
      scanner.skipLine()
    }
  }
}

/** Where the next line that starts with a star has it, or the end of the file. */
function nextStar(bytes: Buffer, from: number): number {
  for (let at = bytes.indexOf(STAR, from); at >= 0; at = bytes.indexOf(STAR, at + 1)) {
    let before = at - 1
    while (bytes[before] === 32 || bytes[before] === 9) before--
    if (before < 0 || bytes[before] < 32) return at
  }
  return bytes.length
}

function readKeywordLine(scanner: Scanner): Card {
  const start = scanner.at++
  let text = scanner.restOfLine()
  for (let line = text; line.endsWith(','); text += line = scanner.restOfLine()) {
    if (!/^([a-z ]+=|(generate|internal|unsorted)\b)/i.test(scanner.peekLines(1)[0].join(' '))) break
    scanner.skipSpace()
  }
  const [keyword = '', ...fields] = fieldsOf(text)
  const parameters = new Map(
    fields.map((field) => {
      const [name, ...value] = field.split('=')
      return [nameKey(name), value.join('=').trim()]
    }),
  )
  return { keyword: nameKey(keyword), parameters, data: [], fail: (reason) => scanner.fail(reason, start) }
}

/** Decks made on Windows name their files with backslashes and in any case. */
function findIncluded(name: string, folders: string[]): string | undefined {
  const paths = folders.flatMap((folder) => [name, name.replaceAll('\\', '/')].map((path) => resolve(folder, path)))
  const inAnyCase = (path: string): string[] => {
    try {
      const matches = readdirSync(dirname(path)).filter((entry) => entry.toLowerCase() === basename(path).toLowerCase())
      return matches.length === 1 ? [join(dirname(path), matches[0])] : []
    } catch {
      return []
    }
  }
  return paths.find((path) => existsSync(path)) ?? paths.flatMap(inAnyCase)[0]
}

/** The keywords whose data lines may be in another file, named by INPUT=. Other files are not ours to open. */
const WITH_INPUT = ['INCLUDE', 'NODE', 'ELEMENT', 'ELSET']

/** The cards of a deck, with included files in their place. */
export function readCards(main: Scanner, files: MeshFiles): Card[] {
  const cards: Card[] = []
  let included = 0

  function include(card: Card, chain: string[]): void {
    const name = required(card, 'INPUT')
    const file =
      findIncluded(name, [dirname(chain[chain.length - 1]), dirname(chain[0])]) ??
      card.fail(`the included file ${quoted(name)} is missing. Put it beside ${basename(chain[0])}.`)
    if (chain.includes(file)) card.fail(`the file ${quoted(name)} includes itself, directly or through others.`)
    if (chain.length > LIMITS.includeDepth)
      card.fail(`includes are nested deeper than the limit of ${LIMITS.includeDepth}.`)
    if (++included > LIMITS.includedFiles)
      card.fail(`more than the limit of ${grouped(LIMITS.includedFiles)} files are included.`)
    let bytes: Buffer
    try {
      bytes = files.read(file)
    } catch (error) {
      card.fail(`in the included file ${quoted(name)}: ${(error as InputError).reason}`)
    }
    scan(new Scanner(bytes, file, main.warn), [...chain, file])
  }

  function scan(scanner: Scanner, chain: string[]): void {
    const { bytes } = scanner
    scanner.commas = true
    while (scanner.skipSpace()) {
      const star = nextStar(bytes, scanner.at)
      if (star > scanner.at) cards.at(-1)?.data.push({ scanner, start: scanner.at, end: star })
      scanner.at = star
      if (star === bytes.length || bytes[star + 1] === STAR) {
        scanner.skipLine()
        continue
      }
      const card = readKeywordLine(scanner)
      if (card.keyword !== 'INCLUDE') cards.push(card)
      if (card.keyword === 'INCLUDE' || (WITH_INPUT.includes(card.keyword) && card.parameters.has('INPUT')))
        include(card, chain)
    }
  }

  scan(main, [resolve(main.file)])
  return cards
}
