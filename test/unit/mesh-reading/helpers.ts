import { fileURLToPath } from 'node:url'
import { InputError } from '../../../src-solver/errors'
import { cellCoordinates, type Mesh } from '../../../src-solver/mesh/mesh'
import { loadMesh, type ReadOptions } from '../../../src-solver/mesh/read'
import { sidePoints } from '../../../src-solver/mesh/topology'
import { scratch } from '../../support/scratch'

export const fixture = (name: string) => fileURLToPath(new URL(`../../fixtures/meshes/${name}`, import.meta.url))

/** Loads meshes from their contents, under a name that says nothing of the format. */
export function loader() {
  const { file, folder } = scratch()
  const load = (content: string | Uint8Array, options?: ReadOptions) => loadMesh(file('model', content), options)
  const refusal = (content: string | Uint8Array, options?: ReadOptions): InputError => {
    try {
      load(content, options)
    } catch (error) {
      if (error instanceof InputError && error.place.file) return error
      throw error
    }
    throw new Error('the mesh was accepted')
  }
  return { load, refusal, file, folder }
}

/** Every geometry point of a named boundary. */
export function boundaryPoints(mesh: Mesh, name: string): number[][] {
  const { dimension, order } = mesh
  const sides = sidePoints(dimension, order + 1)
  const boundary = mesh.boundaries.find((candidate) => candidate.name === name)
  if (!boundary?.faces.length) throw new Error(`no faces are called ${name}`)
  return [...boundary.faces].flatMap((face) => {
    const coordinates = cellCoordinates(mesh, Math.floor(face / sides.length))
    return [...sides[face % sides.length]].map((point) => [
      ...coordinates.subarray(point * dimension, (point + 1) * dimension),
    ])
  })
}

/** The values that one coordinate takes on a boundary. */
export function levels(mesh: Mesh, name: string, axis: number): number[] {
  return [...new Set(boundaryPoints(mesh, name).map((point) => Number(point[axis].toFixed(9)) + 0))].sort()
}

/** Two unit squares side by side. The top of the second rises to y = 1 + s(1 − s), which adds 1/6 to the area. */
export const ISM = {
  nodes: '0 0 0\n1 0 0\n2 0 0\n0 1 0\n1 1 0\n2 1 0\n',
  edges: '1 2 1 0 1 0\n2 5 1 2 2 4\n4 5 1 0 3 0\n1 4 1 0 4 0\n2 3 2 0 1 0\n3 6 2 0 2 0\n5 6 2 0 3 0\n',
  curve: ['1 1 0', '1.25 1.1875 0', '1.75 1.1875 0', '2 1 0'],
  elements(materials = ['', ''], curve = this.curve) {
    return `1 2 5 4 ${materials[0]}\n0 0 0 0\nfloor --- --- inlet\n2 3 6 5 ${materials[1]}\n0 0 1 0\n${curve.join('\n')}\nfloor --- dome ---\n`
  },
  area: 2 + 1 / 6,
}

export const HOHQMESH_ABAQUS = `*Heading
 File created by HOHQMesh
*NODE
${ISM.nodes
  .trim()
  .split('\n')
  .map((line, k) => `${k + 1}, ${line.replaceAll(' ', ', ')}`)
  .join('\n')}
*ELEMENT, type=CPS4, ELSET=Surface1
1, 1, 2, 5, 4
2, 2, 3, 6, 5
** ***** HOHQMesh boundary information ***** **
** mesh polynomial degree = 3
** 1 2 5 4
** 0 0 0 0
** 2 3 6 5
** 0 0 1 0
${ISM.curve.map((line) => `** ${line}`).join('\n')}
** inlet --- floor ---
** --- --- floor dome
`

export const CUBE_NODES = `*Node
1, 0., 0., 0.
2, 1., 0., 0.
3, 1., 1., 0.
4, 0., 1., 0.
5, 0., 0., 1.
6, 1., 0., 1.
7, 1., 1., 1.
8, 0., 1., 1.
`
export const CUBE = `${CUBE_NODES}*Element, type=AC3D8R\n1, 1, 2, 3, 4, 5, 6, 7, 8\n`

/** A unit cube, and a copy that is moved to 3 < x < 4 and then turned a quarter about the z axis. */
export const ASSEMBLY = `*Heading
** Job name: two cubes
*Part, name=Cube
${CUBE}*Elset, elset=Body, generate
1, 1, 1
*Solid Section, elset=Body, material=Air
,
*End Part
*Assembly, name=Assembly
*Instance, name=Near, part=Cube
*End Instance
*Instance, name="Far one", part=cube
3., 0., 0.
0., 0., 0., 0., 0., 1., 90.
*End Instance
*Elset, elset=_end, internal, instance="Far one"
1,
*Elset, elset=Both
Near.Body, "Far one".1
*Surface, type=ELEMENT, name=End
_end, S4
*Surface, name=Floor
Both, S1
*End Assembly
`
