<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed } from 'vue'
import { css, POOR_TO_GOOD } from '../../../src-solver/figures/colour-maps'
import type { SceneInfo } from '../../../src-solver/view/protocol'
import { formatCount, formatNumber } from '../../format'

const props = defineProps<{ quality: SceneInfo['quality'] }>()
defineEmits<{ worst: [] }>()

const most = computed(() => Math.max(1, ...props.quality.histogram))
const bars = computed(() =>
  props.quality.histogram.map((count, bin, { length }) => ({
    count,
    title: `${formatNumber(bin / length)} to ${formatNumber((bin + 1) / length)}: ${formatCount(count, 'element')}`,
    // One poor element among thousands must still show.
    style: {
      height: count ? `max(3px, ${(100 * count) / most.value}%)` : '0',
      background: css(POOR_TO_GOOD((bin + 0.5) / length)),
    },
  })),
)
</script>

<template>
  <div>
    <p class="hint">Elements per bin, up to {{ formatCount(most) }}</p>
    <div class="histogram" role="img" aria-label="Histogram of element quality">
      <div v-for="{ count, title, style } in bars" :key="title" :title :data-count="count"><div :style /></div>
    </div>
    <p class="hint ends"><span>0</span><span>min J / max J</span><span>1</span></p>
  </div>
  <p v-if="quality.tangled" class="problem">
    {{ formatCount(quality.tangled, 'element is', 'elements are') }} tangled.
  </p>
  <NButton size="small" @click="$emit('worst')">Go to the worst element ({{ formatNumber(quality.worst, 2) }})</NButton>
</template>

<style scoped>
.histogram {
  display: flex;
  gap: 1px;
  height: 56px;
  border-top: 1px dotted var(--line);
  border-bottom: 1px solid var(--muted);
}
.histogram > div {
  display: grid;
  flex: 1;
  align-items: end;
}
.ends {
  display: flex;
  justify-content: space-between;
}
</style>
