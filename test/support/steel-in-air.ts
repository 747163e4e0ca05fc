import { fileURLToPath } from 'node:url'
import { parseCase } from '../../src-solver/case/load'
import { prepare } from '../../src-solver/run/simulation'
import { noiseEnergies } from './noise-growth'

const SEABED = fileURLToPath(new URL('../../resources/examples/meshes/seabed.msh', import.meta.url))
const STEEL = { density: 7850, soundSpeed: 5960, shearSpeed: 3235 }
const ROD = { shape: 'disc', radius: 1, name: 'body', translate: [0.13, 0.07] }

/** The last has a sponge, and the others rigid walls. */
export const STEEL_IN_AIR = {
  'curved cells': { mesh: { shape: 'disc', radius: 1, cellSize: 2 }, walls: 'rigid', at: [1.1, 0] },
  'cut cells': {
    mesh: { surfaces: [{ shape: 'rectangle', size: [3, 3], name: 'room' }, ROD], domain: 'inside', cellSize: 2 },
    walls: 'rigid',
    at: [1.3, 0],
  },
  'an open boundary': { mesh: { file: SEABED }, walls: 'open', at: [60, 20], frequency: 100 },
}

/** The energy after each of some stretches of the automatic step, from noise. */
export async function steelInAir({ mesh, walls, at, frequency = 10 }, stretches, method = {}) {
  const spec = {
    version: 2,
    mesh,
    materials: { '*': 'air', [mesh.file ? 'rock' : 'body']: STEEL },
    boundaries: { '*': { type: walls } },
    sources: [{ position: at, signal: { type: 'ricker', frequency } }],
    method: { degree: 3, ...method },
  }
  const { solver, timeline } = await prepare(parseCase(spec, '.'), 1, undefined, { rules: {} })
  const energies = noiseEnergies(solver, timeline.timeStep, stretches)
  await solver.close()
  return energies
}

export const largestGain = (energies) => Math.max(...energies.slice(1).map((energy, k) => energy / energies[k] - 1))
