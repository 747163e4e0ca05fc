<script setup lang="ts">
import { computed, ref } from 'vue'
import { reflectionPlot, transmissionPlot } from '../../src-solver/figures/result-plots'
import ChoiceInput from '../fields/ChoiceInput.vue'
import { useComparison } from '../stores/comparison'
import { useResults } from '../stores/results'
import PlotFrame from './PlotFrame.vue'

const QUANTITIES = [
  { value: 'loss', label: 'Transmission loss' },
  { value: 'reflection', label: 'Reflection' },
]

const comparison = useComparison()
const results = useResults()
const quantity = ref('loss')
const loss = computed(() => transmissionPlot(results.tables, comparison.overlay))
const plot = computed(
  () => (quantity.value === 'loss' && loss.value) || reflectionPlot(results.tables, comparison.overlay),
)
</script>

<template>
  <PlotFrame comparable :plot missing="The transmission loss and the reflection appear here when a run is complete.">
    <ChoiceInput v-if="loss" v-model="quantity" label="Which quantity" :options="QUANTITIES" />
  </PlotFrame>
</template>
