/** Figures to compare with. Each curve is log10 of the largest error, as [degree, value]. */
export type Curve = [number, number][]

const from = (degree: number, values: number[]): Curve => values.map((value, i) => [degree + i, value])

/** The plot data of Kopriva and Gassner, "A Split-Form, Stable CG/DG-SEM for Wave Propagation". */
export const PUBLISHED = {
  planeWave: {
    cg: from(4, [-0.5128, -1.6151, -1.9066, -3.0542, -3.4225, -4.6688]),
    dg: from(4, [-0.9543, -1.5234, -2.2968, -3.1147, -3.884, -4.6946]),
    hybrid: from(4, [-0.5121, -1.6133, -1.9065, -3.0541, -3.4225, -4.6691]),
  },
  curved: {
    cg: from(4, [-0.3291, -1.1966, -1.751, -2.866, -3.4109, -4.5342, -5.2635, -6.3375, -7.2295, -8.3443]),
    dg: from(4, [-0.6158, -1.2723, -1.9732, -2.7611, -3.6381, -4.4431, -5.4268, -6.2858, -7.2918, -8.2599]),
  },
  constant: from(3, [-2.505, -3.874, -11.852, -12.014, -12.172, -12.259, -12.426]),
  interface: from(4, [0.0016, -0.778, -1.2166, -1.9378, -2.6061, -3.1922, -4.1106, -4.633, -5.45]),
}

/** The exact column of the paper's energy plot, at t = 0.5, 1, ... 12. */
export const EXACT_NORMS = [
  2.9574025, 3.1252787, 3.2714916, 3.4040242, 3.5315316, 3.6545931, 3.7736434, 3.8888269, 3.963993, 3.923784, 3.8035549,
  3.6760454, 3.543951, 3.4059594, 3.2301323, 3.0621132, 2.8899416, 2.7068419, 2.5105004, 2.3084189, 2.1073279,
  1.8858676, 1.6346749, 1.3370965,
]

/** The same cases from a separate NumPy implementation. It covers what the paper does not plot. */
export const INDEPENDENT = {
  planeWave: {
    cg: from(4, [-0.5121, -1.6134, -1.9065, -3.0541, -3.4226, -4.6691]),
    dg: from(4, [-0.9543, -1.5234, -2.2967, -3.1147, -3.888, -4.7061]),
    hybrid: from(4, [-0.5657, -1.5714, -1.9111, -3.0605, -3.4163, -4.6717]),
  },
  interface: {
    conservative: from(4, [0.0016, -0.778, -1.2166, -1.9377, -2.6061, -3.1922, -4.1109, -4.62, -5.68]),
    physical: from(4, [-0.2643, -1.0457, -1.4859, -2.2042, -2.8727, -3.4594, -4.3781]),
  },
}
