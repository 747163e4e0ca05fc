import { HEXAHEDRON, LINE, POINT, PRISM, PYRAMID, QUADRILATERAL, TETRAHEDRON, TRIANGLE } from '../shapes'
import type { ElementType, Shape } from '../shapes'

interface Family {
  shape: Shape
  edgeCount: number
  nodeCount(size: number): number
  /** Gmsh's type numbers by order, from 1. */
  complete: number[]
  /** Those with nodes on edges only, ending at the same order. */
  incomplete: number[]
}

const triangular = (size: number): number => (size * (size + 1)) / 2

// prettier-ignore
const FAMILIES: Family[] = [
  { shape: POINT, edgeCount: 0, nodeCount: () => 1, complete: [15], incomplete: [] },
  { shape: LINE, edgeCount: 1, nodeCount: (n) => n, complete: [1, 8, 26, 27, 28, 62, 63, 64, 65, 66], incomplete: [] },
  { shape: TRIANGLE, edgeCount: 3, nodeCount: triangular,
    complete: [2, 9, 21, 23, 25, 42, 43, 44, 45, 46], incomplete: [20, 22, 24, 52, 53, 54, 55, 56] },
  { shape: QUADRILATERAL, edgeCount: 4, nodeCount: (n) => n * n,
    complete: [3, 10, 36, 37, 38, 47, 48, 49, 50, 51], incomplete: [16, 39, 40, 41, 57, 58, 59, 60, 61] },
  { shape: TETRAHEDRON, edgeCount: 6, nodeCount: (n) => (triangular(n) * (n + 2)) / 3,
    complete: [4, 11, 29, 30, 31, 71, 72, 73, 74, 75], incomplete: [137, 32, 33, 79, 80, 81, 82, 83] },
  { shape: HEXAHEDRON, edgeCount: 12, nodeCount: (n) => n * n * n,
    complete: [5, 12, 92, 93, 94, 95, 96, 97, 98], incomplete: [17, 99, 100, 101, 102, 103, 104, 105] },
  { shape: PRISM, edgeCount: 9, nodeCount: (n) => triangular(n) * n,
    complete: [6, 13, 90, 91, 106, 107, 108, 109, 110], incomplete: [18, 111, 112, 113, 114, 115, 116, 117] },
  { shape: PYRAMID, edgeCount: 8, nodeCount: (n) => (triangular(n) * (2 * n + 1)) / 3,
    complete: [7, 14, 118, 119, 120, 121, 122, 123, 124], incomplete: [19, 125, 126, 127, 128, 129, 130, 131] },
]

/** Element types by Gmsh's number. The complete types of a shape come before its incomplete ones. */
export const GMSH_TYPES: Map<number, ElementType> = new Map(
  FAMILIES.flatMap(({ shape, edgeCount, nodeCount, complete, incomplete }) => [
    ...complete.map((id, k): [number, ElementType] => [id, { shape, order: k + 1, nodeCount: nodeCount(k + 2) }]),
    ...incomplete.map((id, k): [number, ElementType] => {
      const order = complete.length - incomplete.length + k + 1
      return [id, { shape, order, nodeCount: shape.corners.length + edgeCount * (order - 1), incomplete: true }]
    }),
  ]),
)

export function typeWithNodes(shape: Shape, nodeCount: number): ElementType | undefined {
  for (const type of GMSH_TYPES.values()) if (type.shape === shape && type.nodeCount === nodeCount) return type
  return undefined
}
