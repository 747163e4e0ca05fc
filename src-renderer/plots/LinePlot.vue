<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import type { Plot } from '../../src-solver/figures/plot'
import ChoiceInput from '../fields/ChoiceInput.vue'
import LooseNumbers from '../fields/LooseNumbers.vue'
import { modelHost } from '../links/host'
import { useLatest } from '../links/latest'
import { useLine } from '../stores/line'
import { useModel } from '../stores/model'
import { useResults } from '../stores/results'
import { useStage } from '../stores/stage'
import { colouringsOf } from '../viewport/colourings'
import PlotFrame from './PlotFrame.vue'

const line = useLine()
const model = useModel()
const results = useResults()
const stage = useStage()
const chosen = ref<string>()

// The view paces the frames of a live run, so the line follows what it has drawn.
const profile = useLatest(
  () => ({ ends: line.ends, showing: stage.showing, version: stage.shownVersion }),
  ({ ends, showing }) =>
    ends && showing !== 'mesh' ? modelHost.call('profile', { from: ends[0], to: ends[1] }) : undefined,
)
// Another line's curve must not be read, or exported, as this one's.
watch(
  () => line.ends?.join(';'),
  () => (profile.value = undefined),
)

const describe = (name: string): { label: string; unit: string } => colouringsOf(name, name === 'velocity' ? 3 : 1)[0]
const names = computed(() => Object.keys(profile.value?.values ?? {}))
const quantity = computed({
  get: () => {
    const usual = results.solved?.incident ? 'scattered_pressure' : 'pressure'
    return [chosen.value, usual].find((name) => name && names.value.includes(name)) ?? names.value[0]
  },
  set: (name) => (chosen.value = name),
})

const plot = computed((): Plot | undefined => {
  const y = profile.value?.values[quantity.value]
  if (!profile.value || !y?.some(Number.isFinite)) return undefined
  const { label, unit } = describe(quantity.value)
  return {
    name: 'Along a line',
    x: { name: 'Distance along the line', column: 'distance', unit: 'm' },
    y: { name: label, unit },
    curves: [{ name: label, column: quantity.value, x: profile.value.distances, y, colour: 0 }],
  }
})
const missing = computed(() => {
  if (!line.ends) return 'Give both ends of the line.'
  if (stage.showing === 'mesh') return 'Show a field or a map in the view, and it is plotted along this line.'
  return profile.value ? 'This line does not meet the mesh.' : 'Reading the field…'
})
</script>

<template>
  <div class="stack ends">
    <LooseNumbers v-model="line.from" label="Line from" unit="m" :count="model.dimension ?? 3" />
    <LooseNumbers v-model="line.to" label="Line to" unit="m" :count="model.dimension ?? 3" />
  </div>
  <PlotFrame :plot :missing>
    <ChoiceInput
      v-model="quantity"
      label="Which quantity"
      :options="names.map((value) => ({ value, label: describe(value).label }))"
    />
  </PlotFrame>
</template>

<style scoped>
.ends {
  flex: 0 0 250px;
  padding: 22px 0 0 20px;
}
.ends :deep(.field) {
  grid-template-columns: 60px minmax(0, 1fr);
}
</style>
