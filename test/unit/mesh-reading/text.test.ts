import { describe, expect, it } from 'vitest'
import { decodeText } from '../../../src-solver/text/decode'
import { gmshText } from '../../support/mesh-files'
import { ASSEMBLY, HOHQMESH_ABAQUS, ISM, loader } from './helpers'

const { load } = loader()
const utf16 = (text: string) => Buffer.from(text, 'utf16le')
const utf32 = (text: string) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0) ?? 0).buffer)

const ENCODINGS = Object.entries({
  'UTF-8 with a mark': (text: string) => Buffer.from(`\ufeff${text}`),
  'UTF-16 LE': (text: string) => utf16(`\ufeff${text}`),
  'UTF-16 BE': (text: string) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 LE without a mark': utf16,
  'UTF-16 BE without a mark': (text: string) => utf16(text).swap16(),
  'UTF-32 LE': (text: string) => utf32(`\ufeff${text}`),
  'UTF-32 BE': (text: string) => utf32(`\ufeff${text}`).swap32(),
})

const HABITS = Object.entries({
  CRLF: (text: string) => text.replaceAll('\n', '\r\n'),
  CR: (text: string) => text.replaceAll('\n', '\r'),
  'blank lines and indents': (text: string) => `\n${text.replaceAll('\n', ' \n\n\t')}`,
  'no last line end': (text: string) => text.trimEnd(),
  'an end-of-file mark': (text: string) => `${text}\x1a`,
  'Fortran exponents': (text: string) => text.replaceAll('1.25', '0.125D+001').replaceAll('3.,', '30.d-1,'),
  'keywords in lower case': (text: string) => text.replace(/^[$*][A-Za-z ]+|^ISM-MM/gm, (word) => word.toLowerCase()),
})

describe('decodeText', () => {
  const text = 'time;Druck in Pa – Größe 𝑝\r\n0;1\r\n'
  it.each(ENCODINGS)('%s', (_, encode) => expect(decodeText(encode(text), 'a.csv')).toBe(text))

  it('guesses Windows-1252, and says so', () => {
    const warnings: string[] = []
    expect(decodeText(Buffer.from([0x63, 0x9c, 0x75, 0x72, 0xe9, 0x80]), 'a.csv', (w) => warnings.push(w))).toBe(
      'cœuré€',
    )
    expect(warnings).toEqual([expect.stringMatching(/Windows-1252/)])
  })

  it('keeps the UTF-8 lines of a file with a stray byte', () => {
    const mixed = Buffer.concat([Buffer.from('Größe\n'), Buffer.from('béton\n', 'latin1')])
    expect(decodeText(mixed, 'a.json')).toBe('Größe\nbéton\n')
  })

  it('refuses half a character', () => {
    expect(() => decodeText(utf16(`\ufeff${text}`).subarray(0, -1), 'a.csv')).toThrow(/^a\.csv: .*UTF-16.*cut short/)
  })
})

describe.each([
  [
    'Gmsh',
    gmshText(
      [
        [0, 0],
        [1.25, 0],
        [1, 1],
        [0, 1],
      ],
      [[3, 1, 1, 2, 3, 4]],
      ['2 1 "béton armé"'],
    ),
  ],
  ['Abaqus', ASSEMBLY.replaceAll('Body', '"béton armé"')],
  ['ISM', `ISM-MM\n6 7 2 3\n${ISM.nodes}${ISM.elements(['béton armé', 'eau'])}`],
  ["HOHQMesh's Abaqus", HOHQMESH_ABAQUS.replace('Surface1', 'béton armé')],
])('%s', (_, text) => {
  it.each([...ENCODINGS, ...HABITS])("gives the clean file's result with %s", (_, change) => {
    expect(load(change(text)).description).toEqual(load(text).description)
  })

  it('reads names in a legacy code page', () => {
    const { regions, warnings } = load(Buffer.from(text, 'latin1')).description
    expect(regions).toHaveProperty(['béton armé'])
    expect(warnings.join()).toMatch(/Windows-1252/)
  })
})
