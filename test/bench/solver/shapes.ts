import { join } from 'node:path'
import { ellipsoid, moved, randomPlacement, revolved, writeShape } from '../../support/shapes'
import { backscatterError, wholeCost } from './accuracy'
import { here, measure, readCase, report, reportMedian, rounds, work } from './measure'

const shared = (path) => join(here, '../../../../shared', path)
const sphere = () => ({ ...readCase('../rigid-sphere.json'), version: 2 })
const withSurface = (file) => ({ ...sphere(), mesh: { surfaces: [{ file, name: 'body', interior: 'void' }] } })

/** Version 1 has degree 5 in double precision, and version 2 the automatic method. */
function rigidSphereFrom(name, spec) {
  for (const version of [2, 1]) rigidSphere(`${name}, version ${version}`, { ...spec, version })
}

function rigidSphere(name, spec) {
  const runs = rounds(3, () => measure(spec))
  const detail = `${runs[0].nodes} nodes, ${runs[0].steps} steps`
  report(
    `The rigid sphere from ${name}: error, dB`,
    backscatterError(readCase('../rigid-sphere.json'), runs[0].farField),
    { most: 0.1 },
  )
  reportMedian('  Its whole cost, baseline units', runs, wholeCost, { most: 4e8 }, detail)
}

function cod() {
  const { materials, incident, ...rest } = sphere()
  const surfaces = [
    { file: shared('shapes/cod-body.stl'), name: 'flesh' },
    { file: shared('shapes/cod-swimbladder.stl'), name: 'body', interior: 'void' },
  ]
  const run = measure({
    ...rest,
    mesh: { surfaces },
    materials: { ...materials, flesh: { density: 1070, soundSpeed: 1570 } },
    boundaries: { body: { type: 'soft' } },
    incident: { ...incident, direction: [0, 0, -1] },
    farField: { frequencies: [38_000] },
  })
  const detail = `${run.nodes} nodes, ${run.steps} steps; ${run.farField.rows[0][6].toFixed(2)} dB`
  report('The cod with a soft bladder at 38 kHz, baseline units', wholeCost(run), { most: 1e10 }, detail)
}

function setUpGrowth() {
  const [few, some, many] = [50, 158, 500].map((rings) => {
    const angles = Array.from({ length: rings + 1 }, (_, k) => (Math.PI * k) / rings)
    const facets = revolved(
      angles.map((angle) => [-0.01 * Math.cos(angle), 0.01 * Math.sin(angle)]),
      2 * rings,
    )
    const { seconds, unit } = measure({
      ...withSurface(writeShape(join(work, 'fine.stl'), facets)),
      time: { end: 1e-9 },
    })
    report(`Set-up with ${facets.length} triangles, baseline units`, seconds.setup / unit)
    return { triangles: facets.length, cost: seconds.setup / unit }
  })
  const slope = (from, to) => (to.cost - from.cost) / (to.triangles - from.triangles)
  report('  Cost of a further triangle, late over early', slope(some, many) / slope(few, some), { most: 2 })
}

/** The tetrahedra and the cod are public files, which lie beside the checkout. */
export function shapes() {
  const ball = moved(ellipsoid([0.01, 0.01, 0.01], 5), randomPlacement(1, 3, 0.02).place)
  rigidSphereFrom('STL', withSurface(writeShape(join(work, 'ball.stl'), ball)))
  const tetrahedra = { file: shared('faults/gmsh-tetrahedra/sphere.msh'), regrid: true }
  rigidSphereFrom('regridded tetrahedra', {
    ...sphere(),
    mesh: tetrahedra,
    materials: { '*': Object.values(sphere().materials)[0] },
  })
  cod()
  setUpGrowth()
}
