import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray'
import type { vtkLookupTable } from '@kitware/vtk.js/Common/Core/LookupTable'
import vtkPlane from '@kitware/vtk.js/Common/DataModel/Plane'
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData'
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor'
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper'
import type { vtkRenderer } from '@kitware/vtk.js/Rendering/Core/Renderer'
import type { Rgb } from '../../src-solver/figures/colour-maps'
import type { Plane, Triangles } from '../../src-solver/view/protocol'
import type { Projection } from './camera'
import { plus, times } from './vectors'

/** One thing to draw. A bare array is line segments, or points if it has a `pointSize`. */
export interface Item {
  shape: Triangles | Float32Array
  /** [point] values to map; otherwise it is drawn in `colour`. */
  values?: Float32Array
  /** Blends the colours of the points, rather than their values. */
  blendColours?: boolean
  colour?: Rgb
  lit?: boolean
  opacity?: number
  lineWidth?: number
  pointSize?: number
  /** Pixels by which it is drawn nearer the viewer, to win over the surface that it lies on. */
  lift?: number
  /** Shows through everything else. */
  onTop?: boolean
  hideFacing?: boolean
  /** Hides what lies on the normal's side. */
  clip?: Plane
}

/** Keeps a cut from clipping its own lines. */
const CLIP_CLEARANCE = 1e-5

/** VTK's cell array: each cell's size, then its points. */
function cellArray(size: number, length: number, indices?: Uint32Array): Uint32Array {
  const cells = new Uint32Array((length / size) * (size + 1))
  for (let i = 0, at = 0; i < length; i++) {
    if (i % size === 0) cells[at++] = size
    cells[at++] = indices ? indices[i] : i
  }
  return cells
}

function polyDataOf({ shape, pointSize }: Item): vtkPolyData {
  const data = vtkPolyData.newInstance()
  if (shape instanceof Float32Array) {
    data.getPoints().setData(shape, 3)
    const cells = pointSize ? data.getVerts() : data.getLines()
    cells.setData(cellArray(pointSize ? 1 : 2, shape.length / 3))
  } else {
    data.getPoints().setData(shape.points, 3)
    data.getPolys().setData(cellArray(3, shape.triangles.length, shape.triangles))
    data.getPointData().setNormals(vtkDataArray.newInstance({ values: shape.normals, numberOfComponents: 3 }))
  }
  return data
}

/** The vtk.js objects of one item. */
export class Drawable {
  private readonly actor: vtkActor = vtkActor.newInstance()
  private readonly mapper: vtkMapper = vtkMapper.newInstance({
    useLookupTableScalarRange: true,
  })
  private readonly plane: vtkPlane = vtkPlane.newInstance()
  private data?: vtkPolyData
  private item?: Item

  constructor(
    private readonly renderer: vtkRenderer,
    table: vtkLookupTable,
  ) {
    this.mapper.setLookupTable(table)
    this.actor.setMapper(this.mapper)
    renderer.addActor(this.actor)
  }

  update(item: Item, view: Projection, pixelRatio: number): void {
    const { mapper, actor, item: before } = this
    if (!this.data || item.shape !== before?.shape) {
      const old = this.data
      mapper.setInputData((this.data = polyDataOf(item)))
      old?.delete()
    }
    if (item.values && (item.values !== before?.values || item.shape !== before.shape)) {
      this.data.getPointData().setScalars(vtkDataArray.newInstance({ name: 'values', values: item.values }))
      this.data.modified()
    }
    mapper.setScalarVisibility(Boolean(item.values))
    mapper.setInterpolateScalarsBeforeMapping(!item.blendColours)
    const shift = times(view.out, (item.lift ?? 0) / view.scale)
    actor.setPosition(...shift)
    if (item.clip) {
      this.plane.setNormal(...times(item.clip.normal, -1))
      this.plane.setOrigin(...plus(shift, item.clip.normal, item.clip.offset + CLIP_CLEARANCE))
      if (!before?.clip) mapper.addClippingPlane(this.plane)
    } else if (before?.clip) mapper.removeAllClippingPlanes()

    const [red, green, blue] = item.colour ?? [255, 255, 255]
    const property = actor.getProperty()
    property.setColor(red / 255, green / 255, blue / 255)
    property.set({
      lighting: Boolean(item.lit),
      ambient: item.lit ? 0.5 : 1,
      diffuse: item.lit ? 0.52 : 0,
      opacity: item.opacity ?? 1,
      lineWidth: (item.lineWidth ?? 1) * pixelRatio,
      pointSize: (item.pointSize ?? 1) * pixelRatio,
      frontfaceCulling: Boolean(item.hideFacing),
    })
    this.item = item
  }

  /** Takes it out of the picture. Delete it after the next render, which frees its buffers. */
  remove(): void {
    this.renderer.removeActor(this.actor)
  }

  delete(): void {
    for (const object of [this.actor, this.mapper, this.plane, this.data]) object?.delete()
  }
}
