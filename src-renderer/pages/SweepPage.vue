<script setup lang="ts">
import { Play, Square } from 'lucide-vue-next'
import { NButton, NProgress } from 'naive-ui'
import { computed, onMounted } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import { sweepables } from '../case/sweepable'
import PathField from '../fields/PathField.vue'
import { formatCount, formatDuration, sentence } from '../format'
import { shell } from '../links/shell'
import AddButton from '../panels/AddButton.vue'
import { defaultFolder } from '../stores/folders'
import { explain } from '../stores/layout'
import { useMessages } from '../stores/messages'
import { useModel } from '../stores/model'
import { useRun } from '../stores/run'
import { starterAxis, useSweep, type SweepAxis } from '../stores/sweep'
import SweepAxisCard from './SweepAxisCard.vue'
import SweepResults from './SweepResults.vue'

const props = defineProps<{ draft: Case }>()
const messages = useMessages()
const model = useModel()
const run = useRun()
const sweep = useSweep()
const choices = computed(() => sweepables(props.draft))
const count = (state: string): number => sweep.wanted.filter((member) => member.state === state).length
const total = computed(() => sweep.axes.reduce((product, { values }) => product * values.length, 1))
const unfinished = computed(() => sweep.wanted.length > count('complete') + count('failed'))
const locked = computed(() => sweep.active || run.active)

const status = computed(() => {
  if (sweep.wanted.length) return `${count('complete')} of ${formatCount(total.value, 'run')} complete`
  const seconds = model.report && total.value * model.report.estimatedSeconds
  return formatCount(total.value, 'run') + (seconds ? `, about ${formatDuration(seconds)} at this case’s size` : '')
})

function replace(index: number, ...axes: SweepAxis[]): void {
  sweep.axes = [...sweep.axes.slice(0, index), ...axes, ...sweep.axes.slice(index + 1)]
}

function addAxis(): void {
  const unused = choices.value.find((choice) => sweep.axes.every((axis) => axis.key !== choice.key))
  replace(sweep.axes.length, starterAxis(unused ?? choices.value[0]))
}

async function chooseFolder(): Promise<void> {
  const folder = await shell('chooseTarget', { kind: 'folder', name: 'Choose a folder for the sweep' })
  if (folder) await messages.attempt('Cannot read this sweep', () => sweep.load(folder))
}

onMounted(() =>
  messages.attempt('Cannot find a folder for the sweep', async () => {
    const usual = sweep.folder ?? (await defaultFolder('sweep'))
    sweep.folder ??= usual
  }),
)
</script>

<template>
  <div class="side-page">
    <aside class="stack">
      <h2>Sweep</h2>
      <p class="hint">
        Runs this case once for each value, and plots the results together. Finished runs are kept, and the sweep is
        saved with the case.
      </p>
      <div class="stack" :inert="locked || undefined" :style="{ opacity: locked ? 0.65 : 1 }">
        <SweepAxisCard
          v-for="(axis, index) in sweep.axes"
          :key="index"
          :index
          :axis
          :choices
          :removable="sweep.axes.length > 1"
          @change="replace(index, $event)"
          @remove="replace(index)"
        />
        <AddButton @click="addAxis">Vary another value too</AddButton>
        <PathField label="Folder" :path="sweep.folder" :hint="sweep.folder" @choose="chooseFolder" />
      </div>
      <p v-if="!draft.farField && !draft.ports && !draft.probes.length && !draft.incident" class="caution">
        This case has neither a far field nor a probe, so there will be nothing to plot.
      </p>
      <template v-if="sweep.active">
        <NProgress :percentage="Math.floor(100 * (sweep.progress?.fraction ?? 0))" :height="6" color="var(--accent)" />
        <NButton :disabled="sweep.state === 'stopping'" @click="sweep.stop">
          <template #icon><Square :size="14" /></template>
          Stop the sweep
        </NButton>
      </template>
      <template v-else>
        <NButton type="primary" :disabled="sweep.blocked || run.active" @click="sweep.start()">
          <template #icon><Play :size="14" fill="currentColor" /></template>
          {{ unfinished ? 'Carry on with the sweep' : 'Run the sweep' }}
        </NButton>
        <NButton v-if="count('failed')" :disabled="sweep.blocked" @click="sweep.start(true)"
          >Retry {{ formatCount(count('failed'), 'failed run') }}</NButton
        >
      </template>
      <p class="hint" role="status" data-testid="sweep-status">
        {{ status }}
      </p>
      <p v-if="sweep.problem" class="problem" role="alert">{{ sweep.problem }}</p>
      <p v-else-if="model.problems.length" class="problem">{{ explain(model.problems[0]) }}</p>
      <p v-for="warning in sweep.warnings" :key="warning" class="caution">{{ sentence(warning) }}</p>
    </aside>
    <SweepResults v-if="sweep.result" :result="sweep.result" :draft />
    <div v-else class="empty grow">The table and the plot appear here as the runs finish.</div>
  </div>
</template>
