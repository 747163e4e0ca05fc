import { tensorShape } from '../shapes'
import type { StoredMesh } from '../stored'
import { CurvedSides, HOHQMESH_CURES } from './curved-sides'
import { CUT_SHORT, Scanner } from './scanner'

const [STAR, SPACE] = [42, 32]
const MARKS = ['HOHQMesh boundary information', 'HOHQMESH BOUNDARY INFORMATION', 'hohqmesh boundary information']

/** The same file, with the stars that start each comment line after `start` blanked out. */
function uncommented({ bytes, file, warn }: Scanner, start: number): Scanner {
  const scanner = new Scanner(Buffer.from(bytes), file, warn)
  scanner.at = start
  while (scanner.skipSpace() && bytes[scanner.at] === STAR && bytes[scanner.at + 1] === STAR) {
    scanner.bytes.fill(SPACE, scanner.at, scanner.at + 2)
    scanner.skipLine()
  }
  scanner.at = start
  return scanner
}

/** HOHQMesh keeps curves and side names in comments after a straight mesh. False if the file has none. */
export function readHohqmeshComments(main: Scanner, stored: StoredMesh): boolean {
  const mark = MARKS.map((text) => main.bytes.indexOf(text)).find((at) => at >= 0)
  if (mark === undefined) {
    if (main.bytes.subarray(0, 200).includes('created by HOHQMesh')) {
      stored.warn(
        'The file is from HOHQMesh but lacks its curves and side names. It may be cut short; the cells are straight.',
      )
    }
    return false
  }
  main.at = mark
  main.end = main.bytes.length
  main.skipLine()
  const scanner = uncommented(main, main.at)
  stored.format = 'inp HOHQMesh'
  stored.cures = HOHQMESH_CURES
  scanner.skipSpace()
  const degree = /degree\s*=\s*(\d+)$/i.exec(scanner.restOfLine())
  if (!degree)
    return scanner.fail(`expected "mesh polynomial degree = N": the file is cut short or damaged. ${CUT_SHORT}`)

  const dimension = stored.types.some(({ shape }) => shape.dimension === 3) ? 3 : 2
  const shape = tensorShape(dimension)
  const cells = stored.types.flatMap((type, cell) => (type.shape === shape ? cell : []))
  const readPoint = (): number[] => [
    scanner.coordinate(),
    scanner.coordinate(),
    scanner.moreOnLine() ? scanner.coordinate() : 0,
  ]
  const curves = new CurvedSides(scanner, stored, dimension, Number(degree[1]), readPoint)
  for (const cell of cells) {
    shape.corners.forEach((_, k) => {
      // HOHQMesh numbers its nodes from 1, in order.
      if (scanner.integer('the corner of an element') === stored.node(cell, k) + 1) return
      if (scanner.at === scanner.end) scanner.cutShort('the rest of an element')
      scanner.fail(`these corners are not those of element ${stored.tags.data[cell]}. Generate the mesh again.`)
    })
    curves.readCurves(cell)
  }
  // Names come as -x +x -y +y -z +z, unlike the curves.
  const sides = Array.from({ length: 2 * dimension }, (_, side) => side)
  for (const cell of cells) curves.readNames(cell, sides)
  return true
}
