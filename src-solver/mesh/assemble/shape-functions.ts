import { lagrangeValues } from '../../spectral/lagrange'
import { equispaced } from '../../spectral/lobatto'
import { latticeOf, type ElementType, type Shape } from '../shapes'

/** The weight of each node at a point of the reference cell, whose coordinates run from 0 to 1. */
type ShapeFunctions = (reference: number[]) => number[]

/** The linear or multilinear weights of the corners. */
function cornerWeights({ simplex, corners }: Shape, reference: number[]): number[] {
  if (simplex) return [reference.reduce((rest, x) => rest - x, 1), ...reference]
  return corners.map((ends) =>
    ends.reduce((weight, end, axis) => weight * (end ? reference[axis] : 1 - reference[axis]), 1),
  )
}

/** Silvester's formula: the product over barycentric coordinates λ of Π_(k < m) (order λ − k) / (k + 1). */
function simplexFunctions(type: ElementType): ShapeFunctions {
  const { shape, order } = type
  const steps = latticeOf(type).map((node) => [node.reduce((rest, step) => rest - step, order), ...node])
  return (reference) => {
    const factors = cornerWeights(shape, reference).map((lambda) => {
      const products = [1]
      for (let k = 0; k < order; k++) products.push((products[k] * (order * lambda - k)) / (k + 1))
      return products
    })
    return steps.map((node) => node.reduce((product, m, corner) => product * factors[corner][m], 1))
  }
}

/**
 * For cells with nodes on their edges only: the straight cell, plus each edge's bulge faded out towards the other
 * edges. On quadrilaterals and hexahedra this is the serendipity map. A face depends on its own edges alone.
 */
function edgeFunctions({ shape, order }: ElementType): ShapeFunctions {
  const nodes = equispaced(order)
  return (reference) => {
    const linear = cornerWeights(shape, reference)
    const weights = [...linear]
    for (const [a, b] of shape.edges) {
      const axis = shape.corners[a].findIndex((end, k) => end !== shape.corners[b][k])
      const t = shape.simplex ? linear[b] - linear[a] : (2 * reference[axis] - 1) * (shape.corners[b][axis] ? 1 : -1)
      const fade = shape.simplex ? (4 * linear[a] * linear[b]) / (1 - t * t || 1) : linear[a] + linear[b]
      const along = lagrangeValues(nodes, t)
      for (let k = 1; k < order; k++) {
        weights.push(fade * along[k])
        weights[a] -= fade * along[k] * (1 - k / order)
        weights[b] -= (fade * along[k] * k) / order
      }
    }
    return weights
  }
}

/** For simplices and incomplete cells; the others are tensor products. */
export function shapeFunctions(type: ElementType): ShapeFunctions {
  return type.incomplete ? edgeFunctions(type) : simplexFunctions(type)
}
