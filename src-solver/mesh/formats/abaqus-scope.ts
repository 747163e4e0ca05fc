import { TagIndex } from '../indexes'
import { IntList, RealList } from '../lists'
import { POINT, type ElementType } from '../shapes'
import type { StoredMesh } from '../stored'
import { quoted } from '../wording'
import { eachRow, nameKey, required, type Card } from './abaqus-cards'
import { fromCylindrical, readFields, systemPlacement, type Placement } from './abaqus-placement'
import { abaqusType, AXISYMMETRIC, LUMPED, type AbaqusType } from './abaqus-types'
import { typeWithNodes } from './gmsh-types'
import { TaggedNodes } from './reader'
import { CUT_SHORT, type Scanner } from './scanner'

export interface ElementSet {
  name: string
  members: IntList
  internal: boolean
  /** Set if a section card uses the set. */
  material?: string
}

const LUMPED_TYPE: ElementType = { shape: POINT, order: 1, nodeCount: 0 }
const GENERATORS = ['NGEN', 'NFILL', 'NCOPY', 'NMAP', 'ELGEN', 'ELCOPY']

/** An instance, or the deck outside all instances: the reach of node and element numbers and of set names. */
export class Scope {
  readonly sets: Map<string, ElementSet> = new Map()
  readonly elements: TagIndex = new TagIndex()
  readonly firstElement: number
  private readonly nodes: TaggedNodes

  /** Reads the nodes and elements among the cards. */
  constructor(
    readonly name: string,
    readonly cards: Card[],
    private readonly stored: StoredMesh,
    placement?: Placement,
  ) {
    this.nodes = new TaggedNodes(stored)
    this.firstElement = stored.types.length
    let system: Placement | undefined
    for (const card of cards) {
      if (GENERATORS.includes(card.keyword)) {
        card.fail(`*${card.keyword} is not supported. Export the mesh with every node and element written out.`)
      }
      if (card.keyword === 'SYSTEM') system = systemPlacement(card)
      if (card.keyword === 'NODE') this.readNodes(card, [system, placement])
    }
    for (const card of cards) if (card.keyword === 'ELEMENT') this.readElements(card)
  }

  /** The set of this name, which is made if it is new. */
  set(name: string): ElementSet {
    const set = this.sets.get(nameKey(name)) ?? { name, members: new IntList(), internal: false }
    this.sets.set(nameKey(name), set)
    return set
  }

  private readNodes(card: Card, placements: (Placement | undefined)[]): void {
    const system = nameKey(card.parameters.get('SYSTEM') ?? 'R')
    if (system !== 'R' && system !== 'C') card.fail('only rectangular and cylindrical node coordinates are supported.')
    const moves = [system === 'C' ? fromCylindrical : undefined, ...placements].filter((move) => move !== undefined)
    // A normal may follow the position.
    const point = new Float64Array(6)
    eachRow(card, (scanner) => {
      if (scanner.atComma()) return
      const tag = scanner.integer('a node number')
      scanner.nextField()
      readFields(scanner, point)
      for (const move of moves) move(point)
      this.nodes.add(scanner, tag, point[0], point[1], point[2])
    })
  }

  private readElements(card: Card): void {
    const name = nameKey(required(card, 'TYPE'))
    const first = this.stored.types.length
    const kind = abaqusType(name)
    if (kind) this.readRecords(card, name, kind)
    else if (LUMPED.test(name)) {
      this.stored.warn(`Elements of type ${quoted(name)} fill no space and were left out.`)
      eachRow(card, (scanner) => this.addElement(scanner, LUMPED_TYPE, scanner.integer('an element number')))
    } else {
      card.fail(
        `element type ${quoted(name)} is not supported. Mesh with continuum elements, such as AC3D8, C3D10 or CPS4.`,
      )
    }
    if (AXISYMMETRIC.test(name)) this.stored.warn('Axisymmetric elements were read as plane ones: a 2D run is planar.')
    const set = card.parameters.get('ELSET')
    const members = set ? this.set(set).members : undefined
    for (let element = first; element < this.stored.types.length; element++) members?.push(element)
  }

  /** A record goes on over lines until it has all its nodes: a comma at the end of a line does not always mean more. */
  private readRecords(card: Card, name: string, kind: AbaqusType): void {
    const record = new RealList()
    const labelled = kind.type.nodeCount
    let last: Scanner | undefined
    let longKind = kind
    const finish = (scanner: Scanner): void => {
      const count = record.length - 1
      // Gmsh labels cells that Abaqus has no name for as linear ones, and writes their nodes in its own order.
      if (count !== labelled && count !== longKind.type.nodeCount) {
        const type = kind.type.order === 1 ? typeWithNodes(kind.type.shape, count) : undefined
        if (!type && scanner.at === scanner.bytes.length) scanner.cutShort(`the rest of element ${record.data[0]}`)
        longKind = {
          type:
            type ??
            scanner.fail(
              `element ${record.data[0]} has ${count} nodes, but a ${quoted(name)} has ${labelled}. ${CUT_SHORT}`,
            ),
        }
      }
      const { type, places } = count === labelled ? kind : longKind
      this.addElement(scanner, type, record.data[0])
      for (let k = 0; k < count; k++) this.nodes.connect(scanner, record.data[1 + (places ? places[k] : k)])
      record.length = 0
    }
    eachRow(card, (scanner) => {
      last = scanner
      let continued = false
      for (let more = true; more; more = scanner.nextField()) {
        if (!scanner.atComma()) record.push(scanner.integer('an element or node number'))
        continued = scanner.atComma()
      }
      const count = record.length - 1
      if (count === labelled || (count > labelled && !continued)) finish(scanner)
    })
    if (last && record.length) finish(last)
  }

  private addElement(scanner: Scanner, type: ElementType, tag: number): void {
    if (!this.elements.add(tag)) scanner.fail(`element ${tag} is defined twice. Renumber the elements in the mesher.`)
    this.stored.addElement(type, tag)
  }
}
