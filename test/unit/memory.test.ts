import { afterEach, expect, test, vi } from 'vitest'
import { InputError } from '../../src-solver/errors'
import { freeMemory } from '../../src-solver/model/free-memory'
import { requireMemory, shareMemoryWith } from '../../src-solver/model/memory'
import { ALONE } from '../../src-solver/ranks'
import { checkCase } from '../../src-solver/run/check'
import { PULSE, unitCase } from '../support/solve'

vi.mock('../../src-solver/model/free-memory')
afterEach(() => shareMemoryWith(ALONE))

/** 91 million nodes, in about 8 GB. */
const census = { dimension: 3, cells: 90 ** 3, curvedCells: 0, pmlCells: 0, fluxSides: 0, meshBytes: 3e8, mapValues: 0 }
const method = { degree: 5, precision: 'double' }

test('a case is refused by the memory that is free, with the degree that would fit', async () => {
  vi.mocked(freeMemory).mockReturnValue(4e9)
  const mesh = { shape: 'box', min: [0, 0, 0], max: [1, 1, 1], cells: [90, 90, 90] }
  const refusal = checkCase(unitCase({ mesh, incident: { direction: [1, 0, 0], signal: PULSE } }))
  await expect(refusal).rejects.toThrow(/has 4\.\d GB free. It would fit at degree \d in double precision/)
  await expect(refusal).rejects.toBeInstanceOf(InputError)
})

test('a case may pass 4 GiB, and may take the memory of several machines', () => {
  vi.mocked(freeMemory).mockReturnValue(12e9)
  expect(() => requireMemory(census, method)).not.toThrow()

  vi.mocked(freeMemory).mockReturnValue(4e9)
  shareMemoryWith({ ...ALONE, count: 4, onMachine: 1 })
  expect(() => requireMemory(census, method)).not.toThrow()
  shareMemoryWith({ ...ALONE, count: 4, onMachine: 4 })
  expect(() => requireMemory(census, method)).toThrow(/these 4 ranks have [45][.\d]* GB free/)
})
