import type { Subdomain } from '../../kernels/subdomain'
import { IntList, RealList } from '../../mesh/lists'
import type { Drive } from '../../model/drives'
import { sumOver } from '../../ranks'
import type { Discretisation } from '../../scheme/discretise'
import type { Term, Waveform } from '../../scheme/known/field'
import { addendsOf, nodePositions } from '../field'
import type { Observed } from '../simulation'

/** Visits each own node that stores the field less those of sources, with the terms of those fields. */
function eachZoneNode(
  discretisation: Discretisation,
  sources: Drive[],
  visit: (node: number, terms: Term[]) => void,
): void {
  const { mesh, degree, ownCells, cellNodes, homeNodes, pml } = discretisation
  const positionsIn = nodePositions(mesh, degree)
  for (const cell of ownCells) {
    const addends = pml && cell >= pml.firstCell ? [] : addendsOf(sources, cell, 'total')
    if (!addends.length) continue
    const positions = positionsIn(cell)
    const [first] = homeNodes(cell)
    cellNodes(cell).forEach((node, point) => {
      if (node < first) return
      const position = [0, 1, 2].slice(0, mesh.dimension).map((axis) => positions[point * mesh.dimension + axis])
      visit(
        node,
        addends.flatMap(({ field }) => field.terms(position, true)),
      )
    })
  }
}

function energyIn({ field, discretisation }: Subdomain, sources: Drive[]): (time: number) => number {
  const known = new Float64Array(1 + discretisation.mesh.dimension)
  // Flat lists, since an object for each term takes three times the memory.
  const [nodes, ends] = [new IntList(), new IntList()]
  const [masses, delays, states] = [new RealList(), new RealList(), new RealList()]
  const waveforms: Waveform[] = []
  eachZoneNode(discretisation, sources, (node, terms) => {
    for (const { waveform, delay, state } of terms) {
      waveforms.push(waveform)
      delays.push(delay)
      for (const entry of state) states.push(entry)
    }
    nodes.push(node)
    ends.push(waveforms.length)
    for (let v = 0; v < known.length; v++) masses.push(field.mass(node, v))
  })
  return (time) => {
    let energy = 0
    for (let k = 0, term = 0, at = 0; k < nodes.length; k++) {
      for (let v = 0; v < known.length; v++) known[v] = 0
      for (; term < ends.data[k]; term++) {
        const value = waveforms[term].value(time - delays.data[term])
        for (let v = 0; v < known.length; v++) known[v] += value * states.data[term * known.length + v]
      }
      for (let v = 0; v < known.length; v++)
        energy += masses.data[at++] * known[v] * (field.at(nodes.data[k], v) + known[v] / 2)
    }
    return energy
  }
}

/** Gives what the sources' exact fields add to the energy that the solver holds. */
export function sourceEnergy({ solver, drives }: Observed): (time: number) => number {
  const sources = drives.list.filter(({ kind, backgrounds }) => kind === 'source' && backgrounds.length)
  if (!sources.length) return () => 0
  const shares = solver.subdomains.map((subdomain) => energyIn(subdomain, sources))
  return (time) => sumOver(solver.ranks, [shares.reduce((sum, energyAt) => sum + energyAt(time), 0)])[0]
}
