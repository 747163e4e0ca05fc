<script setup lang="ts">
import { CircleCheck, CircleX, LoaderCircle, Play, Square } from 'lucide-vue-next'
import { NButton } from 'naive-ui'
import { computed, ref, watch } from 'vue'
import { MAX_DEGREE } from '../../src-solver/case/schema'
import type { VerifyRow } from '../../src-solver/hosts/protocol'
import ChoiceInput from '../fields/ChoiceInput.vue'
import { fileStem, formatNumber, sentence } from '../format'
import PlotChart from '../plots/PlotChart.vue'
import { comparisonPlot, convergencePlot } from '../plots/verification-plots'
import { useModel } from '../stores/model'
import { useVerification } from '../stores/verification'

const model = useModel()
const verification = useVerification()
const studies = computed(() => model.catalogue?.verifications ?? [])
const groups = computed(() => {
  const isExample = (name: string): boolean =>
    model.catalogue?.examples.some(({ file }) => fileStem(file) === name) ?? false
  return {
    'The paper’s studies': studies.value.filter(({ name }) => !isExample(name)),
    'The examples': studies.value.filter(({ name }) => isExample(name)),
  }
})
const study = computed(() => studies.value.find(({ name }) => name === verification.selected) ?? studies.value.at(0))
const rowsOf = (name?: string): VerifyRow[] => verification.rows.filter((row) => row.name === name)
const rows = computed(() => rowsOf(study.value?.name))
const convergence = computed(() => study.value && convergencePlot(study.value, rows.value))
const comparison = computed(() => study.value && comparisonPlot(study.value, rows.value.at(-1)))

const degree = ref(0)
watch(study, () => (degree.value = 0))
const degrees = computed(() => [
  { value: 0, label: `Degree ${study.value?.degrees.join(', ')}` },
  ...Array.from({ length: MAX_DEGREE }, (_, index) => ({ value: index + 1, label: `Degree ${index + 1} only` })),
])
const exponential = (value?: number): string => value?.toExponential(2) ?? '–'

function verdictOf({ passed }: VerifyRow): { text: string; tone: string } {
  if (passed === undefined) return { text: 'no bound', tone: 'muted' }
  return passed ? { text: 'passed', tone: 'good' } : { text: 'failed', tone: 'error' }
}
</script>

<template>
  <div class="side-page">
    <aside class="stack">
      <h2>Verification</h2>
      <p class="hint">Each study runs the solver, on this computer, against an exact solution.</p>
      <template v-for="(group, heading) in groups" :key="heading"
        ><h3>{{ heading }}</h3>
        <ul :aria-label="heading">
          <li v-for="{ name, title } in group" :key="name">
            <button
              class="plain row"
              :aria-current="name === study?.name"
              :data-study="name"
              @click="verification.selected = name"
            >
              <span class="grow">{{ title }}</span>
              <LoaderCircle v-if="verification.running === name" :size="15" class="muted" aria-label="running" />
              <CircleX
                v-else-if="rowsOf(name).some(({ passed }) => passed === false)"
                :size="15"
                color="var(--error)"
                aria-label="failed"
              />
              <CircleCheck
                v-else-if="rowsOf(name).some(({ passed }) => passed)"
                :size="15"
                color="var(--good)"
                aria-label="passed"
              />
            </button>
          </li></ul
      ></template>
    </aside>
    <section v-if="study && convergence" class="grow study">
      <div class="row">
        <div class="grow">
          <h2>{{ study.title }}</h2>
          <p class="hint">{{ sentence(`Measured: the ${study.measure}`) }}</p>
        </div>
        <ChoiceInput v-model="degree" class="degrees" label="Degrees" :options="degrees" />
        <NButton v-if="verification.running" size="small" @click="verification.stop">
          <template #icon><Square :size="14" /></template>
          Stop the study
        </NButton>
        <NButton v-else size="small" type="primary" @click="verification.start(study.name, degree || undefined)">
          <template #icon><Play :size="14" fill="currentColor" /></template>
          Run the study
        </NButton>
      </div>
      <div v-if="convergence.curves.length" class="plots">
        <PlotChart :plot="convergence" />
        <PlotChart v-if="comparison" :plot="comparison" secondary />
      </div>
      <div v-else class="empty grow">
        {{ verification.running === study.name ? 'Running…' : 'Run the study to see its errors here.' }}
      </div>
      <div v-if="rows.length" class="rows">
        <table class="data" aria-label="Errors">
          <thead>
            <tr>
              <th class="text">Coupling</th>
              <th>Degree</th>
              <th>Error</th>
              <th>log₁₀</th>
              <th>Passes from</th>
              <th>Passes up to</th>
              <th>Time (s)</th>
              <th>Verdict</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="row in rows" :key="`${row.coupling}${row.degree}`">
              <td class="text">{{ row.coupling }}</td>
              <td>{{ row.degree }}</td>
              <td>{{ exponential(row.maxError) }}</td>
              <td>{{ Math.log10(row.maxError).toFixed(3) }}</td>
              <td>{{ exponential(row.floor) }}</td>
              <td>{{ exponential(row.bound) }}</td>
              <td>{{ formatNumber(row.seconds, 2) }}</td>
              <td :style="{ color: `var(--${verdictOf(row).tone})` }">
                {{ verdictOf(row).text }}
              </td>
            </tr>
          </tbody>
        </table>
      </div>
    </section>
  </div>
</template>

<style scoped>
li button.plain {
  width: calc(100% + 16px);
  margin: 0 -8px;
  padding: 5px 8px;
  border-radius: 5px;
  line-height: 1.3;
}
li button.plain:hover {
  background: var(--raised);
}
li button.plain[aria-current='true'] {
  background: var(--accent-soft);
  color: var(--accent);
}
.degrees {
  width: 210px;
}
.plots {
  display: flex;
  flex: 1;
  min-height: 0;
}
</style>
