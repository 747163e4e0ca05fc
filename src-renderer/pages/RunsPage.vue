<script setup lang="ts">
import { NSpin } from 'naive-ui'
import { computed, watch } from 'vue'
import { useDocument } from '../stores/document'
import { useMessages } from '../stores/messages'
import { useRun } from '../stores/run'
import { useRuns } from '../stores/runs'
import { useSweep } from '../stores/sweep'
import RunRow from './RunRow.vue'

const document = useDocument()
const messages = useMessages()
const run = useRun()
const runs = useRuns()
const sweep = useSweep()
const rows = computed(() =>
  runs.list?.map((entry, index, all) => ({
    entry,
    before: all.slice(index + 1).find((other) => other.case && Boolean(other.sweep) === Boolean(entry.sweep)),
  })),
)
watch(
  () => [run.state, sweep.state, sweep.result],
  () => messages.attempt('Cannot list the runs', runs.refresh),
  { immediate: true },
)
</script>

<template>
  <section class="study runs">
    <h2>Runs of {{ document.name }}</h2>
    <div v-if="!rows" class="empty"><NSpin size="small" /></div>
    <div v-else-if="!rows.length" class="empty">
      This case has not been run yet. Its runs and sweeps will be listed here.
    </div>
    <template v-else>
      <p class="hint">Opening a run shows its results, and leaves the case as it is. Click a name to change it.</p>
      <div class="grow list">
        <table class="data" aria-label="Runs of this case">
          <thead>
            <tr>
              <th class="text name">Name</th>
              <th class="text">Date</th>
              <th class="text">State</th>
              <th class="text">Changed from the one before</th>
              <th>Estimated error</th>
              <th />
            </tr>
          </thead>
          <tbody>
            <RunRow v-for="{ entry, before } in rows" :key="entry.folder" :entry :before />
          </tbody>
        </table>
      </div>
    </template>
  </section>
</template>

<style scoped>
.runs {
  height: 100%;
}
.list {
  overflow: auto;
}
.name {
  width: 20%;
}
</style>
