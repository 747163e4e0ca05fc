<script setup lang="ts">
import { NButton } from 'naive-ui'
import { describeSwept, formatSwept, sweptAxis } from '../../src-solver/figures/sweep-table'
import type { MemberStatus, StoredSweep } from '../../src-solver/hosts/protocol'
import { formatNumber, sentence } from '../format'
import { usePaged } from '../panels/paged'
import { presentResults } from '../run-actions'
import { useMessages } from '../stores/messages'
import { useResults } from '../stores/results'
import { useRun } from '../stores/run'
import { useSweep } from '../stores/sweep'

const HEADINGS: Record<string, string> = {
  frequency: 'Frequency (Hz)',
  dx: 'Towards x',
  dy: 'y',
  dz: 'z',
  re: 'Real part',
  im: 'Imaginary part',
  target_strength: 'Target strength (dB)',
  reflection_re: 'Reflection, real part',
  reflection_im: 'Imaginary part',
  transmission_loss: 'Transmission loss (dB)',
  far_field_error: 'Far-field error',
  member: 'Folder',
}

/** The runs, or the `merged` table of their results. A `brief` one stands under a plot. */
const props = defineProps<{ result: StoredSweep; merged?: boolean; brief?: boolean }>()
const messages = useMessages()
const results = useResults()
const run = useRun()
const sweep = useSweep()
const { indices, Pager } = usePaged(() => (props.merged ? props.result.table.rows : sweep.members).length, 100)

function headingOf(column: string, index: number): string {
  if (index >= props.result.axes.length)
    return HEADINGS[column] ?? column.replace(/:peak$/, ', peak (Pa)').replace(/:(scattered|error)/g, ', $1')
  const { name, unit } = sweptAxis(column)
  return unit ? `${name} (${unit})` : name
}

async function open({ name, values }: MemberStatus): Promise<void> {
  await messages.attempt('Cannot open this run', async () => {
    await results.turnTo(`${sweep.folder}/${name}`, describeSwept(props.result.axes, values))
    presentResults()
  })
}
</script>

<template>
  <div class="stack tables" :class="{ brief }">
    <div class="grow scrolled">
      <table v-if="merged" class="data" aria-label="Merged table">
        <thead>
          <tr>
            <th v-for="(column, index) in result.table.columns" :key="column">{{ headingOf(column, index) }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="index in indices" :key="index">
            <td v-for="(value, column) in result.table.rows[index]" :key="column">
              {{ typeof value === 'number' ? formatNumber(value, 6) : value }}
            </td>
          </tr>
        </tbody>
      </table>
      <table v-else class="data" aria-label="Runs">
        <thead>
          <tr>
            <th v-for="{ key } in result.axes" :key="key" class="text">{{ sweptAxis(key).name }}</th>
            <th class="text">State</th>
            <th />
          </tr>
        </thead>
        <tbody>
          <tr v-for="member in indices.map((index) => sweep.members[index])" :key="member.name" :title="member.name">
            <td v-for="({ key }, axis) in result.axes" :key="key" class="text">
              {{ formatSwept(key, member.values[axis]) }}
            </td>
            <td class="text" :class="{ problem: member.error }">
              {{ member.state }}{{ member.error ? `: ${sentence(member.error)}` : '' }}
            </td>
            <td>
              <NButton
                v-if="member.state === 'complete'"
                size="tiny"
                text
                type="primary"
                :disabled="run.active"
                @click="open(member)"
                >Open</NButton
              >
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <Pager />
  </div>
</template>

<style scoped>
.tables {
  flex: 1;
  min-height: 0;
}
.tables.brief {
  flex: 0 0 26%;
}
.scrolled {
  min-height: 0;
  overflow: auto;
}
</style>
