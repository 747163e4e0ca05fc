<script setup lang="ts">
import { ChartColumn, Eye, House, Layers, Lock, LockOpen, Slice } from 'lucide-vue-next'
import { NButton } from 'naive-ui'
import { computed, watch } from 'vue'
import type { MeshColouring, SceneInfo } from '../../../src-solver/view/protocol'
import ChoiceInput from '../../fields/ChoiceInput.vue'
import IconButton from '../../frame/IconButton.vue'
import { AXIS_VIEWS, fitted } from '../camera'
import { fieldColourings, MESH_LABELS } from '../colourings'
import type { Settings } from '../use-settings'
import { AXIS_NAMES } from '../vectors'

export type PanelName = 'Show' | 'Cuts' | 'Contours' | 'Range' | 'Quality'

const props = defineProps<{ info: SceneInfo; settings: Settings }>()
const panel = defineModel<PanelName>('panel')
const { choices, meshColouring, fieldColouring, moveCamera } = props.settings

const options = computed(() => [
  ...fieldColourings(props.info).map(({ key, label, kind }) => ({
    value: key,
    label: kind === 'level' ? `${label} (dB)` : label,
  })),
  ...props.info.colourings.map((value) => ({ value, label: MESH_LABELS[value] })),
])

function colourBy(value?: string): void {
  choices.preferField = !props.info.colourings.includes(value as MeshColouring)
  if (choices.preferField) choices.field = value
  else choices.mesh = value as MeshColouring
}

const buttons = computed(() => {
  const solid = props.info.dimension === 3
  const field = fieldColouring.value
  const all = [
    { name: 'Show', icon: Eye, offered: true },
    { name: 'Cuts', icon: Slice, offered: solid },
    { name: 'Contours', label: solid ? 'Isosurfaces' : 'Contours', icon: Layers, offered: field },
    { name: 'Range', icon: field && choices.lockedRanges[field.key] ? Lock : LockOpen, offered: field },
    { name: 'Quality', icon: ChartColumn, offered: !field },
  ]
  return all.filter(({ offered }) => offered) as (Omit<(typeof all)[0], 'name'> & { name: PanelName })[]
})

watch(buttons, (offered) => {
  if (!offered.some(({ name }) => name === panel.value)) panel.value = undefined
})

function toggle(name: PanelName): void {
  const opened = panel.value === name ? undefined : name
  panel.value = opened
  if (opened === 'Quality') colourBy('quality')
  if (opened === 'Contours') choices.isosurfaces = true
}
</script>

<template>
  <div class="toolbar" role="toolbar" aria-label="View">
    <ChoiceInput
      class="colour"
      label="Colour by"
      :options
      :model-value="fieldColouring?.key ?? meshColouring"
      @update:model-value="colourBy"
    />
    <NButton
      v-for="{ name, label, icon } in buttons"
      :key="name"
      size="small"
      :quaternary="panel !== name"
      :secondary="panel === name"
      :type="panel === name ? 'primary' : 'default'"
      :aria-expanded="panel === name"
      @click="toggle(name)"
    >
      <template #icon><component :is="icon" :size="15" /></template>
      {{ label ?? name }}
    </NButton>
    <span class="grow" />
    <template v-if="info.dimension === 3">
      <NButton
        v-for="(name, axis) in AXIS_NAMES"
        :key="name"
        class="axis"
        size="small"
        quaternary
        :title="`Look along ${name}`"
        :aria-label="`Look along ${name}`"
        @click="moveCamera(fitted(AXIS_VIEWS[axis]))"
      >
        {{ name.toUpperCase() }}
      </NButton>
    </template>
    <IconButton :icon="House" label="Reset the view" @click="moveCamera()" />
  </div>
</template>

<style scoped>
.toolbar {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 2px;
  padding: 4px 8px;
  border-bottom: 1px solid var(--line);
}
.colour {
  width: 184px;
  margin-right: 6px;
}
.axis {
  width: 28px;
  padding: 0;
}
</style>
