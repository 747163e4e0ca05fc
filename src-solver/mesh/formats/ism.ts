import { LIMITS } from '../limits'
import { tensorShape } from '../shapes'
import type { StoredMesh } from '../stored'
import { quoted } from '../wording'
import { CurvedSides, HOHQMESH_CURES, ISM_SIDES } from './curved-sides'
import type { Reader } from './reader'
import { CUT_SHORT, type Scanner } from './scanner'

/** HOHQMesh's ISM, ISM-V2 and ISM-MM. */
export const ismReader: Reader = {
  recognises: (head) =>
    /^\s*(ISM(-\w+)?\s|(\d+[ \t]+){2,3}\d+[ \t]*[\r\n]\s*(\S+[ \t]+){0,2}\S+[ \t]*([\r\n]|$))/i.test(head),
  read,
  cures: HOHQMESH_CURES,
}

const isInteger = (word: string): boolean => /^[-+]?\d+$/.test(word)

function read(scanner: Scanner, stored: StoredMesh): void {
  stored.format = isInteger(scanner.peekLines(1)[0][0]) ? 'ISM' : scanner.word().toUpperCase()
  if (!['ISM', 'ISM-V2', 'ISM-MM'].includes(stored.format)) {
    scanner.fail(`the format ${quoted(stored.format)} is not supported. Write the mesh as ISM, ISM-V2 or ISM-MM.`)
  }
  const count = (what: string, limit?: number): number =>
    scanner.checkCount(scanner.integer(`the number of ${what}`), what, 4, limit)
  const countsEdges = scanner.peekLines(1)[0].length > 3
  const nodeCount = count('nodes', LIMITS.nodes)
  const edgeCount = countsEdges ? scanner.integer('the number of edges') : 0
  const cellCount = count('elements', LIMITS.elements)
  const order = scanner.integer('the degree of the curves')

  const flat = scanner.peekLines(2).every((words) => words.length === 2)
  const readPoint = (): number[] => [scanner.coordinate(), scanner.coordinate(), flat ? 0 : scanner.coordinate()]
  stored.positions.reserve(3 * nodeCount)
  for (let node = 0; node < nodeCount; node++) stored.addNode(...(readPoint() as [number, number, number]))

  // ISM-MM counts its edges, but HOHQMesh lists them only in ISM-V2.
  if (
    stored.format === 'ISM-V2' ||
    scanner.peekLines(2).every((words) => words.length === 6 && words.every(isInteger))
  ) {
    for (let k = 0; k < 6 * edgeCount; k++) scanner.integer('an entry of the edge list')
  }

  // After a quadrilateral's four corners come its material or its flags, which cannot be four more distinct ids.
  const start = scanner.peekLines(8).flat().slice(0, 8)
  const dimension = start.every(isInteger) && new Set(start).size === 8 ? 3 : 2
  const shape = tensorShape(dimension)
  const type = { shape, order: 1, nodeCount: shape.corners.length }
  const curves = new CurvedSides(scanner, stored, dimension, order, readPoint)
  for (let tag = 1; tag <= cellCount; tag++) {
    const cell = stored.addElement(type, tag)
    for (let k = 0; k < type.nodeCount; k++) {
      const node = scanner.integer(`a corner of element ${tag}`)
      if (node < 1 || node > nodeCount) {
        scanner.fail(`element ${tag} uses node ${node}, but the nodes run from 1 to ${nodeCount}. ${CUT_SHORT}`)
      }
      stored.connectivity.push(node - 1)
    }
    if (hasMaterial(scanner, stored.format)) stored.group(dimension, scanner.restOfLine()).push(cell)
    curves.readCurves(cell)
    curves.readNames(cell, ISM_SIDES[dimension])
  }
  if (scanner.skipSpace()) scanner.unexpected(`the end of the file after the ${cellCount} elements of its header`)
}

/** HOHQMesh's 3D writer appends materials without calling the file ISM-MM. A material may wrap onto its own line. */
function hasMaterial(scanner: Scanner, format: string): boolean {
  const sameLine = scanner.moreOnLine()
  if (!scanner.skipSpace()) return false
  const first = String.fromCharCode(scanner.bytes[scanner.at])
  if (first < '0' || first > '9') return true
  return sameLine && (format === 'ISM-MM' || scanner.peekLines(1)[0].length === 1)
}
