import { lobatto } from '../../spectral/lobatto'
import { derivatives } from '../../spectral/tensor'
import { geometryAt } from '../geometry'
import type { Extrusion } from './extrude'

/** d(ζ) = peak · (ζ/thickness)^power, at the distance ζ into the layer. */
export interface Profile {
  /** Undamped cells come first. */
  plainLevels: number
  levels: number
  cellThickness: number
  peak: number
  power: number
}

/**
 * The layer is the complex change of coordinates x → x + F/(α − iω), with F = v ∫d dζ along the outward direction v.
 * Its damping tensor is ∇F: d along v, and across v the curvature times ∫d dζ. On a flat boundary that is the
 * ordinary PML, and where columns grow from columns the tensors add up to its edges and corners.
 */
export function dampingTensors(
  { mesh, cells }: Extrusion,
  degree: number,
  profile: Profile,
): (cell: number) => Float64Array {
  const { dimension } = mesh
  const { nodes, size } = lobatto(degree)
  const points = size ** dimension
  const entries = dimension * dimension
  const firstCell = mesh.cellCount - cells.length
  const geometry = geometryAt(mesh, degree)
  const thickness = profile.levels * profile.cellThickness
  const outward = new Float64Array(points * dimension)
  const slopes = Array.from({ length: dimension }, () => new Float64Array(points * dimension))
  const differentiate = derivatives(degree, dimension, dimension)
  const bend = new Float64Array(entries)
  const bendAlong = new Float64Array(dimension)

  /** Adds factor · P sym(∇v) P at a point, where P projects across v. */
  function addCurvature(tensor: Float64Array, point: number, factor: number, metrics: Float64Array): void {
    const v = point * dimension
    bend.fill(0)
    bendAlong.fill(0)
    for (let i = 0; i < dimension; i++) {
      for (let k = 0; k < entries; k++) {
        const [m, n] = [Math.floor(k / dimension), k % dimension]
        bend[k] +=
          (slopes[i][v + m] * metrics[(v + i) * dimension + n] + slopes[i][v + n] * metrics[(v + i) * dimension + m]) /
          2
      }
    }
    let both = 0
    for (let k = 0; k < entries; k++) bendAlong[Math.floor(k / dimension)] += bend[k] * outward[v + (k % dimension)]
    for (let n = 0; n < dimension; n++) both += bendAlong[n] * outward[v + n]
    for (let k = 0; k < entries; k++) {
      const [m, n] = [Math.floor(k / dimension), k % dimension]
      const [vm, vn] = [outward[v + m], outward[v + n]]
      tensor[point * entries + k] += factor * (bend[k] - vm * bendAlong[n] - vn * bendAlong[m] + both * vm * vn)
    }
  }

  let latest: { parent: number; tensor: Float64Array } | undefined
  function damping(cell: number): Float64Array {
    const { base, level } = cells[cell - firstCell]
    const parent = Math.floor(base / (2 * dimension))
    // The cells of a column follow one another, and so share what they inherit.
    if (parent >= firstCell && parent !== latest?.parent) latest = { parent, tensor: damping(parent) }
    const inherited = parent >= firstCell ? latest?.tensor : undefined
    const upper = base & 1
    const stride = size ** ((base % (2 * dimension)) >> 1)
    const { coordinates, metrics, jacobian } = geometry(cell)
    const heightOf = (point: number): number => Math.floor(point / stride) % size

    let curved = false
    for (let point = 0; point < points; point++) {
      const low = (point - heightOf(point) * stride) * dimension
      for (let n = 0; n < dimension; n++) {
        const length = coordinates[low + degree * stride * dimension + n] - coordinates[low + n]
        outward[point * dimension + n] = (upper ? length : -length) / profile.cellThickness
        curved ||= Math.abs(outward[point * dimension + n] - outward[n]) > 1e-7
      }
    }
    if (curved) slopes.forEach((slope, i) => differentiate[i](outward, slope))

    const tensor = new Float64Array(points * entries)
    for (let point = 0; point < points; point++) {
      const height = heightOf(point)
      const foot = point + (upper * degree - height) * stride
      const within = (1 + (upper ? nodes[height] : -nodes[height])) / 2
      const depth = Math.max(0, level - profile.plainLevels + within) / profile.levels
      const d = profile.peak * depth ** profile.power
      for (let m = 0, k = 0, v = point * dimension; m < dimension; m++) {
        for (let n = 0; n < dimension; n++, k++) {
          tensor[point * entries + k] =
            (inherited ? inherited[foot * entries + k] : 0) + d * outward[v + m] * outward[v + n]
        }
      }
      if (curved) addCurvature(tensor, point, (d * depth * thickness) / (profile.power + 1) / jacobian[point], metrics)
    }
    return tensor
  }
  return damping
}
