<script setup lang="ts">
import { computed } from 'vue'
import type { Case } from '../../../src-solver/case/schema'
import type { Catalogue } from '../../../src-solver/hosts/protocol'
import { sketchOf } from './sketch'

const props = defineProps<{ example: Case; materials: Catalogue['materials'] }>()
const sketch = computed(() => sketchOf(props.example, props.materials))
</script>

<template>
  <svg viewBox="-120 -50 240 100" aria-hidden="true" fill="none">
    <path
      v-for="({ path, look, opacity, transform }, index) in sketch.parts"
      :key="index"
      :d="path"
      :class="look"
      :opacity
      :transform
    />
    <template v-if="sketch.dimension">
      <rect x="88" y="-43" width="25" height="16" rx="4" fill="var(--surface)" />
      <text x="100.5" y="-31.4">{{ sketch.dimension }}D</text>
    </template>
  </svg>
</template>

<style scoped>
svg {
  flex: none;
  width: 100%;
  background: var(--accent-soft);
  stroke-width: 3.5;
}
.crest {
  stroke: #d9534a;
}
.trough {
  stroke: #4a7fe0;
}
.front {
  opacity: 0.75;
  stroke-width: 6;
}
.grid {
  opacity: 0.25;
  stroke: var(--muted);
  stroke-width: 0.7;
}
.walls {
  stroke: var(--muted);
  stroke-width: 5;
}
.arrow,
.soft,
.liquid,
.solid,
.gas,
.lossy,
.weak {
  stroke: var(--text);
  stroke-width: 1.5;
}
.equator {
  opacity: 0.5;
  stroke: var(--text);
  stroke-width: 1;
}
.mirror {
  fill: var(--accent-soft);
  fill-opacity: 0.8;
  stroke: var(--text);
  stroke-dasharray: 9 3 2 3;
  stroke-width: 1;
}
.point {
  fill: var(--text);
}
.rigid {
  fill: var(--muted);
}
.soft {
  fill: var(--surface);
}
.liquid {
  fill: #e9b95c;
}
.solid {
  fill: #a9b6c6;
}
.gas {
  fill: #9fe8e0;
}
.lossy {
  fill: #b5704d;
}
.weak {
  fill: var(--accent-soft);
  stroke-dasharray: 3 3;
  stroke-width: 1;
}
text {
  fill: var(--text);
  font-size: 10px;
  font-weight: 600;
  text-anchor: middle;
}
</style>
