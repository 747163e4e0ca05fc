import { readFileSync, writeFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { InputError } from '../../../src-solver/errors'
import { surveyCells } from '../../../src-solver/mesh/quality'
import { loadMesh } from '../../../src-solver/mesh/read'
import { ASSEMBLY, fixture, HOHQMESH_ABAQUS, ISM, loader } from './helpers'

/** For a longer campaign: FUZZ_RUNS=50000 npx vitest run fuzz */
const RUNS = Number(process.env.FUZZ_RUNS ?? 300)
const path = loader().file('fuzzed', '')

const SAMPLES = Object.entries({
  ...Object.fromEntries(
    [
      'tri6-parametric-v2.msh',
      'tri36-binary-v2.msh',
      'quad9-partitioned.msh',
      'quad9-partitioned-binary.msh',
      'hex32-serendipity-v2.msh',
      'tri6.inp',
    ].map((name) => [name, readFileSync(fixture(name), 'latin1')]),
  ),
  'Abaqus assembly': ASSEMBLY,
  'Abaqus from HOHQMesh': HOHQMESH_ABAQUS,
  ISM: `6 2 3\n${ISM.nodes}${ISM.elements()}`,
  'ISM-V2': `ISM-V2\n6 7 2 3\n${ISM.nodes}${ISM.edges}${ISM.elements()}`,
  'ISM-MM': `ISM-MM\n6 7 2 3\n${ISM.nodes}${ISM.elements(['a', 'b'])}`,
})

const WORDS = [
  '',
  '0',
  '-1',
  '1',
  '2',
  '3',
  '5',
  '99',
  '2147483648',
  '1e9',
  '1e29',
  '1e-320',
  '9'.repeat(30),
  'nan',
  ',',
  '*',
  '$',
  '"',
  '\n',
  'constructor',
]

const splice = (parts: string[], at: number, replace: (part: string) => string) =>
  parts.map((part, k) => (k === at % parts.length ? replace(part) : part)).join('')
const lines = (text: string) => text.split(/(?<=\n)/)

/** Each takes the text, one byte a character, and two random numbers. */
const MUTATIONS: ((text: string, at: number, choice: number) => string)[] = [
  (text, at, choice) => splice([...text], at, () => String.fromCharCode(choice % 256)),
  (text, at) => splice([...text], at, () => ''),
  (text, at, choice) =>
    text.slice(0, at % text.length) + '\xff\0\x7f'[choice % 3].repeat(4) + text.slice((at % text.length) + 4),
  (text, at, choice) => splice(text.split(/(?<=[\s,=])/), at, (word) => WORDS[choice % WORDS.length] + word.slice(-1)),
  (text, at) => splice(lines(text), at, () => ''),
  (text, at, choice) => splice(lines(text), at, (line) => line + lines(text)[choice % lines(text).length]),
]

/** A valid mesh or a readable refusal; anything else is thrown. */
function outcome(text: string, weld = false) {
  writeFileSync(path, text, 'latin1')
  try {
    const { mesh, description } = loadMesh(path, { weld })
    expect(mesh.coordinates.every(Number.isFinite) && surveyCells(mesh).measures.every((measure) => measure > 0)).toBe(
      true,
    )
    return description
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    expect(error.place.file).toBe(path)
    expect(error.reason).not.toMatch(/undefined|\[object|\p{Cc}/u)
    return error
  }
}

describe.each(SAMPLES)('%s', (name, text) => {
  it('survives mutation', () => {
    const number = fc.noBias(fc.nat())
    const edits = fc.array(fc.tuple(fc.constantFrom(...MUTATIONS), number, number), { minLength: 1, maxLength: 3 })
    const property = fc.property(edits, fc.boolean(), (list, weld) => {
      outcome(
        list.reduce((changed, [mutate, at, choice]) => mutate(changed, at, choice), text),
        weld,
      )
    })
    fc.assert(property, { seed: 5, numRuns: RUNS })
  })

  it('is refused when cut short', () => {
    const step = Math.ceil(text.length / RUNS)
    for (let length = 12; length < text.trimEnd().length; length += step) {
      const result = outcome(text.slice(0, length))
      // Abaqus files have no end mark, so a cut between records leaves a smaller, valid deck.
      if (/inp|Abaqus/.test(name)) continue
      if (result instanceof InputError) expect(result.reason, `at ${length}`).toMatch(/cut short/)
      else expect.fail(`accepted when cut at ${length}`)
    }
  })
})
