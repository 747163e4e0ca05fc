<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import { FREQUENCY, TIME, type Plot } from '../../src-solver/figures/plot'
import { signalsOf } from '../case/starters'
import ChoiceInput from '../fields/ChoiceInput.vue'
import { formatQuantity } from '../format'
import { errandHost } from '../links/host'
import { useLatest } from '../links/latest'
import { useModel } from '../stores/model'
import PlotChart from './PlotChart.vue'
import PlotFrame from './PlotFrame.vue'

const props = defineProps<{ draft: Case }>()
const model = useModel()
const signals = computed(() => signalsOf(props.draft))
const index = ref(0)
const chosen = computed(() => signals.value.at(index.value))

// The signal that was last added or edited is the one to see.
watch(
  () => signals.value.map(({ signal }) => JSON.stringify(signal)),
  (now, before) => {
    const edited = now.findIndex((text, place) => text !== before[place])
    if (edited >= 0 || index.value >= now.length) index.value = Math.max(0, edited)
  },
)

// What is wrong with a signal is said beside its field.
const curves = useLatest(
  () => JSON.stringify(chosen.value?.signal),
  () => chosen.value && errandHost.call('signal', { signal: chosen.value.signal }),
)

const trace = computed((): Plot | undefined => {
  if (!curves.value) return undefined
  const [x, y] = curves.value.trace.values
  return {
    name: 'Signal',
    x: TIME,
    y: { name: 'Signal' },
    curves: [{ name: 'Signal', column: 'signal', x, y, colour: 0 }],
  }
})

const spectrum = computed((): Plot | undefined => {
  if (!curves.value) return undefined
  const [x, y] = curves.value.spectrum.values
  const limit = model.maxFrequency
  const name = 'Signal spectrum'
  const mark = limit ? { x: limit, label: `Mesh limit, ${formatQuantity(limit, 'Hz')}`, shadeBeyond: true } : undefined
  // The axis reaches the limit, however far off it is.
  const padded = limit && 1.15 * limit > x[x.length - 1] ? { x: [...x, 1.15 * limit], y: [...y, 0] } : { x, y }
  return { name, x: FREQUENCY, y: { name: 'Spectrum / peak' }, curves: [{ name, ...padded, colour: 0 }], mark }
})
</script>

<template>
  <PlotFrame :plot="trace" :missing="signals.length ? '' : 'Add an excitation to see its signal and spectrum here.'">
    <ChoiceInput
      v-if="signals.length > 1"
      v-model="index"
      label="Which signal"
      :options="signals.map(({ name }, value) => ({ value, label: name }))"
    />
  </PlotFrame>
  <PlotChart v-if="spectrum" :plot="spectrum" secondary />
</template>
