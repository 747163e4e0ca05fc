<script setup lang="ts">
import { computed } from 'vue'
import { differencePlot } from '../../src-solver/figures/difference'
import type { Plot } from '../../src-solver/figures/plot'
import { useComparison } from '../stores/comparison'
import PlotChart from './PlotChart.vue'

/** A plot of the dock. The slot's controls go to the dock's bar; `missing` says how to get the plot. */
const props = defineProps<{ plot?: Plot; missing: string; comparable?: boolean }>()
const comparison = useComparison()
const difference = computed(() =>
  props.comparable && props.plot && comparison.overlay ? differencePlot(props.plot) : undefined,
)
</script>

<template>
  <template v-if="plot">
    <Teleport defer to="#plot-controls"><slot /></Teleport>
    <Teleport v-if="difference" defer to="#plot-upshot">: {{ difference.upshot }}.</Teleport>
    <PlotChart :plot="(comparison.asDifference && difference?.plot) || plot" />
  </template>
  <div v-else class="empty grow">
    <p>{{ missing }}</p>
  </div>
</template>
