import { IntList, RealList } from './lists'

/** Chained hash buckets over entries numbered from 0. Unlike a Map, it holds no objects and has no size limit. */
abstract class Buckets {
  private heads: Int32Array = new Int32Array(16).fill(-1)
  protected readonly next: IntList = new IntList()

  get size(): number {
    return this.next.length
  }

  protected abstract hashOf(entry: number): number

  protected first(hash: number): number {
    return this.heads[hash & (this.heads.length - 1)]
  }

  /** Files the entry whose key was stored last, and returns its number. */
  protected append(): number {
    const entry = this.next.length
    this.next.push(-1)
    if (entry === this.heads.length) {
      this.heads = new Int32Array(4 * entry).fill(-1)
      for (let earlier = 0; earlier < entry; earlier++) this.link(earlier)
    }
    this.link(entry)
    return entry
  }

  private link(entry: number): void {
    const bucket = this.hashOf(entry) & (this.heads.length - 1)
    this.next.data[entry] = this.heads[bucket]
    this.heads[bucket] = entry
  }
}

/** Scatters the bits of an integer. */
export function scramble(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 16), 0x85ebca6b)
  return Math.imul(mixed ^ (mixed >>> 13), 0x9e3779b1)
}

/** Runs of tags stay together, for the cache's sake. */
function hashTag(tag: number): number {
  return ((tag | 0) + (scramble((tag / 1024) | 0) >>> 4)) | 0
}

/** Numbers a file's node or element tags, which may be sparse and huge, in their order of arrival. */
export class TagIndex extends Buckets {
  readonly tags: RealList = new RealList()

  /** The tag's number, or -1. */
  find(tag: number): number {
    let entry = this.first(hashTag(tag))
    while (entry >= 0 && this.tags.data[entry] !== tag) entry = this.next.data[entry]
    return entry
  }

  /** False if the tag is there already. */
  add(tag: number): boolean {
    if (this.find(tag) >= 0) return false
    this.tags.push(tag)
    this.append()
    return true
  }

  protected hashOf(entry: number): number {
    return hashTag(this.tags.data[entry])
  }
}

/** Sets with a nearby highest vertex stay together, for the cache's sake. */
function hashSet(keys: Int32Array, at: number): number {
  const rest = keys[at] + Math.imul(keys[at + 1], 1021) + Math.imul(keys[at + 2], 65599)
  return (Math.imul(keys[at + 3], 13) + (scramble(rest) >>> 21)) | 0
}

/** Numbers unordered sets of up to four integers, such as the vertices of edges and faces, in order of arrival. */
export class SetIndex extends Buckets {
  private readonly keys: IntList = new IntList()
  private readonly key: Int32Array = new Int32Array(4)

  /** The number of the set of `values[offset + pick]` over the picks, or -1. */
  find(values: Int32Array, offset: number, picks: ArrayLike<number>): number {
    const { key } = this
    for (let i = 0; i < 4; i++) {
      const value = i < picks.length ? values[offset + picks[i]] : -1
      let place = i
      for (; place > 0 && key[place - 1] > value; place--) key[place] = key[place - 1]
      key[place] = value
    }
    const keys = this.keys.data
    let entry = this.first(hashSet(key, 0))
    for (; entry >= 0; entry = this.next.data[entry]) {
      const at = 4 * entry
      if (keys[at + 3] === key[3] && keys[at + 2] === key[2] && keys[at + 1] === key[1] && keys[at] === key[0]) break
    }
    return entry
  }

  /** Like `find`, but a new set gets the next number. */
  add(values: Int32Array, offset: number, picks: ArrayLike<number>): number {
    const entry = this.find(values, offset, picks)
    if (entry >= 0) return entry
    for (let i = 0; i < 4; i++) this.keys.push(this.key[i])
    return this.append()
  }

  protected hashOf(entry: number): number {
    return hashSet(this.keys.data, 4 * entry)
  }
}
