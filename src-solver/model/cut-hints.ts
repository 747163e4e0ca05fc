import { max } from 'd3-array'
import type { Solver } from '../kernels/solver'
import type { CutCells } from '../mesh/cut/cut-cells'
import { emptyBox, enclose, widthsOf } from '../mesh/cut/polygon'
import type { CutScheme } from '../scheme/cut/cut-scheme'
import type { Model } from './model'
import { hertz } from './wording'

/** Surfaces under this share of the shortest wavelength most likely have the wrong unit. */
const TINY = 2e-3
/** A cut cell is thickened if its mean takes this many times its true mass. That counts if it is as wide as this share of a cell. */
const THICKENED = { mass: 1.5, width: 0.3 }

function tinyWarnings({ mesh, materials, band }: Model): string[] {
  const box = emptyBox(mesh.dimension)
  for (const { facets, points } of (mesh.cut as CutCells).patches) if (facets) enclose(box, points)
  const extent = Math.max(...widthsOf(box))
  const wavelength = (max(materials.cellFluid, ({ soundSpeed }) => soundSpeed) as number) / band.high
  if (extent > TINY * wavelength) return []
  const [size, length] = [extent, wavelength].map((metres) => Number(metres.toPrecision(3)))
  return [
    `The shape is only ${size} m across, and the wavelength at ${hertz(band.high)} is ${length} m, so the run takes very many steps. Check mesh.unit, and that the signal's frequency is in Hz.`,
  ]
}

/** Each rank looks at its own cells. */
function filmWarnings({ mesh, materials }: Model, solver: Solver): string[] {
  const cut = solver.discretisation.cut as CutScheme
  const { firstCell, spacings } = cut.cells
  const lastFilms = new Float64Array(materials.regionNames.length).fill(-1)
  spacings.forEach((sides, k) => {
    if (!solver.subdomainOf(firstCell + k)) return
    const { volume, volumes, frame } = cut.modes(firstCell + k)
    const wide = frame.half.filter((half, axis) => 2 * half > THICKENED.width * sides[axis]).length
    if (volumes[0] > THICKENED.mass * volume && wide >= mesh.dimension - 1)
      lastFilms[materials.regionOfCell[firstCell + k]] = firstCell + k
  })
  solver.ranks.max(lastFilms)
  const films = [...lastFilms].flatMap((cell, region) =>
    cell < 0 ? [] : { region, place: cut.modes(cell).frame.centre },
  )
  return films.map(
    ({ region, place }) =>
      `Near (${place.map((x) => Number(x.toPrecision(3))).join(', ')}) m, "${materials.regionNames[region]}" is a film too thin for the cells, and acts as a thicker one. If the bodies on its sides should touch, let them overlap; if the film is real, set a smaller mesh.cellSize.`,
  )
}

/** Doubts about a mesh of cut cells. */
export function cutHints(model: Model, solver: Solver): string[] {
  return model.mesh.cut ? [...tinyWarnings(model), ...filmWarnings(model, solver)] : []
}
