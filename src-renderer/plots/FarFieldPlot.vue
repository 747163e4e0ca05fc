<script setup lang="ts">
import { computed, ref } from 'vue'
import { exactCurve, type Asked } from '../../src-solver/figures/exact-curve'
import { anglesOf, farFieldOf, isBackscatter } from '../../src-solver/figures/far-field'
import { asPolar, farFieldPlot, sectionOf, usualFrequency } from '../../src-solver/figures/far-field-plots'
import ChoiceInput from '../fields/ChoiceInput.vue'
import { formatNumber, formatQuantity, formatVector } from '../format'
import TabStrip from '../frame/TabStrip.vue'
import { errandHost } from '../links/host'
import { useLatest } from '../links/latest'
import { useComparison } from '../stores/comparison'
import { useModel } from '../stores/model'
import { useResults } from '../stores/results'
import PatternPlot from './PatternPlot.vue'
import PlotChart from './PlotChart.vue'
import PlotFrame from './PlotFrame.vue'

/** Target strength round the body at one frequency, or else over frequency in one direction. */
const props = defineProps<{ polar: boolean }>()
const model = useModel()
const comparison = useComparison()
const results = useResults()
const farField = computed(() => farFieldOf(results.tables.farField, results.tables.farFieldErrors))
const incident = computed(() => results.solved?.incident?.direction)
const dimension = computed(() => incident.value?.length ?? model.dimension ?? 3)
const shape = ref<'cut' | 'solid'>('cut')
const offersSolid = computed(() => props.polar && farField.value && dimension.value === 3)
/** By its label, which outlives another run's other list. */
const chosen = ref<string>()

const options = computed(() => {
  if (!farField.value) return []
  if (props.polar)
    return farField.value.frequencies.map((frequency, value) => ({ value, label: formatQuantity(frequency, 'Hz', 6) }))
  const angles = anglesOf(farField.value, incident.value)
  return farField.value.directions.map((direction, value) => {
    const angle = Number.isNaN(angles[value]) ? '' : `${formatNumber(angles[value])}°: `
    const vector = formatVector(direction.slice(0, dimension.value))
    return { value, label: isBackscatter(direction, incident.value) ? 'Backscatter' : angle + vector }
  })
})
const index = computed({
  get() {
    const usual =
      props.polar && farField.value && results.solved && usualFrequency(farField.value.frequencies, results.solved)
    return options.value.find(({ label }) => label === chosen.value)?.value ?? (usual || 0)
  },
  set: (value) => (chosen.value = options.value[value].label),
})
const cut = computed(() => ({ polar: props.polar, index: index.value }))

const asked = computed((): Asked | undefined => {
  // The series would be of the files as they are now.
  if (results.changedFiles.length) return undefined
  const [table, draft] = [farField.value, results.solved]
  return table && draft && { table, draft, section: sectionOf(table, cut.value, draft), overFrequency: !props.polar }
})
const exact = useLatest(
  asked,
  (now) => now && exactCurve(now, (points) => errandHost.call('exactFarField', { draft: now.draft, points })),
  { cleared: true },
)
const plot = computed(
  () =>
    farField.value &&
    results.solved &&
    farFieldPlot(farField.value, results.solved, cut.value, exact.value, comparison.overlay),
)
</script>

<template>
  <PatternPlot v-if="offersSolid && shape === 'solid'" />
  <template v-else>
    <PlotChart v-if="plot && polar" :plot="asPolar(plot)" secondary />
    <PlotFrame :plot comparable missing="Turn on the far field; it appears here when a run is complete.">
      <ChoiceInput v-model="index" :label="polar ? 'At frequency' : 'In direction'" :options />
    </PlotFrame>
  </template>
  <TabStrip
    v-if="offersSolid"
    v-model="shape"
    class="shapes"
    label="Far field as"
    :tabs="{ cut: 'Cut', solid: '3D pattern' }"
  />
</template>

<style scoped>
.shapes {
  position: absolute;
  bottom: 6px;
  left: 12px;
}
</style>
