import { InputError, RunError } from '../errors'
import { addressLimit, describeShortage } from './address-space'
import { MAX_PAGES, PAGE_BYTES } from './module'
import { CACHE_LINE, type Simd } from './simd'

export type Reals = Float32Array | Float64Array

function reserved<Result>(reserve: () => Result): Result {
  try {
    return reserve()
  } catch (error) {
    throw new RunError(`cannot reserve the solver's memory: ${describeShortage()}`, { cause: error })
  }
}

/** The memory that all threads share, handed out from the bottom up. Its views change when it grows. */
export class Arena {
  readonly memory: WebAssembly.Memory
  used = 0
  private readonly maximum: number

  /** Shared memory reserves its maximum at once. Under a limit, `count` arenas leave half for everything else. */
  constructor(
    readonly simd: Simd,
    count: number = 1,
  ) {
    this.maximum = Math.min(MAX_PAGES, Math.floor(addressLimit() / 2 / count / PAGE_BYTES))
    this.memory = reserved(() => new WebAssembly.Memory({ initial: 1, maximum: this.maximum, shared: true }))
  }

  /** Returns the address of zeroed bytes. */
  allocate(bytes: number): number {
    const address = this.used
    this.used += CACHE_LINE * Math.ceil(bytes / CACHE_LINE)
    const needed = Math.ceil(this.used / PAGE_BYTES)
    if (needed > MAX_PAGES)
      throw new InputError('a subdomain would need more than its 4 GiB. Lower the degree, or use single precision.')
    const pages = this.memory.buffer.byteLength / PAGE_BYTES
    const roomy = Math.min(this.maximum, Math.ceil(1.25 * needed))
    if (needed > pages) reserved(() => this.memory.grow(Math.max(needed, roomy) - pages))
    return address
  }

  /** Takes back all that was handed out since `used` had this value. */
  release(used: number): void {
    new Uint8Array(this.memory.buffer, used, this.used - used).fill(0)
    this.used = used
  }

  realsAt(address: number, count: number): Reals {
    return new (this.simd.bytes === 8 ? Float64Array : Float32Array)(this.memory.buffer, address, count)
  }

  reals(count: number): Reals {
    return this.realsAt(this.allocate(count * this.simd.bytes), count)
  }

  words(count: number): Uint32Array {
    const address = this.allocate(4 * count)
    return new Uint32Array(this.memory.buffer, address, count)
  }

  /** Returns the address of a copy. */
  putWords(values: number[]): number {
    const words = this.words(values.length)
    words.set(values)
    return words.byteOffset
  }
}
