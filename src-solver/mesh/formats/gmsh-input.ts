import { IntList } from '../lists'
import type { ElementType } from '../shapes'
import type { StoredMesh } from '../stored'
import { GMSH_TYPES } from './gmsh-types'
import { TaggedNodes } from './reader'
import type { Scanner } from './scanner'

/** The fields of a Gmsh file, text or binary, and what its sections share. */
export class GmshInput {
  littleEndian: boolean = true
  /** Width of a size_t. */
  sizeBytes: number = 8
  readonly nodes: TaggedNodes
  /** [dimension] physical tag → elements */
  readonly groups: Map<number, IntList>[] = [new Map(), new Map(), new Map(), new Map()]
  private readonly view: DataView

  constructor(
    readonly scanner: Scanner,
    readonly stored: StoredMesh,
  ) {
    const { buffer, byteOffset, length } = scanner.bytes
    this.view = new DataView(buffer, byteOffset, length)
    this.nodes = new TaggedNodes(stored)
  }

  /** Binary data starts after the end of the current line. */
  startData(): void {
    const { scanner } = this
    if (!scanner.binary) return
    const lineEnd = scanner.bytes.indexOf(10, scanner.at)
    scanner.at = lineEnd < 0 ? scanner.end : lineEnd + 1
  }

  int(what: string): number {
    return this.scanner.binary ? this.view.getInt32(this.take(4, what), this.littleEndian) : this.scanner.integer(what)
  }

  size(what: string): number {
    const { view, littleEndian } = this
    if (!this.scanner.binary) return this.scanner.integer(what)
    const at = this.take(this.sizeBytes, what)
    const first = view.getUint32(at, littleEndian)
    if (this.sizeBytes === 4) return first
    const second = view.getUint32(at + 4, littleEndian)
    return littleEndian ? first + second * 2 ** 32 : second + first * 2 ** 32
  }

  real(what: string): number {
    return this.scanner.binary ? this.view.getFloat64(this.take(8, what), this.littleEndian) : this.scanner.real(what)
  }

  count(what: string, leastBytesEach: number = 2, limit?: number): number {
    return this.scanner.checkCount(this.size(`the number of ${what}`), what, leastBytesEach, limit)
  }

  dimension(): number {
    const dimension = this.int('a dimension')
    if (dimension < 0 || dimension > 3) this.scanner.fail(`expected a dimension from 0 to 3, but found ${dimension}.`)
    return dimension
  }

  type(): ElementType {
    const id = this.int('an element type')
    const cure = 'Mesh with triangles, quadrilaterals, tetrahedra or hexahedra.'
    return GMSH_TYPES.get(id) ?? this.scanner.fail(`Gmsh element type ${id} is not supported. ${cure}`)
  }

  /** Reads a node's x, y and z. */
  node(tag: number): void {
    this.nodes.add(this.scanner, tag, this.coordinate(), this.coordinate(), this.coordinate())
  }

  skipReals(count: number): void {
    for (let k = 0; k < count; k++) this.real('a number')
  }

  /** A negative physical tag only says that the entity is reversed. */
  group(dimension: number, tag: number): IntList {
    let members = this.groups[dimension].get(Math.abs(tag))
    if (!members) this.groups[dimension].set(Math.abs(tag), (members = new IntList()))
    return members
  }

  private coordinate(): number {
    return this.scanner.checkCoordinate(this.real('a coordinate'))
  }

  private take(length: number, what: string): number {
    const { scanner } = this
    if (scanner.at + length > scanner.end) scanner.cutShort(what)
    return (scanner.at += length) - length
  }
}

/** Readers of a version's sections, by lower-case name. */
export type Sections = Map<string, () => void>
