/** A typed array that grows. `data` is longer than the list, and is replaced when it grows. */
class List<Data extends Int32Array | Float64Array> {
  length: number = 0
  data: Data

  constructor(private readonly Storage: new (length: number) => Data) {
    this.data = new Storage(8)
  }

  /** Makes room for `count` more entries. */
  reserve(count: number): void {
    if (this.length + count <= this.data.length) return
    const larger = new this.Storage(Math.max(this.length + count, 2 * this.data.length))
    larger.set(this.data)
    this.data = larger
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1)
    this.data[this.length++] = value
  }

  view(): Data {
    return this.data.subarray(0, this.length) as Data
  }
}

export class IntList extends List<Int32Array> {
  constructor() {
    super(Int32Array)
  }
}

export class RealList extends List<Float64Array> {
  constructor() {
    super(Float64Array)
  }
}

/** One after another. A single one is not copied. */
export function joined(arrays: Float64Array[]): Float64Array {
  if (arrays.length === 1) return arrays[0]
  const all = new Float64Array(arrays.reduce((length, array) => length + array.length, 0))
  let at = 0
  for (const array of arrays) {
    all.set(array, at)
    at += array.length
  }
  return all
}

/** The distinct values, in rising order. */
export function distinct(values: Int32Array): Int32Array {
  const sorted = values.every((value, i) => i === 0 || values[i - 1] <= value) ? values.slice() : values.slice().sort()
  let length = 0
  for (let i = 0; i < sorted.length; i++) if (i === 0 || sorted[i] !== sorted[length - 1]) sorted[length++] = sorted[i]
  return sorted.subarray(0, length)
}

/** Disjoint sets of the integers below a count. Each is known by its lowest member. */
export class DisjointSets {
  private readonly parent: Int32Array

  constructor(count: number) {
    this.parent = new Int32Array(count)
    for (let member = 0; member < count; member++) this.parent[member] = member
  }

  root(member: number): number {
    const { parent } = this
    while (parent[member] !== member) member = parent[member] = parent[parent[member]]
    return member
  }

  join(a: number, b: number): void {
    const first = this.root(a)
    const second = this.root(b)
    this.parent[Math.max(first, second)] = Math.min(first, second)
  }
}
