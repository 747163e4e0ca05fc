import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, statSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { boxMesh } from '../../src-solver/mesh/box'
import { readMesh } from '../../src-solver/mesh/read'
import { writeAbaqusBox, writeIsmBox, writeTetrahedralBox } from '../support/mesh-files'
import { writeGmsh } from '../support/write-gmsh'

const warp = (point: number[]) => point.map((x, axis) => x + 0.05 * Math.sin(3 * point[(axis + 1) % 3]))
const cube = (side: number, order: number) =>
  boxMesh({ min: [0, 0, 0], max: [1, 1, 1], cells: [side, side, side] }, order, warp)

interface Series {
  name: string
  /** Cells along each edge of the cube. */
  sides: number[]
  write(file: string, side: number): void
  cellsPerBrick?: number
}

const SIDES = [22, 47, 100]
const SERIES: Series[] = [
  { name: 'Gmsh text, hex8', sides: SIDES, write: (file, side) => writeGmsh(file, cube(side, 1)) },
  { name: 'Gmsh binary, hex8', sides: SIDES, write: (file, side) => writeGmsh(file, cube(side, 1), { binary: true }) },
  { name: 'Gmsh text, hex27', sides: [24, 47], write: (file, side) => writeGmsh(file, cube(side, 2)) },
  { name: 'Gmsh text, tet4', sides: [12, 26, 55], write: writeTetrahedralBox, cellsPerBrick: 6 },
  { name: 'Abaqus, hex8', sides: SIDES, write: writeAbaqusBox },
  { name: 'ISM, hex8', sides: SIDES, write: writeIsmBox },
]

/** Runs in a fresh process, so that the time includes compiling and the memory is this file's alone. */
function measure(file: string) {
  const before = process.memoryUsage.rss()
  const [start, cpu] = [performance.now(), process.cpuUsage()]
  readMesh(file)
  const { user, system } = process.cpuUsage(cpu)
  const seconds = (performance.now() - start) / 1e3
  return { seconds, cpuSeconds: (user + system) / 1e6, bytes: 1024 * process.resourceUsage().maxRSS - before }
}

const self = (...args: string[]) =>
  execFileSync(process.execPath, [...process.execArgv, fileURLToPath(import.meta.url), ...args], { encoding: 'utf8' })

function report(filter = '') {
  const folder = mkdtempSync(join(tmpdir(), 'echoform-bench-'))
  const file = join(folder, 'mesh')
  console.log(`Reading and validating, in a fresh process each. ${cpus()[0].model}, Node ${process.versions.node}\n`)
  console.log('| Mesh | Cells | File MB | Seconds | CPU seconds | Peak MB | CPU µs per cell | Bytes per cell |')
  console.log(`|${' --- |'.repeat(8)}`)
  try {
    for (const { name, sides, cellsPerBrick = 1 } of SERIES.filter((series) => series.name.includes(filter))) {
      for (const side of sides) {
        self('--write', name, String(side), file)
        const { seconds, cpuSeconds, bytes } = JSON.parse(self('--measure', file))
        const cells = cellsPerBrick * side ** 3
        const sizes = [
          (statSync(file).size / 1e6).toFixed(1),
          seconds.toFixed(2),
          cpuSeconds.toFixed(2),
          (bytes / 1e6).toFixed(0),
        ]
        const perCell = [((1e6 * cpuSeconds) / cells).toFixed(1), (bytes / cells).toFixed(0)]
        console.log(`| ${[name, cells.toLocaleString('en'), ...sizes, ...perCell].join(' | ')} |`)
      }
    }
  } finally {
    rmSync(folder, { recursive: true })
  }
}

const [mode, ...args] = process.argv.slice(2)
if (mode === '--measure') console.log(JSON.stringify(measure(args[0])))
else if (mode === '--write') SERIES.find(({ name }) => name === args[0])?.write(args[2], Number(args[1]))
else report(mode)
