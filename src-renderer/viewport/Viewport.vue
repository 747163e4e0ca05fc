<script setup lang="ts">
import { computed, nextTick, ref, shallowRef, useTemplateRef, watch } from 'vue'
import { rgb } from '../../src-solver/figures/colour-maps'
import type { Bounds, Picked, SceneInfo } from '../../src-solver/view/protocol'
import type { Look } from '../exports/look'
import { formatQuantity, sentence } from '../format'
import { FONT, palette } from '../theme'
import { frontPlane, layoutOf } from './arrangement'
import { projectionOf } from './camera'
import { ViewClient } from './client'
import ViewPanels from './controls/ViewPanels.vue'
import ViewToolbar, { type PanelName } from './controls/ViewToolbar.vue'
import { GESTURE_HELP, gestures } from './gestures'
import { itemsOf, surfaceItems } from './items'
import ColourKey from './overlay/ColourKey.vue'
import SceneAxes from './overlay/SceneAxes.vue'
import SceneMarkers from './overlay/SceneMarkers.vue'
import { pickAt } from './picking'
import { compose } from './screenshot'
import type { ViewportProps } from './types'
import { useContent } from './use-content'
import { useInspection } from './use-inspection'
import { useSettings } from './use-settings'
import { useDrawing } from './use-drawing'
import { useFrame } from './use-frame'

defineOptions({ name: 'SceneViewport' })
const props = defineProps<ViewportProps>()
const emit = defineEmits<{
  pick: [picked: Picked]
  /** The field of this version is on screen. */
  shown: [fieldVersion: number]
}>()

const UNIT_BOX: Bounds = { min: [-1, -1, -1], max: [1, 1, 1] }
const container = useTemplateRef<HTMLElement>('container')
const overlay = useTemplateRef<SVGElement>('overlay')
const { size, ratio, isPosed, pose } = useFrame(container)
const panel = ref<PanelName>()

const client = new ViewClient((request) => props.request(request))
const info = shallowRef<SceneInfo>()
const settings = useSettings(props, info)
const { arrangement, choices } = settings
const { element, describe, reread, goToWorst } = useInspection(client, info, settings)
const view = computed(() =>
  projectionOf(
    settings.camera.value,
    info.value?.bounds ?? UNIT_BOX,
    size.value,
    Boolean(panel.value && !isPosed.value),
  ),
)
const layout = computed(
  () =>
    arrangement.value &&
    layoutOf(arrangement.value, view.value.out, choices.hiddenRegions, Boolean(settings.fieldColouring.value)),
)
const selectedCell = computed(() => element.value?.cell)
const { content, problem, busy } = useContent({ props, client, info, settings, layout, selectedCell })

watch(() => content.value?.field?.time, reread)
/** Maps hold for a whole run, and have no pressure of one instant. */
const caption = computed(() => {
  const { field, info } = content.value ?? {}
  return field && info?.quantities.pressure ? `t = ${formatQuantity(field.time, 's', 4)}` : undefined
})

const clip = computed(() =>
  arrangement.value?.cutAway === 'surfaces' ? frontPlane(arrangement.value, view.value.out) : undefined,
)
const surfaces = computed(() =>
  content.value && arrangement.value
    ? surfaceItems(content.value, arrangement.value, choices.opacity.surfaces, clip.value)
    : [],
)
const shading = computed(() => ({ dark: props.dark, isoOpacity: choices.opacity.isosurfaces }))
const picture = computed(() => ({
  items: content.value ? itemsOf(content.value, surfaces.value, view.value, shading.value, clip.value) : {},
  scale: content.value?.scale,
  view: view.value,
  background: rgb(palette().surface),
  ratio: ratio.value,
}))
const { draw, failure, pending } = useDrawing(container, picture, () => {
  if (content.value) emit('shown', content.value.fieldVersion)
})

/** A click on surfaces that the solver had just replaced. It counts again once the new ones are here. */
let missed: { x: number; y: number; mode: ViewportProps['pickMode'] } | undefined

async function pick(x: number, y: number): Promise<void> {
  const [geometry, mode] = [content.value?.geometry, props.pickMode]
  const hit = pickAt(surfaces.value, view.value, x, y)
  missed = undefined
  const picked = hit && geometry && (await describe(geometry.id, hit))
  if (hit && !picked) {
    if (content.value?.geometry !== geometry) return pick(x, y)
    missed = { x, y, mode }
  }
  if (props.pickMode === 'inspect') element.value = picked
  if (picked) emit('pick', picked)
}
watch(
  () => content.value?.geometry,
  () => missed && missed.mode === props.pickMode && void pick(missed.x, missed.y),
)
const listeners = gestures(settings, view, () => info.value?.dimension === 2, pick)

async function takePicture(): Promise<HTMLCanvasElement> {
  await nextTick()
  const canvas = draw()
  if (!canvas) throw new Error(failure.value)
  return compose(canvas, overlay.value, ratio.value)
}

/** Holds the view at this size and on this background while `work` takes pictures of it. */
function posed<Value>(look: Look, work: (take: typeof takePicture) => Promise<Value>): Promise<Value> {
  return pose(look, () => work(takePicture))
}
defineExpose({ posed })
</script>

<template>
  <div class="viewport" data-testid="viewport" :aria-busy="busy || pending">
    <ViewToolbar v-if="info" v-model:panel="panel" :info :settings />
    <div class="scene">
      <div
        ref="container"
        :class="['canvas', pickMode]"
        tabindex="0"
        role="application"
        aria-label="Scene"
        :aria-description="GESTURE_HELP"
        v-on="listeners"
        @keydown.esc="element = undefined"
      />
      <template v-if="content">
        <svg
          ref="overlay"
          v-bind="size"
          :font-family="FONT"
          font-size="11"
          dominant-baseline="central"
          :stroke="palette().surface"
          stroke-width="3"
          stroke-linejoin="round"
          paint-order="stroke"
        >
          <SceneAxes v-if="choices.axes" :info="content.info" :view />
          <SceneMarkers v-if="choices.markers" :info="content.info" :view :markers />
          <ColourKey :scale="content.scale" :size :caption />
        </svg>
        <ViewPanels
          v-model:panel="panel"
          v-model:element="element"
          :content
          :settings
          :out="view.out"
          @worst="goToWorst(view)"
        />
      </template>
      <p v-else-if="busy" class="empty hint waiting">Drawing the model…</p>
      <p v-if="failure ?? problem" class="notice card problem" role="alert">{{ sentence(failure ?? problem ?? '') }}</p>
    </div>
  </div>
</template>

<style scoped>
.viewport {
  display: flex;
  flex-direction: column;
  height: 100%;
  min-width: 0;
  background: var(--surface);
}
.scene {
  position: relative;
  flex: 1;
  min-height: 0;
  overflow: hidden;
}
.canvas,
.waiting,
svg {
  position: absolute;
  inset: 0;
}
.canvas {
  touch-action: none;
}
.canvas:is(.region, .boundary) {
  cursor: pointer;
}
.canvas.position {
  cursor: crosshair;
}
.waiting,
svg {
  pointer-events: none;
}
.notice {
  position: absolute;
  bottom: 10px;
  left: 50%;
  max-width: 70%;
  transform: translateX(-50%);
}
</style>
