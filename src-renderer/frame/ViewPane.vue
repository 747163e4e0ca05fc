<script setup lang="ts">
import { NButton, NSpin } from 'naive-ui'
import { computed, useTemplateRef, watchEffect } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import type { Picked } from '../../src-solver/view/protocol'
import { roundedFor } from '../case/starters'
import { shownView } from '../exports/shown'
import { modelHost, problemOf } from '../links/host'
import { useDocument } from '../stores/document'
import { pointTo, useLayout } from '../stores/layout'
import { useLine } from '../stores/line'
import { useModel } from '../stores/model'
import { useNaming } from '../stores/naming'
import { useResults } from '../stores/results'
import { useRun } from '../stores/run'
import { useStage } from '../stores/stage'
import { dark } from '../theme'
import type { Markers, Requester } from '../viewport/types'
import Viewport from '../viewport/Viewport.vue'

const props = defineProps<{ draft: Case }>()
const document = useDocument()
const layout = useLayout()
const line = useLine()
const model = useModel()
const naming = useNaming()
const results = useResults()
const run = useRun()
const stage = useStage()
const viewport = useTemplateRef('viewport')
watchEffect(() => (shownView.value = viewport.value ?? undefined))

const onMesh = computed(() => stage.showing === 'mesh')
const markers = computed<Markers>(() => {
  const { mesh, sources, probes, incident } = (!onMesh.value && results.solved) || props.draft
  return {
    sources: sources.map(({ position }, index) => ({ name: `Source ${index + 1}`, position })),
    probes,
    incident: incident?.direction,
    plane: 'plane' in mesh ? mesh.plane?.side : undefined,
    line: layout.plot === 'line' && layout.dock !== 'closed' ? line.ends : undefined,
  }
})

// The end of the solver's process is reported once, elsewhere.
const request: Requester = (asked) =>
  modelHost
    .call('view', asked)
    .catch((error) => (['died', 'cancelled'].includes(problemOf(error).kind) ? { stale: true } : Promise.reject(error)))

/** A position with no more digits than a click can mean. */
function tidy(position: number[]): number[] {
  const { min, max } = model.info?.bounds ?? { min: [0], max: [1] }
  const size = Math.max(...max.map((value, axis) => value - min[axis]))
  return position.map((value) => roundedFor(value, size, 4))
}

function onPick({ position, regions, boundaries, exterior, onBorder }: Picked): void {
  if (layout.placing) {
    // Rounding could lift a point off the mesh's surface.
    document.set(layout.placing, exterior ? position : tidy(position))
    layout.placing = undefined
  } else if (naming.waiting) {
    if (onBorder) naming.pick(tidy(position))
  } else if (layout.pickMode === 'region') layout.selected = regions[0] ?? '*'
  else if (layout.pickMode === 'boundary') layout.selected = boundaries[0] ?? (exterior ? '*' : undefined)
}

window.addEventListener('keydown', ({ key }) => key === 'Escape' && (layout.placing = naming.waiting = undefined))
</script>

<template>
  <div class="pane">
    <Viewport
      ref="viewport"
      :request
      :subject="document.generation"
      :awaited="!model.info"
      :mesh-version="stage.meshVersion"
      :field-version="stage.fieldVersion"
      :live="run.state === 'running' && !run.estimating"
      :dark
      :markers
      :incident-amplitude="results.solved?.incident?.amplitude"
      :highlight="layout.highlight"
      :pick-mode="layout.pickMode"
      @pick="onPick"
      @shown="stage.shownVersion = $event"
    />
    <div v-if="onMesh && !model.info" class="empty cover" data-testid="no-mesh">
      <template v-if="model.describing"><NSpin size="small" />Loading the mesh…</template>
      <template v-else>
        <h2>There is no mesh to show</h2>
        <p v-if="model.problems.length" class="hint">{{ pointTo(model.problems[0]) }}</p>
      </template>
    </div>
    <div v-else-if="layout.placing" class="row prompt" role="status">
      Click to place it
      <NButton size="tiny" @click="layout.placing = undefined">Done</NButton>
    </div>
    <div v-else-if="naming.waiting" class="row prompt" role="status">
      Click a wall or an interface
      <NButton size="tiny" @click="naming.waiting = undefined">Cancel</NButton>
    </div>
  </div>
</template>

<style scoped>
.pane {
  position: relative;
  flex: 1;
  min-height: 0;
}
.cover {
  position: absolute;
  inset: 0;
  z-index: 20;
  background: var(--page);
}
.prompt {
  position: absolute;
  right: 10px;
  bottom: 10px;
  z-index: 20;
  padding: 5px 6px 5px 12px;
  border: 1px solid var(--accent);
  border-radius: 7px;
  background: var(--accent-soft);
  white-space: nowrap;
}
</style>
