<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, ref } from 'vue'
import type { SweepResult } from '../../src-solver/hosts/protocol'
import type { Sweepable } from '../case/sweepable'
import { open, remember } from '../files'
import { formatNumber } from '../format'
import TabStrip from '../frame/TabStrip.vue'
import { usePaged } from '../panels/paged'
import type { Plot } from '../plots/plot'
import PlotChart from '../plots/PlotChart.vue'
import { useSweep } from '../stores/sweep'

const HEADINGS: Record<string, string> = {
  frequency: 'Frequency (Hz)',
  target_strength: 'Target strength (dB)',
  member: 'Run',
}

const props = defineProps<{ result: SweepResult; choices: Sweepable[] }>()
const sweep = useSweep()
const tab = ref<'runs' | 'table'>('runs')
const { indices, Pager } = usePaged(() => (tab.value === 'runs' ? sweep.members : props.result.table.rows).length, 100)

function headingOf(column: string): string {
  const choice = props.choices.find(({ key }) => key === column)
  if (choice) return choice.unit ? `${choice.label} (${choice.unit})` : choice.label
  return column.endsWith(':peak') ? `${column} (Pa)` : (HEADINGS[column] ?? column)
}

const textOf = (value: unknown): string =>
  typeof value === 'number' ? formatNumber(value, 6) : typeof value === 'string' ? value : JSON.stringify(value)

const plot = computed((): Plot => {
  const { plot: merged, table, axes } = props.result
  const choice = props.choices.find(({ key }) => key === axes[0].key)
  const [, name, unit] = /^(.*?)(?: \((.*)\))?$/.exec(merged.yLabel) ?? []
  return {
    name: 'Sweep',
    x: {
      name: choice?.label ?? merged.xLabel,
      unit: choice?.unit,
      labels: merged.categories,
      whole: merged.categories !== undefined,
    },
    y: { name, unit },
    legend: true,
    curves: merged.curves.map(({ name, points }, colour) => ({
      name,
      colour,
      x: points.map(([x]) => x),
      y: points.map(([, y]) => y),
    })),
    table: { columns: table.columns, values: table.columns.map((_, column) => table.rows.map((row) => row[column])) },
  }
})

/** The sweep joins the recent files, as the way back. */
async function openMember(name: string): Promise<void> {
  const folder = sweep.folder as string
  await remember(folder)
  await open(`${folder}/${name}`)
}
</script>

<template>
  <section class="grow study">
    <PlotChart v-if="plot.curves.length" :plot />
    <div v-else class="empty grow">There is nothing to plot yet.</div>
    <div class="row">
      <TabStrip v-model="tab" label="Sweep tables" :tabs="{ runs: 'Runs', table: 'Merged table' }" />
      <span class="grow" />
      <Pager />
    </div>
    <div class="rows">
      <table v-if="tab === 'runs'" class="data" aria-label="Runs">
        <thead>
          <tr>
            <th class="text">Run</th>
            <th v-for="{ key } in result.axes" :key="key">{{ headingOf(key) }}</th>
            <th class="text">State</th>
            <th />
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ name, values, state, error } in indices.map((index) => sweep.members[index])" :key="name">
            <td class="text">{{ name }}</td>
            <td v-for="(value, axis) in values" :key="axis">{{ textOf(value) }}</td>
            <td class="text" :class="{ problem: error }">{{ state }}{{ error ? `: ${error}` : '' }}</td>
            <td>
              <NButton
                v-if="state === 'complete'"
                size="tiny"
                text
                type="primary"
                :disabled="sweep.active"
                @click="openMember(name)"
                >Open</NButton
              >
            </td>
          </tr>
        </tbody>
      </table>
      <table v-else class="data" aria-label="Merged table">
        <thead>
          <tr>
            <th v-for="column in result.table.columns" :key="column">{{ headingOf(column) }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="index in indices" :key="index">
            <td v-for="(value, column) in result.table.rows[index]" :key="column">{{ textOf(value) }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </section>
</template>
