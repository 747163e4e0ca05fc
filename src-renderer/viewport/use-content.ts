import { onScopeDispose, ref, shallowRef, watch, type Ref, type ShallowRef } from 'vue'
import type { Geometry, Layout, SceneInfo, Selection, SelectionShape } from '../../src-solver/view/protocol'
import { Stale, type ViewClient } from './client'
import { Painter, type Painting } from './painter'
import type { ViewportProps } from './types'
import type { Settings } from './use-settings'

/** Everything in one picture. It is replaced whole, so its parts always belong together. */
export interface Content extends Painting {
  info: SceneInfo
  geometry: Geometry
  selections: Partial<Record<'highlight' | 'cell' | 'tangled', SelectionShape>>
  fieldVersion: number
}

interface Sources {
  props: ViewportProps
  client: ViewClient
  info: ShallowRef<SceneInfo | undefined>
  settings: Settings
  layout: Readonly<Ref<Layout | undefined>>
  selectedCell: Readonly<Ref<number | undefined>>
}

/** Keeps the content up with the settings and the solver, with one request in flight. */
export function useContent({ props, client, info, settings, layout, selectedCell }: Sources): {
  content: ShallowRef<Content | undefined>
  problem: Ref<string | undefined>
  busy: Ref<boolean>
} {
  const content = shallowRef<Content>()
  const problem = ref<string>()
  const busy = ref(false)
  const painter = new Painter(props, client, settings)
  let wanted = false
  let sceneKnown = false
  let stopped = false
  let fieldVersion = props.fieldVersion
  let timer: ReturnType<typeof setTimeout> | undefined

  async function selectionsIn(scene: SceneInfo): Promise<Content['selections']> {
    const shape = async (topic: string, selection?: Selection | false): Promise<SelectionShape | undefined> =>
      selection ? client.recall(topic, { type: 'selection', scene: scene.id, selection }) : undefined
    const cell = selectedCell.value
    const { highlight } = props
    return {
      tangled: await shape('tangled', (scene.faulty || scene.quality.tangled > 0) && { kind: 'tangled' }),
      highlight: await shape('highlight', highlight && { kind: highlight.kind, name: highlight.name }),
      cell: await shape('cell', cell !== undefined && { kind: 'cell', cell }),
    }
  }

  async function fetchContent(): Promise<Content | undefined> {
    if (!sceneKnown) {
      sceneKnown = true
      const scene = await client.ask({ type: 'scene' })
      // A restarted solver process counts its ids from the start.
      if (JSON.stringify(scene) !== JSON.stringify(info.value) || content.value === undefined) {
        client.forget()
        painter.forgetRanges()
        info.value = scene
      }
    }
    const [scene, version, colouring] = [info.value, fieldVersion, settings.fieldColouring.value]
    if (!scene || !layout.value) return undefined
    const geometry = await client.recall('geometry', { type: 'geometry', scene: scene.id, layout: layout.value })
    const painting = await (colouring
      ? painter.field(geometry, colouring, fieldVersion)
      : painter.mesh(geometry, scene))
    // A new range moves the isovalues; a live view catches up with its next frame.
    if (colouring && !props.live && painter.isovalues(colouring).join() !== painting.isovalues.join()) wanted = true
    return { ...painting, info: scene, geometry, selections: await selectionsIn(scene), fieldVersion: version }
  }

  async function refresh(): Promise<void> {
    wanted = true
    if (busy.value) return
    busy.value = true
    while (wanted && !stopped) {
      wanted = false
      try {
        content.value = await fetchContent()
        problem.value = undefined
      } catch (error) {
        sceneKnown = false
        client.forget()
        // A scene cannot be stale unless the solver process has gone, and its successor will announce a mesh.
        if (error instanceof Stale) wanted ||= error.type !== 'scene'
        else problem.value = (error as Error).message
      }
    }
    busy.value = false
  }

  function followField(): void {
    clearTimeout(timer)
    if (fieldVersion === props.fieldVersion) return
    const rest = props.live ? Math.max(painter.restUntil - performance.now(), busy.value ? 20 : 0) : 0
    if (rest > 0) timer = setTimeout(followField, rest)
    else {
      fieldVersion = props.fieldVersion
      // A frame would say if the scene were stale; the mesh's colours, being remembered, would not.
      if (!settings.fieldColouring.value) sceneKnown = false
      void refresh()
    }
  }

  watch(
    () => props.meshVersion,
    () => {
      sceneKnown = false
      client.forget()
      void refresh()
    },
    { immediate: true },
  )
  // The picture from before the wait is another model's, and must not stand in while this one is fetched.
  watch([() => props.meshVersion, () => props.awaited], ([version], [before, wasAwaited]) => {
    if (wasAwaited && version !== before) content.value = undefined
  })
  watch([() => props.fieldVersion, () => props.live], followField)
  watch(() => JSON.stringify([layout.value, settings.choices, props.highlight, selectedCell.value]), refresh)
  onScopeDispose(() => {
    stopped = true
    clearTimeout(timer)
  })
  return { content, problem, busy }
}
