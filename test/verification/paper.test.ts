import { describe, expect, test } from 'vitest'
import { VERIFICATIONS, verify } from '../../src-solver/verify'
import { verified } from '../support/verified'

// `npm run studies` goes on to the higher degrees.
describe("the paper's examples", () => {
  test.each([
    ['planewave', 'cg'],
    ['planewave', 'dg'],
    ['planewave', 'hybrid'],
    ['interface', 'hybrid'],
    ['interface-physical', 'hybrid'],
  ])('%s with %s gives the known errors at degrees 4 to 6', async (name, coupling) => {
    for (const degree of [4, 5, 6]) expect(await verified(name, { degree, coupling })).toHaveLength(1)
  })

  test.each(['cg', 'dg'])(
    'the error on the curved mesh falls by three orders from degree 4 to 8, as in the paper: %s',
    async (coupling) => {
      const [[coarse], [fine]] = [
        await verified('curved', { degree: 4, coupling }),
        await verified('curved', { degree: 8, coupling }),
      ]
      expect(Math.log10(coarse.maxError / fine.maxError)).toBeGreaterThan(3)
    },
  )

  test('a constant state is lost under superparametric geometry, and only then', async () => {
    const lost = (rows) => rows.filter(({ maxError }) => maxError > 1e-10).map(({ degree }) => degree)
    expect(lost(await verified('constant'))).toEqual([3, 4])
    expect(lost(await verified('constant-isoparametric', { degree: 3 }))).toEqual([])
  })

  test('the norm follows the exact column of the energy plot up to t = 12', async () => {
    const [{ maxError, curve }] = await verified('energy')
    expect(maxError).toBeLessThan(2e-4)
    expect(curve.at(-1).x).toBe(12)
  })
})

describe('verify', () => {
  test('without a name runs each quick case once, and reports rows as they come', async () => {
    const seen = []
    const rows = await verify(undefined, { degree: 2, threads: 1 }, (row) => seen.push(row))
    expect(rows.map(({ name }) => name)).toEqual(VERIFICATIONS.filter(({ quick }) => quick).map(({ name }) => name))
    expect(seen).toEqual(rows)
    expect(rows.every(({ maxError }) => Number.isFinite(maxError))).toBe(true)
    expect(rows.find(({ name }) => name === 'planewave').passed).toBeUndefined()
  })

  test('refuses an unknown name or degree', async () => {
    await expect(verify('planewav')).rejects.toThrow('did you mean "planewave"?')
    await expect(verify('planewave', { degree: 17 })).rejects.toThrow('from 1 to 16')
  })

  test('lists its cases as plain data', () => {
    expect(structuredClone(VERIFICATIONS)).toEqual(VERIFICATIONS)
  })
})
