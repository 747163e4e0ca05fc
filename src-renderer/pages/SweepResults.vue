<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, ref, shallowRef, watch } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import { changesBetween } from '../../src-solver/figures/settings'
import { OWN_FREQUENCY, SweepPlots } from '../../src-solver/figures/sweep-plots'
import type { StoredSweep } from '../../src-solver/hosts/protocol'
import { inBrief } from '../case/compare'
import { describeChanged } from '../case/files'
import ChoiceInput from '../fields/ChoiceInput.vue'
import LooseNumbers from '../fields/LooseNumbers.vue'
import { formatQuantity } from '../format'
import TabStrip from '../frame/TabStrip.vue'
import PlotChart from '../plots/PlotChart.vue'
import { restoreSetUp } from '../run-actions'
import { useSweep } from '../stores/sweep'
import { positive } from '../typing/checks'
import SweepTables from './SweepTables.vue'

type Tab = 'strength' | 'frequency' | 'polar' | 'map' | 'mean' | 'peaks' | 'runs' | 'table'

const props = defineProps<{ result: StoredSweep; draft: Case }>()
const sweep = useSweep()
const plots = computed(() => new SweepPlots(props.result))
const peaks = computed(() => plots.value.peaks())
const changes = computed(() => {
  const all = [...describeChanged(sweep.changedFiles), ...changesBetween(props.result.case, props.draft)]
  return inBrief(all) || 'what is varied'
})

const tabs = computed((): Partial<Record<Tab, string>> => {
  const { frequencies, angleAxis } = plots.value
  return {
    ...(frequencies.length > 0 && { strength: props.result.case.ports ? 'Ports' : 'Target strength' }),
    ...(frequencies.length > 0 && angleAxis >= 0 && { polar: 'Polar' }),
    ...(frequencies.length > 1 && { frequency: 'Over frequency', map: 'Map' }),
    ...(frequencies.length > 0 && angleAxis >= 0 && { mean: 'Mean over tilt' }),
    ...(peaks.value.curves.length > 0 && { peaks: 'Probe peaks' }),
    runs: 'Runs',
    table: 'Merged table',
  }
})
const tab = computed({
  get: () => (sweep.tab && sweep.tab in tabs.value ? sweep.tab : Object.keys(tabs.value)[0]) as Tab,
  set: (name) => (sweep.tab = name),
})

const chosen = ref<number>()
const frequency = computed({
  get: () =>
    [OWN_FREQUENCY, ...plots.value.frequencies].find((each) => each === chosen.value) ?? plots.value.usualFrequency,
  set: (value) => (chosen.value = value),
})
const frequencies = computed(() => [
  ...(plots.value.usualFrequency === OWN_FREQUENCY ? [{ value: OWN_FREQUENCY, label: 'Each signal’s own' }] : []),
  ...plots.value.frequencies.map((value) => ({ value, label: formatQuantity(value, 'Hz', 6) })),
])
const mapIndex = ref(0)
const maps = computed(() => plots.value.mapNames.map((label, value) => ({ value, label })))

const centre = shallowRef<number[]>()
const deviation = shallowRef<number[] | undefined>([plots.value.usualTilt.deviation])
watch(
  () => plots.value.usualTilt.mean,
  (mean) => (centre.value = [mean]),
  { immediate: true },
)
const mean = computed(() =>
  tab.value === 'mean' && centre.value && deviation.value
    ? plots.value.mean({ mean: centre.value[0], deviation: deviation.value[0] })
    : undefined,
)

const plot = computed(() => {
  if (tab.value === 'strength') return plots.value.strengths(frequency.value)
  if (tab.value === 'polar') return plots.value.polar(frequency.value)
  if (tab.value === 'frequency') return plots.value.overFrequency()
  if (tab.value === 'map') return plots.value.map(mapIndex.value)
  return tab.value === 'peaks' ? peaks.value : mean.value?.plot
})
</script>

<template>
  <section class="grow study">
    <div v-if="sweep.outdated" class="row card caution" data-testid="sweep-note">
      <span class="grow">These results are of another set-up. Changed since: {{ changes }}.</span>
      <NButton size="small" :disabled="sweep.active" @click="restoreSetUp(result.case, result.axes)"
        >Go back to its set-up</NButton
      >
    </div>
    <div class="row bar">
      <TabStrip v-model="tab" label="Sweep results" :tabs />
      <span class="grow" />
      <ChoiceInput
        v-if="tab === 'strength' || tab === 'polar'"
        v-model="frequency"
        class="choice"
        label="At frequency"
        :options="frequencies"
      />
      <ChoiceInput
        v-if="tab === 'map' && maps.length > 1"
        v-model="mapIndex"
        class="choice"
        label="Which map"
        :options="maps"
      />
    </div>
    <div v-show="tab === 'mean'" class="row tilt">
      <LooseNumbers v-model="centre" label="Mean angle" unit="°" />
      <LooseNumbers v-model="deviation" label="Standard deviation" unit="°" :check="positive" />
      <p class="hint grow">The cross-section is averaged over a normal distribution of the incidence angle.</p>
    </div>
    <p v-for="doubt in mean?.doubts" :key="doubt" class="caution">{{ doubt }}</p>
    <PlotChart v-if="plot" :plot :class="{ stale: sweep.outdated }" />
    <SweepTables v-if="tab === 'table'" :result merged />
    <SweepTables v-else-if="tab === 'runs' || tab === 'strength' || tab === 'peaks'" :result :brief="tab !== 'runs'" />
  </section>
</template>

<style scoped>
.bar {
  min-height: 28px;
}
.choice {
  width: 190px;
}
.tilt {
  gap: 20px;
}
.tilt > .field {
  flex: 0 0 190px;
}
.stale {
  opacity: 0.7;
}
</style>
