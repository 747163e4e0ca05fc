<script setup lang="ts">
import { Focus } from 'lucide-vue-next'
import { NCheckbox } from 'naive-ui'
import { computed } from 'vue'
import { categoryColour, css } from '../../../src-solver/figures/colour-maps'
import type { SceneInfo } from '../../../src-solver/view/protocol'
import ChoiceInput from '../../fields/ChoiceInput.vue'
import IconButton from '../../frame/IconButton.vue'
import type { Arrangement } from '../arrangement'
import type { Settings } from '../use-settings'
import OpacitySlider from './OpacitySlider.vue'

const props = defineProps<{ info: SceneInfo; settings: Settings; arrangement: Arrangement; nodesMissing: boolean }>()
const { choices, arrange } = props.settings

const OUTER: { value: Arrangement['outer']; label: string }[] = [
  { value: 'solid', label: 'Solid' },
  { value: 'far', label: 'Far walls' },
  { value: 'outline', label: 'Outline' },
]

const regions = computed(() =>
  props.info.regions.map((region, index) => ({ ...region, index })).filter(({ cells }) => cells),
)
const othersThan = (region: number): number[] =>
  regions.value.map(({ index }) => index).filter((index) => index !== region)
const isAlone = (region: number): boolean =>
  !choices.hiddenRegions.includes(region) && othersThan(region).every((index) => choices.hiddenRegions.includes(index))

function show(region: number, shown: boolean): void {
  choices.hiddenRegions = shown
    ? choices.hiddenRegions.filter((index) => index !== region)
    : [...choices.hiddenRegions, region]
}

function isolate(region: number): void {
  choices.hiddenRegions = isAlone(region) ? [] : othersThan(region)
}
</script>

<template>
  <div class="switches">
    <NCheckbox
      size="small"
      label="Element edges"
      :checked="arrangement.edges"
      @update:checked="arrange({ edges: $event })"
    />
    <NCheckbox v-model:checked="choices.axes" size="small" label="Axes" />
    <NCheckbox
      size="small"
      label="Solution nodes"
      :checked="arrangement.nodes"
      @update:checked="arrange({ nodes: $event })"
    />
    <NCheckbox v-model:checked="choices.markers" size="small" label="Markers" />
    <NCheckbox
      v-if="info.dimension === 3"
      size="small"
      label="Inner surfaces"
      :checked="arrangement.inner"
      @update:checked="arrange({ inner: $event })"
    />
  </div>
  <p v-if="nodesMissing" class="caution">
    Nodes are drawn on faces, and only while few enough are in view to tell apart.
  </p>
  <div v-if="info.dimension === 3" class="row">
    <span class="muted">Outer surface</span>
    <ChoiceInput
      class="grow"
      label="Outer surface"
      :options="OUTER"
      :model-value="arrangement.outer"
      @update:model-value="arrange({ outer: $event })"
    />
  </div>
  <OpacitySlider v-if="info.dimension === 3" v-model="choices.opacity.surfaces" label="Opacity of the surfaces" />
  <ul v-if="regions.length > 1">
    <li v-for="{ name, index } in regions" :key="index" class="row">
      <NCheckbox
        size="small"
        :aria-label="`Show ${name}`"
        :checked="!choices.hiddenRegions.includes(index)"
        @update:checked="show(index, $event)"
      />
      <span class="swatch" :style="{ background: css(categoryColour(index)) }" />
      <span class="grow clipped" :title="name">{{ name }}</span>
      <IconButton :icon="Focus" :label="`Isolate ${name}`" :pressed="isAlone(index)" @click="isolate(index)" />
    </li>
  </ul>
</template>

<style scoped>
.switches {
  display: grid;
  grid-template-columns: auto auto;
  gap: 4px 0;
}
ul {
  padding-top: 4px;
  border-top: 1px solid var(--line);
}
.swatch {
  flex: none;
  width: 12px;
  height: 12px;
  border-radius: 2px;
}
</style>
