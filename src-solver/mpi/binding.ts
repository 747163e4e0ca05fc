import type { Library } from './library'

/** An integer in MPICH, and an address in Open MPI. */
type Handle = number | bigint

/** An operation under way. It holds on to its memory, which the library may use until it is done. */
export interface Request {
  handle: bigint
  memory: unknown
  done: boolean
}

interface Constants {
  handleType: string
  world: Handle
  byte: Handle
  double: Handle
  sum: Handle
  max: Handle
  noInfo: Handle
  inPlace: number
  noStatus: number
  anySource: number
  sharedMemory: number
}

/** As in each family's mpi.h. */
function constantsOf({ family, handle }: Library): Constants {
  if (family === 'MPICH') {
    return {
      handleType: 'int',
      world: 0x44000000,
      byte: 0x4c00010d,
      double: 0x4c00080b,
      sum: 0x58000003,
      max: 0x58000001,
      noInfo: 0x1c000000,
      inPlace: -1,
      noStatus: 1,
      anySource: -2,
      sharedMemory: 1,
    }
  }
  return {
    handleType: 'void *',
    world: handle.symbol('ompi_mpi_comm_world'),
    byte: handle.symbol('ompi_mpi_byte'),
    double: handle.symbol('ompi_mpi_double'),
    sum: handle.symbol('ompi_mpi_op_sum'),
    max: handle.symbol('ompi_mpi_op_max'),
    noInfo: handle.symbol('ompi_mpi_info_null'),
    inPlace: 1,
    noStatus: 0,
    anySource: -1,
    sharedMemory: 0,
  }
}

const THREAD_FUNNELED = 1

/** The calls that we use, on all ranks. Only the main thread may make them. An error within one ends the job. */
export interface Mpi {
  rank: number
  count: number
  onMachine: number
  anySource: number
  send(to: number, tag: number, bytes: Uint8Array): Request
  receive(from: number, tag: number, bytes: Uint8Array): Request
  reduce(operation: 'sum' | 'max', values: Float64Array): Request
  /** One value to each rank, and one from each. */
  allToAll(given: Float64Array, taken: Float64Array): Request
  test(request: Request): boolean
  hasMessage(tag: number): boolean
  finalise(): void
}

export function initialise(library: Library): Mpi {
  const { handleType, world, byte, double, noInfo, inPlace, noStatus, anySource, ...constants } = constantsOf(library)
  const declare = (prototype: string): ((...values: unknown[]) => number) =>
    library.handle.func(`int ${prototype.replaceAll('Handle', handleType)}`)
  const isend = declare('MPI_Isend(void *, int, Handle, int, int, Handle, void *)')
  const irecv = declare('MPI_Irecv(void *, int, Handle, int, int, Handle, void *)')
  const iallreduce = declare('MPI_Iallreduce(intptr_t, void *, int, Handle, Handle, Handle, void *)')
  const ialltoall = declare('MPI_Ialltoall(void *, int, Handle, void *, int, Handle, Handle, void *)')
  const test = declare('MPI_Test(void *, void *, intptr_t)')
  const iprobe = declare('MPI_Iprobe(int, int, Handle, void *, intptr_t)')

  // Where the library leaves its answers. The slot has room for either kind of handle.
  const slot = new BigUint64Array(1)
  const answer = new Int32Array(1)
  const ask = (name: string, communicator: Handle): number => {
    declare(`${name}(Handle, void *)`)(communicator, answer)
    return answer[0]
  }
  const started = (memory: unknown): Request => ({ handle: slot[0], memory, done: false })

  declare('MPI_Init_thread(void *, void *, int, void *)')(null, null, THREAD_FUNNELED, answer)
  declare('MPI_Comm_split_type(Handle, int, int, Handle, void *)')(world, constants.sharedMemory, 0, noInfo, slot)
  const onMachine = ask('MPI_Comm_size', handleType === 'int' ? new Int32Array(slot.buffer)[0] : slot[0])
  declare('MPI_Comm_free(void *)')(slot)

  return {
    rank: ask('MPI_Comm_rank', world),
    count: ask('MPI_Comm_size', world),
    onMachine,
    anySource,
    send(to, tag, bytes) {
      isend(bytes, bytes.length, byte, to, tag, world, slot)
      return started(bytes)
    },
    receive(from, tag, bytes) {
      irecv(bytes, bytes.length, byte, from, tag, world, slot)
      return started(bytes)
    },
    reduce(operation, values) {
      iallreduce(inPlace, values, values.length, double, constants[operation], world, slot)
      return started(values)
    },
    allToAll(given, taken) {
      ialltoall(given, 1, double, taken, 1, double, world, slot)
      return started([given, taken])
    },
    test(request) {
      if (request.done) return true
      slot[0] = request.handle
      test(slot, answer, noStatus)
      return (request.done = answer[0] !== 0)
    },
    hasMessage(tag) {
      iprobe(anySource, tag, world, answer, noStatus)
      return answer[0] !== 0
    },
    finalise: () => void declare('MPI_Finalize()')(),
  }
}
