import { existsSync, realpathSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import type { LibraryHandle } from 'koffi'
import { InputError } from '../errors'
import type { Family } from './launcher'

export const LIBRARY_VARIABLE = 'ECHOFORM_MPI_LIBRARY'

export interface Library {
  file: string
  family: Family
  handle: LibraryHandle
  /** The C library. */
  system: LibraryHandle
}

const FILES: Record<Family, string[]> =
  process.platform === 'darwin'
    ? { MPICH: ['libmpi.12.dylib'], 'Open MPI': ['libmpi.40.dylib'] }
    : { MPICH: ['libmpi.so.12', 'libmpich.so.12', 'libmpi_cray.so.12'], 'Open MPI': ['libmpi.so.40'] }

/** A symbol that the family's mpi.h names, and no other's does. */
const MARKS: Record<Family, string> = { MPICH: 'MPIR_Dup_fn', 'Open MPI': 'ompi_mpi_comm_world' }

/** What the libraries read as they load. The user's own values stand. */
const SETTINGS = {
  // UCX would take SIGSEGV from WebAssembly, and SIGHUP from us.
  UCX_ERROR_SIGNALS: '',
  UCX_DEBUG_SIGNO: '0',
  // Both would rewrite the code of mmap to watch it, which now and then crashes one of Node's threads that is in it.
  UCX_MEM_EVENTS: 'no',
  OMPI_MCA_memory: '^patcher',
  // We give way ourselves: see patience.ts.
  OMPI_MCA_mpi_yield_when_idle: '0',
  // A lone rank needs no daemon.
  OMPI_MCA_ess_singleton_isolated: '1',
}

const firstLine = (error: unknown): string => String((error as Error).message).split('\n')[0]

async function importKoffi(): Promise<typeof import('koffi')> {
  try {
    return await import('koffi')
  } catch (error) {
    const cure = 'Install Echoform again on this kind of machine, without --omit=optional'
    throw new InputError(`--mpi needs the optional package koffi, which did not load (${firstLine(error)}). ${cure}`)
  }
}

/** Conda, Spack and Homebrew put mpiexec on the PATH, but not its library on the loader's. */
function besideMpiexec(names: string[]): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean)
  const mpiexec = folders.map((folder) => join(folder, 'mpiexec')).find(existsSync)
  if (!mpiexec) return []
  return names.map((name) => join(dirname(realpathSync(mpiexec)), '..', 'lib', name)).filter(existsSync)
}

function familyOf(handle: LibraryHandle): Family | undefined {
  return (Object.keys(MARKS) as Family[]).find((family) => {
    try {
      return handle.symbol(MARKS[family])
    } catch {
      return false
    }
  })
}

const RTLD_LAZY = 1

/** koffi would unload it as Node shuts down, under threads that may yet run its handlers. */
function keptLoaded(library: Library): Library {
  library.system.func('void *dlopen(const char *, int)')(library.file, RTLD_LAZY)
  return library
}

/** The library that the user names, or else the first of these families that loads. */
export async function openLibrary(families: Family[]): Promise<Library> {
  if (process.platform === 'win32') throw new InputError('--mpi does not work on Windows; leave it out')
  const koffi = await importKoffi()
  for (const [name, value] of Object.entries(SETTINGS)) process.env[name] ??= value
  const named = process.env[LIBRARY_VARIABLE]
  const names = families.flatMap((family) => FILES[family])
  const faults: string[] = []
  for (const file of named ? [named] : [...besideMpiexec(names), ...names]) {
    try {
      // Open MPI's plug-ins look for its symbols among the global ones.
      const handle = koffi.load(file, { global: true, lazy: true })
      const family = familyOf(handle)
      if (family) return keptLoaded({ file, family, handle, system: koffi.load(null) })
      faults.push(`${file} has neither MPICH's interface nor Open MPI's`)
    } catch (error) {
      faults.push(`${file}: ${firstLine(error).replace('Failed to load shared library: ', '')}`)
    }
  }
  if (named) throw new InputError(`${LIBRARY_VARIABLE} names no MPI library that can be used: ${faults[0]}`)
  // One that is there, but lacks a library of its own, is worth a word.
  const telling = faults.filter((fault) => !names.some((name) => fault.startsWith(`${name}: cannot open`)))
  const tried = [`tried ${names.join(', ')}`, ...telling].join('; ')
  const cure = `Load your cluster's MPI module, or give the library's path in ${LIBRARY_VARIABLE}`
  throw new InputError(`--mpi found no library of ${families.join(' or ')} (${tried}). ${cure}`)
}
