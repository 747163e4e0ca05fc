<script setup lang="ts">
import { useLayout } from '../stores/layout'
import type { Plot } from './plot'
import PlotChart from './PlotChart.vue'

/** A plot of the dock. The slot's controls go to the dock's bar; `missing` says how to get the plot. */
defineProps<{ plot?: Plot; missing: string }>()
const layout = useLayout()
</script>

<template>
  <template v-if="plot">
    <Teleport defer to="#plot-controls"><slot /></Teleport>
    <PlotChart :plot :secondary="layout.page !== 'model'" />
  </template>
  <div v-else class="empty grow">
    <p>{{ missing }}</p>
  </div>
</template>
