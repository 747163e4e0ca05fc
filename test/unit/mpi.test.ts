import { expect, it } from 'vitest'
import { InputError } from '../../src-solver/errors'
import type { Mpi } from '../../src-solver/mpi/binding'
import { findLauncher, launcherDescriptors } from '../../src-solver/mpi/launcher'
import { World } from '../../src-solver/mpi/world'

const SRUN = { SLURM_STEP_NUM_TASKS: '8', SLURM_PROCID: '5', SLURM_LOCALID: '0' }
const OPEN_MPI = { OMPI_COMM_WORLD_SIZE: '4', OMPI_COMM_WORLD_RANK: '3', OMPI_COMM_WORLD_LOCAL_RANK: '1' }
const HYDRA = { PMI_SIZE: '4', PMI_RANK: '2', MPI_LOCALRANKID: '0' }

it.each([
  [{}, undefined],
  [{ SLURM_NTASKS: '8', SLURM_PROCID: '0' }, undefined],
  [{ ...SRUN, SLURM_PTY_PORT: '4000' }, undefined],
  [{ ...SRUN, PMI_SIZE: '8', PMI_RANK: '5' }, ['srun', 5, 8, true, 'MPICH']],
  [{ ...SRUN, PMIX_RANK: '5' }, ['srun', 5, 8, true, 'Open MPI']],
  [{ ...SRUN, ...OPEN_MPI }, ['mpiexec', 3, 4, false, 'Open MPI']],
  [{ ...SRUN, ...HYDRA }, ['mpiexec', 2, 4, true, 'MPICH']],
])('the launcher is told from the environment (%#)', (env, expected) => {
  const found = findLauncher(env)
  expect(found && [found.name, found.rank, found.count, found.isFirstOnMachine, found.families[0]]).toEqual(expected)
})

it("a launcher's descriptors are found", () => {
  expect(launcherDescriptors({ PMI_FD: '9', PMI_RANK: '4', PALS_FD: '12', OTHER_FD: '5' })).toEqual([9, 12])
})

/** Two ranks in this process. A send is done at once, and a receive when its message is there. */
function pair(pieceBytes?: number) {
  const mail: { to: number; tag: number; bytes: Uint8Array }[] = []
  const lengths: number[] = []
  const worlds = [0, 1].map((rank) => {
    const first = (tag: number) => mail.findIndex((letter) => letter.to === rank && letter.tag === tag)
    const mpi = {
      rank,
      count: 2,
      send(to, tag, bytes) {
        mail.push({ to, tag, bytes })
        lengths.push(bytes.length)
        return { done: true }
      },
      receive: (_, tag, bytes) => ({ tag, bytes }),
      test({ done, tag, bytes }) {
        if (done || first(tag) < 0) return done
        bytes.set(mail.splice(first(tag), 1)[0].bytes)
        return true
      },
      hasMessage: (tag) => first(tag) >= 0,
      finalise() {},
    } as unknown as Mpi
    return new World(mpi, { yieldCore() {}, onFailure() {}, onEnd() {} }, pieceBytes)
  })
  return { worlds, lengths }
}

it('a parcel that is too long for one message goes in pieces', () => {
  const { worlds, lengths } = pair(10)
  const parcels = [25, 0, 10].map((length) => new Uint8Array(length).map((_, at) => at))
  for (const parcel of parcels) worlds[0].send(1, parcel)
  expect(parcels.map(() => worlds[1].receive(0))).toEqual(parcels)
  expect(Math.max(...lengths)).toBe(10)
})

it("once the root has failed, every wait throws the root's error", () => {
  const [root, other] = pair().worlds
  const error = new InputError('too thin', { key: ['mesh'] })
  expect(root.fail(error)).toBe(error)
  expect(() => other.receive(0)).toThrow(error)
  expect(() => other.send(0, new Uint8Array(1))).toThrow(error)
  expect(other.fail(new Error('a consequence'))).toEqual(error)
})
