import { shallowRef, watch, type Ref, type ShallowRef } from 'vue'
import type { CellData, Picked, SceneInfo } from '../../src-solver/view/protocol'
import { planeThrough } from './arrangement'
import { closeTo, type Projection } from './camera'
import type { ViewClient } from './client'
import type { Hit } from './picking'
import type { Settings } from './use-settings'
import { centreOf, mainAxis, plus, reach, unitVector } from './vectors'

export interface Inspection {
  /** The element whose card is open. */
  element: ShallowRef<(CellData & Partial<Picked>) | undefined>
  describe(geometry: number, hit: Hit): Promise<Picked | undefined>
  /** Reads the field at the card's point again. */
  reread(): Promise<void>
  goToWorst(view: Projection): Promise<void>
}

/** A request that fails here is about a mesh that has gone; the view itself reports anything worse. */
const nothing = (): undefined => undefined

export function useInspection(client: ViewClient, info: Ref<SceneInfo | undefined>, settings: Settings): Inspection {
  const element = shallowRef<CellData & Partial<Picked>>()
  watch(info, () => (element.value = undefined), { flush: 'sync' })

  let lastPick: { geometry: number; hit: Hit } | undefined

  function describe(geometry: number, hit: Hit): Promise<Picked | undefined> {
    lastPick = { geometry, hit }
    return client.ask({ type: 'pick', geometry, ...hit }).catch(nothing)
  }

  async function reread(): Promise<void> {
    const [before, pick] = [element.value, lastPick]
    if (!before?.values || !pick) return
    const now = await client.ask({ type: 'pick', geometry: pick.geometry, ...pick.hit }).catch(nothing)
    // Once the surfaces have changed the point is lost, and old values would mislead.
    if (element.value === before && lastPick === pick)
      element.value = now?.cell === before.cell ? now : { ...before, values: undefined }
  }

  async function goToWorst({ out }: Projection): Promise<void> {
    const scene = info.value
    const worst =
      scene && (await client.ask({ type: 'cell', scene: scene.id, cell: scene.quality.worstCell }).catch(nothing))
    if (!worst) return
    element.value = worst
    settings.choices.hiddenRegions = []
    settings.moveCamera(closeTo(settings.camera.value, worst.bounds))
    if (scene.dimension === 2) return
    // Take away the elements in front of it.
    const axis = mainAxis(out)
    const normal = unitVector(axis)
    const front = plus(centreOf(worst.bounds), normal, 0.5 * Math.sign(out[axis]) * reach(worst.bounds, normal))
    settings.arrange({ cuts: [planeThrough(front, normal)], cutAway: 'elements', outer: 'solid' })
  }

  return {
    element,
    goToWorst,
    describe,
    reread,
  }
}
