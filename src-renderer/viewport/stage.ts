import '@kitware/vtk.js/Rendering/OpenGL/Profiles/Geometry'
import vtkLookupTable from '@kitware/vtk.js/Common/Core/LookupTable'
import vtkLight from '@kitware/vtk.js/Rendering/Core/Light'
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer'
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow'
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow'
import type { Rgb } from '../../src-solver/figures/colour-maps'
import type { Projection } from './camera'
import { Drawable, type Item } from './drawable'
import type { Scale } from './scales'
import { dot, plus } from './vectors'

export interface Picture {
  items: Record<string, Item>
  scale?: Scale
  view: Projection
  background: Rgb
  /** Pixels of the canvas to one of the view. */
  ratio: number
}

/** The most that vtk.js puts in a colour texture. Levels in dB need them all. */
const TABLE_COLOURS = 4094
/** The scene lies within this distance of its origin. */
const DEPTH = 2.5

/** Owns the vtk.js objects, and draws only when told to. */
export class Stage {
  private readonly window: vtkRenderWindow = vtkRenderWindow.newInstance({ numberOfLayers: 2 })
  private readonly gl: vtkOpenGLRenderWindow = vtkOpenGLRenderWindow.newInstance()
  private readonly scene: vtkRenderer = vtkRenderer.newInstance()
  private readonly top: vtkRenderer = vtkRenderer.newInstance({ layer: 1, preserveColorBuffer: true })
  private readonly table: vtkLookupTable = vtkLookupTable.newInstance()
  // Above and beside the viewer, so that the sides of a box differ.
  private readonly light: vtkLight = vtkLight.newInstance({ position: [0.1, 0.35, 1] })
  private readonly drawables: Map<string, Drawable> = new Map()
  private scale?: Scale

  constructor(container: HTMLElement) {
    this.top.setActiveCamera(this.scene.getActiveCamera())
    this.light.setLightTypeToCameraLight()
    this.scene.addLight(this.light)
    this.window.addRenderer(this.scene)
    this.window.addRenderer(this.top)
    this.window.addView(this.gl)
    this.gl.setContainer(container)
  }

  /** Returns the canvas, whose pixels can be read until the current task ends. */
  draw({ items, scale, view, background, ratio }: Picture): HTMLCanvasElement {
    this.gl.setSize(Math.max(1, Math.round(view.width * ratio)), Math.max(1, Math.round(view.height * ratio)))
    this.scene.setBackground(background[0] / 255, background[1] / 255, background[2] / 255)
    this.aim(view)
    if (scale && scale !== this.scale) this.fillTable(scale)

    const gone = [...this.drawables].filter(([key]) => !(key in items))
    for (const [key, drawable] of gone) {
      drawable.remove()
      this.drawables.delete(key)
    }
    for (const [key, item] of Object.entries(items)) {
      const drawable = this.drawables.get(key) ?? new Drawable(item.onTop ? this.top : this.scene, this.table)
      this.drawables.set(key, drawable)
      drawable.update(item, view, ratio)
    }
    this.window.render()
    for (const [, drawable] of gone) drawable.delete()
    return this.gl.getCanvas() as HTMLCanvasElement
  }

  delete(): void {
    // Browsers keep only a few contexts, and do not free one with its canvas.
    const context = this.gl.getCanvas()?.getContext('webgl2')
    const objects = [this.gl, ...this.drawables.values(), this.top, this.scene, this.window, this.table, this.light]
    for (const object of objects) object.delete()
    context?.getExtension('WEBGL_lose_context')?.loseContext()
  }

  private aim({ centre, out, up, height, scale }: Projection): void {
    const camera = this.scene.getActiveCamera()
    const focus = plus(centre, out, -dot(centre, out))
    camera.setParallelProjection(true)
    camera.setParallelScale(Math.max(1, height) / 2 / scale)
    camera.setFocalPoint(...focus)
    camera.setPosition(...plus(focus, out, 2 * DEPTH))
    camera.setViewUp(...up)
    camera.setClippingRange(DEPTH, 3 * DEPTH)
    this.scene.updateLightsGeometryToFollowCamera()
  }

  private fillTable(scale: Scale): void {
    const [min, max] = scale.domain
    const valueAt = (index: number): number => min + ((max - min) * (index + 0.5)) / TABLE_COLOURS
    this.table.setTable(Array.from({ length: TABLE_COLOURS }, (_, index) => scale.colourOf(valueAt(index))))
    this.table.setMappingRange(min, max)
    this.scale = scale
  }
}
