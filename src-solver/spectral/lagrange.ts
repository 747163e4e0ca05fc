function barycentricWeights(nodes: ArrayLike<number>): Float64Array {
  const weights = new Float64Array(nodes.length).fill(1)
  for (let j = 0; j < nodes.length; j++) {
    for (let k = 0; k < nodes.length; k++) if (k !== j) weights[j] /= nodes[j] - nodes[k]
  }
  return weights
}

/** ℓ_n(x) for every n. */
export function lagrangeValues(
  nodes: ArrayLike<number>,
  x: number,
  values: Float64Array = new Float64Array(nodes.length),
): Float64Array {
  for (let n = 0; n < nodes.length; n++) {
    let product = 1
    for (let k = 0; k < nodes.length; k++) if (k !== n) product *= (x - nodes[k]) / (nodes[n] - nodes[k])
    values[n] = product
  }
  return values
}

/** matrix[i * from.length + n] = ℓ_n(to_i) */
export function interpolationMatrix(from: ArrayLike<number>, to: ArrayLike<number>): Float64Array {
  const matrix = new Float64Array(to.length * from.length)
  for (let i = 0; i < to.length; i++) lagrangeValues(from, to[i], matrix.subarray(i * from.length))
  return matrix
}

/** matrix[i * nodes.length + n] = ℓ′_n(s_i). Each diagonal entry makes its row sum to zero. */
export function derivativeMatrix(nodes: ArrayLike<number>): Float64Array {
  const size = nodes.length
  const weights = barycentricWeights(nodes)
  const matrix = new Float64Array(size * size)
  for (let i = 0; i < size; i++) {
    for (let n = 0; n < size; n++) {
      if (n === i) continue
      matrix[i * size + n] = weights[n] / weights[i] / (nodes[i] - nodes[n])
      matrix[i * size + i] -= matrix[i * size + n]
    }
  }
  return matrix
}

/** matrix[i * from.length + n] = ℓ′_n(to_i) */
export function slopeMatrix(from: ArrayLike<number>, to: ArrayLike<number>): Float64Array {
  const size = from.length
  const values = interpolationMatrix(from, to)
  const derivative = derivativeMatrix(from)
  return values.map((_, entry) => {
    const n = entry % size
    let sum = 0
    for (let k = 0; k < size; k++) sum += values[entry - n + k] * derivative[k * size + n]
    return sum
  })
}
