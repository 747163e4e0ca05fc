<script setup lang="ts">
import { computed } from 'vue'
import type { CellData, Vector } from '../../../src-solver/view/protocol'
import { PANEL_WIDTH } from '../camera'
import type { Content } from '../use-content'
import type { Settings } from '../use-settings'
import ContoursPanel from './ContoursPanel.vue'
import CutsPanel from './CutsPanel.vue'
import ElementFacts from './ElementFacts.vue'
import FloatingCard from './FloatingCard.vue'
import QualityPanel from './QualityPanel.vue'
import RangePanel from './RangePanel.vue'
import ShowPanel from './ShowPanel.vue'
import type { PanelName } from './ViewToolbar.vue'

const props = defineProps<{ content: Content; settings: Settings; out: Vector }>()
const panel = defineModel<PanelName>('panel')
const element = defineModel<CellData>('element')
defineEmits<{ worst: [] }>()
const { arrangement, fieldColouring: colouring } = props.settings
const info = computed(() => props.content.info)
const contours = computed(() => (info.value.dimension === 3 ? 'isosurfaces' : 'contours'))

function close(): void {
  panel.value = undefined
}
</script>

<template>
  <div v-if="arrangement" class="panels stack" :style="{ width: `${PANEL_WIDTH}px` }">
    <FloatingCard v-if="panel === 'Show'" title="Show" @close="close">
      <ShowPanel :info :settings :arrangement :nodes-missing="arrangement.nodes && !content.geometry.nodes.length" />
    </FloatingCard>
    <FloatingCard v-else-if="panel === 'Cuts'" title="Cut planes" @close="close">
      <CutsPanel :info :settings :arrangement :out />
    </FloatingCard>
    <FloatingCard v-else-if="panel === 'Contours' && colouring" :title="contours" @close="close">
      <ContoursPanel :settings :colouring :isovalues="content.isovalues" :noun="contours" />
    </FloatingCard>
    <FloatingCard v-else-if="panel === 'Range' && colouring && content.field" title="Colour range" @close="close">
      <RangePanel :settings :colouring :range="content.field.range" />
    </FloatingCard>
    <FloatingCard v-else-if="panel === 'Quality'" title="Element quality" @close="close">
      <QualityPanel :quality="info.quality" @worst="$emit('worst')" />
    </FloatingCard>
    <FloatingCard v-if="element" :title="`Element ${element.tag}`" @close="element = undefined">
      <ElementFacts :info :element />
    </FloatingCard>
  </div>
</template>

<style scoped>
.panels {
  position: absolute;
  top: 6px;
  left: 8px;
  gap: 6px;
  max-height: calc(100% - 12px);
  overflow-y: auto;
}
</style>
