import { rgb, SELECTED, TANGLED, type Rgb } from '../../src-solver/figures/colour-maps'
import type { Plane, SelectionShape, Triangles } from '../../src-solver/view/protocol'
import type { Arrangement } from './arrangement'
import type { Projection } from './camera'
import type { Item } from './drawable'
import type { Content } from './use-content'

const EDGE = rgb('#47515e')
const INK = rgb('#1b2430')
/** In the dark theme an outline crosses both the dark background and light surfaces. */
const DARK_OUTLINE = rgb('#8792a2')

const isEmpty = (shape: Triangles | Float32Array): boolean =>
  !(shape instanceof Float32Array ? shape : shape.triangles).length

/** The items of the geometry's surfaces, in their order. */
export function surfaceItems(
  { geometry, values, scale }: Content,
  { outer }: Arrangement,
  opacity: number,
  clip?: Plane,
): Item[] {
  return geometry.surfaces.map((shape, index) => ({
    shape,
    values: values[index],
    blendColours: scale.cyclic,
    // Flat sections stay unshaded, so that their colours match the colour bar.
    lit: shape.role !== 'flat' && shape.role !== 'section',
    opacity,
    hideFacing: shape.role === 'outer' && outer === 'far',
    clip,
  }))
}

function selectionItems(name: string, shape: SelectionShape | undefined, colour: Rgb): Record<string, Item> {
  if (!shape) return {}
  return {
    [`${name} fill`]: { shape, colour, opacity: 0.3, onTop: true },
    [`${name} outline`]: { shape: shape.outline, colour, lineWidth: 3, lift: 3, onTop: true },
  }
}

/** Nodes grow as they move apart on the screen. */
function nodeSize(nodes: Float32Array, view: Projection): number {
  const spacing = (3 * view.scale) / Math.sqrt(nodes.length / 3)
  return Math.max(1, Math.min(6, Math.round(spacing / 4 + 0.5)))
}

export function itemsOf(
  content: Content,
  surfaces: Item[],
  view: Projection,
  { dark, isoOpacity }: { dark: boolean; isoOpacity: number },
  clip?: Plane,
): Record<string, Item> {
  const { geometry, lines, contours, isovalues, selections, scale } = content
  const items: Record<string, Item> = {
    ...Object.fromEntries(surfaces.map((item, index) => [`surface ${index}`, item])),
    edges: { shape: geometry.edges, colour: EDGE, lift: 1.5, clip },
    outline: { shape: geometry.outline, colour: dark ? DARK_OUTLINE : EDGE, lift: 2 },
    rims: { shape: geometry.rims, colour: geometry.edges.length ? INK : EDGE, lift: 2, clip },
    nodes: { shape: geometry.nodes, colour: INK, pointSize: nodeSize(geometry.nodes, view), lift: 3, clip },
    ...selectionItems('tangled', selections.tangled, TANGLED),
    ...selectionItems('highlight', selections.highlight, SELECTED),
    ...selectionItems('cell', selections.cell, SELECTED),
  }
  if (lines) items.faces = { shape: lines.segments, values: lines.values, lineWidth: 4, lift: 3, clip }
  for (const [k, shape] of contours.surfaces?.entries() ?? []) {
    items[`isosurface ${k}`] = { shape, colour: scale.colourOf(isovalues[k]), lit: true, opacity: isoOpacity, clip }
  }
  contours.lines?.forEach((shape, k) => (items[`contour ${k}`] = { shape, colour: INK, lift: 2 }))
  return Object.fromEntries(Object.entries(items).filter(([, { shape }]) => !isEmpty(shape)))
}
