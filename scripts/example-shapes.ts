// Writes the surfaces of the examples `fish`, `muffler` and `calibration-sphere-stl`, in millimetres.
import { writeFileSync } from 'node:fs'
import { addScaled, cross, determinant, distance, unit } from '../src-solver/spectral/vector'

const FOLDER = 'resources/examples/meshes'

/** `count` points round the x axis. The polygon has the area of the true ellipse. */
function ring(x: number, width: number, height: number, count: number): number[][] {
  const step = (2 * Math.PI) / count
  const grown = Math.sqrt(step / Math.sin(step))
  return Array.from({ length: count }, (_, k) => [
    x,
    grown * width * Math.cos(k * step),
    grown * height * Math.sin(k * step),
  ])
}

/** An OBJ file of a tube through some rings, with a group for its side and for each flat end. */
function writeTube(name: string, rings: number[][][], groups: string[]): void {
  const count = rings[0].length
  const vertex = (index: number, k: number): number => index * count + (k % count) + 1
  const round = (index: number): number[] => rings[0].map((_, k) => vertex(index, k))
  const side = rings.slice(1).flatMap((_, index) =>
    rings[0].flatMap((_, k) => [
      [vertex(index, k), vertex(index, k + 1), vertex(index + 1, k + 1)],
      [vertex(index, k), vertex(index + 1, k + 1), vertex(index + 1, k)],
    ]),
  )
  const faces = [[round(0).reverse()], side, [round(rings.length - 1)]]
  const lines = [
    '# In millimetres. Written by scripts/example-shapes.ts.',
    ...rings.flat().map((point) => `v ${point.map((x) => Number(x.toFixed(3))).join(' ')}`),
    ...faces.flatMap((own, k) => [
      ...(groups[k] ? [`g ${groups[k]}`] : []),
      ...own.map((face) => `f ${face.join(' ')}`),
    ]),
  ]
  writeFileSync(`${FOLDER}/${name}.obj`, lines.join('\n') + '\n')
}

/** 70 mm long, with its snout towards +x and its back towards +z. The tail is deep and thin. */
function fishRings(): number[][][] {
  const stations = 30
  return Array.from({ length: stations + 1 }, (_, k) => {
    const along = (1 - Math.cos((Math.PI * k) / stations)) / 4 + k / stations / 2
    const trunk = Math.sin(Math.PI * Math.max(0, (along - 0.1) / 0.9) ** 1.25) ** 0.8
    const tail = Math.max(0, 1 - along / 0.2) ** 1.5
    return ring(70 * along - 35, 3 + 8.5 * trunk, 3 + 15 * trunk + 9 * tail, 20)
  })
}

/** [triangle][corner] on the unit sphere: an icosahedron whose faces are quartered some times. */
function icosphere(times: number): number[][][] {
  const golden = (1 + Math.sqrt(5)) / 2
  const corners = [-1, 1].flatMap((a) =>
    [-golden, golden].flatMap((b) => [unit([0, a, b]), unit([a, b, 0]), unit([b, 0, a])]),
  )
  /** The later corners that share an edge with one. */
  const next = (corner: number[]): number[][] =>
    corners.slice(corners.indexOf(corner) + 1).filter((other) => distance(corner, other) < 1.1)
  let triangles = corners.flatMap((a) =>
    next(a).flatMap((b) => next(b).flatMap((c) => (next(a).includes(c) ? [[a, b, c]] : []))),
  )
  for (let k = 0; k < times; k++) {
    triangles = triangles.flatMap((own) => {
      const middles = own.map((corner, i) => unit(addScaled(corner, 1, own[(i + 1) % 3])))
      return [middles, ...own.map((corner, i) => [corner, middles[i], middles[(i + 2) % 3]])]
    })
  }
  return triangles.map(([a, b, c]) => (determinant(a, b, c) > 0 ? [a, b, c] : [c, b, a]))
}

/** Binary STL, with the volume of the true sphere. */
function writeSphere(name: string, radius: number): void {
  const triangles = icosphere(4)
  const volume = triangles.reduce((sum, [a, b, c]) => sum + determinant(a, b, c) / 6, 0)
  const reach = radius * Math.cbrt((4 * Math.PI) / 3 / volume)
  const bytes = Buffer.alloc(84 + 50 * triangles.length)
  bytes.write('In millimetres. Written by scripts/example-shapes.ts.')
  bytes.writeUInt32LE(triangles.length, 80)
  triangles.forEach(([a, b, c], k) => {
    const normal = unit(cross(addScaled(b, -1, a), addScaled(c, -1, a)))
    const numbers = [...normal, ...[...a, ...b, ...c].map((x) => reach * x)]
    numbers.forEach((x, n) => bytes.writeFloatLE(x, 84 + 50 * k + 4 * n))
  })
  writeFileSync(`${FOLDER}/${name}.stl`, bytes)
}

/** [x, radius] */
const MUFFLER = [
  [-250, 30],
  [-150, 30],
  [-150, 70],
  [150, 70],
  [150, 30],
  [250, 30],
]

writeSphere('sphere', 19.05)
writeTube('fish', fishRings(), [])
writeTube(
  'muffler',
  MUFFLER.map(([x, radius]) => ring(x, radius, radius, 48)),
  ['inlet', 'casing', 'outlet'],
)
