<script setup lang="ts">
import { computed } from 'vue'
import type { SceneInfo } from '../../../src-solver/view/protocol'
import { palette } from '../../theme'
import type { Projection } from '../camera'
import { compassOf, rulersOf } from './rulers'

const props = defineProps<{ info: SceneInfo; view: Projection }>()
const rulers = computed(() => rulersOf(props.info, props.view))
const COMPASS_COLOURS: Record<string, string> = { x: '#d9534a', y: '#2f9e5f', z: '#3f83e0' }
</script>

<template>
  <g data-testid="axes" :fill="palette().muted">
    <g v-for="{ path, labels, title } in rulers" :key="title.text">
      <path :d="path" fill="none" :stroke="palette().muted" stroke-width="1" />
      <text v-for="{ at, text, anchor } in labels" :key="text" :x="at[0]" :y="at[1]" :text-anchor="anchor">{{
        text
      }}</text>
      <text :x="title.at[0]" :y="title.at[1]" :text-anchor="title.anchor" :fill="palette().text">{{ title.text }}</text>
    </g>
    <g
      v-if="info.dimension === 3"
      :transform="`translate(38 ${view.height - 32})`"
      text-anchor="middle"
      font-weight="600"
    >
      <g v-for="{ name, tip } in compassOf(view)" :key="name" :fill="COMPASS_COLOURS[name]">
        <path
          :d="`M0,0L${tip.map((x) => 19 * x)}`"
          :stroke="COMPASS_COLOURS[name]"
          stroke-width="2"
          stroke-linecap="round"
        />
        <text :x="tip[0] * (19 + 8 / Math.hypot(...tip))" :y="tip[1] * (19 + 8 / Math.hypot(...tip))">{{ name }}</text>
      </g>
    </g>
  </g>
</template>
