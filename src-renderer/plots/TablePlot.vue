<script setup lang="ts">
import { NCheckbox } from 'naive-ui'
import { computed, ref } from 'vue'
import {
  hasScattered,
  peakPlot,
  probePlot,
  solidProbePlot,
  spectrumPlot,
  type Part,
  type SolidQuantity,
} from '../../src-solver/figures/probe-plots'
import { crossSectionPlot, energyPlot } from '../../src-solver/figures/result-plots'
import ChoiceInput from '../fields/ChoiceInput.vue'
import { useComparison } from '../stores/comparison'
import { useModel } from '../stores/model'
import { useResults } from '../stores/results'
import { useStage } from '../stores/stage'
import PlotFrame from './PlotFrame.vue'

const PARTS: { value: Part | 'peaks'; label: string }[] = [
  { value: 'both', label: 'Total and scattered' },
  { value: 'total', label: 'Total' },
  { value: 'scattered', label: 'Scattered' },
]
const PEAKS = { value: 'peaks' as const, label: 'Peak at each probe' }
const IN_SOLIDS: { value: SolidQuantity; label: string }[] = [
  { value: 'velocity', label: 'Velocity in solids' },
  { value: 'stress', label: 'Stress in solids' },
]
const MISSING = {
  probes: 'Add a probe and run the case to see its pressure here.',
  spectra: 'The spectra of the probes appear here when a run is complete.',
  energy: 'Run the case to see the energy in the mesh here.',
  crossSection: 'Turn on the far field; the scattering cross-section appears here when a run is complete.',
}

const props = defineProps<{ name: keyof typeof MISSING }>()
const model = useModel()
const comparison = useComparison()
const results = useResults()
const stage = useStage()
const chosen = ref<Part | SolidQuantity | 'peaks'>()
const log = ref(false)

const parts = computed(() => [
  ...(hasScattered(results.tables.probes) ? PARTS : [{ value: 'both' as const, label: 'Pressure' }]),
  ...(props.name === 'probes' && (results.solved?.probes.length ?? 0) > 1 ? [PEAKS] : []),
  ...(props.name === 'probes' && results.tables.solidProbes ? IN_SOLIDS : []),
])
const part = computed({
  get() {
    // Without an incident wave, the scattered pressure would only hide the total.
    const wanted = [chosen.value, results.solved?.incident ? 'both' : 'total'] as const
    return wanted.find((each) => parts.value.some(({ value }) => value === each)) ?? 'both'
  },
  set: (value) => (chosen.value = value),
})

const plot = computed(() => {
  const { tables, snapshots, snapshot } = results
  const { overlay } = comparison
  const dimension = results.solved?.incident?.direction.length ?? model.dimension ?? 3
  if (part.value === 'peaks') return peakPlot(tables, overlay)
  if (part.value === 'velocity' || part.value === 'stress') return solidProbePlot(tables, part.value, overlay)
  if (props.name === 'spectra') return spectrumPlot(tables, part.value, overlay)
  if (props.name === 'crossSection') return crossSectionPlot(tables, dimension, overlay)
  const history =
    props.name === 'probes' ? probePlot(tables, part.value, overlay) : energyPlot(tables, dimension, log.value, overlay)
  const time = stage.showing === 'snapshot' ? snapshots[snapshot]?.time : undefined
  return history && time !== undefined ? { ...history, mark: { x: time, label: '' } } : history
})
</script>

<template>
  <PlotFrame comparable :plot :missing="MISSING[name]">
    <NCheckbox v-if="name === 'energy'" v-model:checked="log" size="small" label="Logarithmic" />
    <ChoiceInput
      v-else-if="name !== 'crossSection' && parts.length > 1"
      v-model="part"
      label="Which pressure"
      :options="parts"
    />
  </PlotFrame>
</template>
