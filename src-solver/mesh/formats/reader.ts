import { readFileSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { InputError } from '../../errors'
import { narrowBytes } from '../../text/decode'
import { TagIndex } from '../indexes'
import { LIMITS } from '../limits'
import type { Cures, StoredMesh } from '../stored'
import { CUT_SHORT, type Scanner } from './scanner'

/** One file format. */
export interface Reader {
  cures: Cures
  /** Tells the format from the first few kilobytes, whatever the file is called. */
  recognises(head: string): boolean
  read(scanner: Scanner, stored: StoredMesh, files: MeshFiles): void
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'there is no permission to read it',
}

/** Opens the files of one mesh, within the size limit, and remembers them. */
export class MeshFiles {
  readonly paths: Set<string> = new Set()
  private size: number = 0

  read(file: string): Buffer {
    const refuse = (cause: string): InputError => new InputError(`cannot read the mesh: ${cause}.`, { file })
    try {
      const status = statSync(file)
      if (!status.isFile()) throw refuse(status.isDirectory() ? 'this is a folder' : 'this is not an ordinary file')
      this.size += status.size
      if (this.size > LIMITS.bytes) throw refuse(`it is larger than the limit of ${LIMITS.bytes / 1e9} GB`)
      this.paths.add(resolve(file))
      return narrowBytes(readFileSync(file), file)
    } catch (error) {
      if (error instanceof InputError) throw error
      const { code, message } = error as NodeJS.ErrnoException
      throw refuse(SYSTEM_CAUSES[code ?? ''] ?? message)
    }
  }
}

/** Nodes known by tags. No other nodes may be stored while these are being added. */
export class TaggedNodes {
  private readonly index: TagIndex = new TagIndex()
  private readonly first: number

  constructor(private readonly stored: StoredMesh) {
    this.first = stored.nodeCount
  }

  add(scanner: Scanner, tag: number, x: number, y: number, z: number): void {
    if (this.index.add(tag)) return void this.stored.addNode(x, y, z)
    const at = 3 * (this.first + this.index.find(tag))
    const { data } = this.stored.positions
    if (data[at] === x && data[at + 1] === y && data[at + 2] === z) return
    scanner.fail(`node ${tag} is defined twice, in different places. Renumber the nodes in the mesher.`)
  }

  /** Adds a node to the element that was stored last. */
  connect(scanner: Scanner, tag: number): void {
    const node = this.index.find(tag)
    const { connectivity, tags } = this.stored
    if (node < 0) {
      if (scanner.at >= scanner.bytes.length) scanner.cutShort('the rest of an element')
      scanner.fail(`element ${tags.data[tags.length - 1]} uses node ${tag}, which is not defined. ${CUT_SHORT}`)
    }
    connectivity.push(this.first + node)
  }
}
