// The strokes of the examples' sketches, in a box of 240 by 100 round the origin.

export interface Part {
  /** An SVG path. */
  path: string
  /** Classes of ExampleSketch.vue. */
  look: string
  opacity?: number
  transform?: string
}

export const ellipse = (rx: number, ry: number, x: number = 0, y: number = 0): string =>
  `M${x - rx} ${y}a${rx} ${ry} 0 0 1 ${2 * rx} 0a${rx} ${ry} 0 0 1 ${-2 * rx} 0`

const phase = (index: number): string => (index % 2 ? 'trough' : 'crest')

/** Waves that spread from a point, or from a body of this radius. */
export function rings(radius: number, strength: number = 1, x: number = 0, y: number = 0): Part[] {
  return Array.from({ length: 7 }, (_, ring) => {
    const reach = radius + 13 * (ring + 1)
    return { path: ellipse(reach, reach, x, y), look: phase(ring), opacity: strength * (0.55 - 0.075 * ring) }
  })
}

/** Plane waves down a duct, each weaker than the last by the share `loss`. */
export function fronts(loss: number): Part[] {
  return Array.from({ length: 8 }, (_, index) => ({
    path: `M${20 * index - 85} -18v36`,
    look: phase(index),
    opacity: (1 - loss) ** index,
  }))
}

export function incidentWave([x, y, z = 0]: number[]): Part[] {
  const up = y || z
  // A steep wave starts nearer, to stay in the picture.
  const transform = `rotate(${(-Math.atan2(up, x) * 180) / Math.PI}) translate(${(42 * Math.abs(up)) / Math.hypot(x, up)} 0)`
  return [
    ...[-92, -80, -68].map((at, index) => ({ path: `M${at} -140v280`, look: `${phase(index + 1)} front`, transform })),
    { path: 'M-100 0h44m-7 -5l7 5l-7 5', look: 'arrow', transform },
  ]
}

export const source = (x: number, y: number): Part[] => [
  ...rings(2, 1, x, y),
  { path: ellipse(4, 4, x, y), look: 'point' },
]

export const GRID: Part = {
  path: Array.from({ length: 13 }, (_, line) => `M${20 * line - 120} -50v100M-120 ${20 * line - 50}h240`).join(''),
  look: 'grid',
}

export const LOBES: Part = {
  path: 'M-93 0C-40 -32 70 -30 70 0S-40 32 -93 0C-80 -45 -40 -50 -93 0C-80 45 -40 50 -93 0',
  look: 'arrow',
}

const CHAMBER: Part[] = [
  { path: 'M-105 -12H-60V-28H60V-12H105V12H60V28H-60V12H-105z', look: 'soft' },
  { path: 'M-95 -11v22M-75 -11v22M-40 -27q12 27 0 54M30 -27v54', look: 'crest' },
  { path: 'M-85 -11v22M-10 -27q5 27 0 54M85 -11v22', look: 'trough' },
]

/** What the examples' own files hold, by their stems. */
export const FILE_SKETCHES: Record<string, { dimension: number; parts: Part[] } | undefined> = {
  fish: {
    dimension: 3,
    parts: [
      { path: 'M44 10C32 -16 -6 -16 -28 6L-44 -5V25L-28 14C-6 36 32 36 44 10z', look: 'liquid' },
      { path: ellipse(12, 8, 9, 7), look: 'soft' },
    ],
  },
  sphere: {
    dimension: 3,
    parts: [
      { path: 'M0 -21L15 -15L21 0L15 15L0 21L-15 15L-21 0L-15 -15z', look: 'solid' },
      { path: 'M-21 0L-7 -8H7L21 0M-15 -15L-7 -8L0 -21L7 -8L15 -15M-7 -8L0 6L7 -8M-21 0L0 6L21 0', look: 'equator' },
    ],
  },
  muffler: { dimension: 3, parts: [...CHAMBER, { path: ellipse(7, 28, 60) + ellipse(3, 12, 105), look: 'arrow' }] },
  chamber: { dimension: 2, parts: CHAMBER },
  piston: {
    dimension: 3,
    parts: [
      ...rings(2, 1, -95),
      { path: 'M-120 -50h25v100h-25z', look: 'rigid' },
      { path: 'M-93 -14v28', look: 'crest front' },
    ],
  },
  seabed: {
    dimension: 2,
    parts: [...source(-50, -14), { path: 'M-122 18h244v34h-244z', look: 'solid', opacity: 0.85 }],
  },
  disc_inclusion_q4: { dimension: 2, parts: [{ path: ellipse(20, 20), look: 'solid' }] },
}
