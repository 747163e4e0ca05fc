<script setup lang="ts">
import { X } from 'lucide-vue-next'
import { NButton, NCheckbox } from 'naive-ui'
import { computed } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import { changesSince, inBrief } from '../case/compare'
import { describeChanged } from '../case/files'
import IconButton from '../frame/IconButton.vue'
import { useComparison } from '../stores/comparison'
import { isOfSetUp, useLayout } from '../stores/layout'
import { useResults } from '../stores/results'

/** Says whose results the plots show, wherever they are not simply those of the case as it stands. */
const props = defineProps<{ draft: Case }>()
const layout = useLayout()
const comparison = useComparison()
const results = useResults()
const ofResults = computed(() => !isOfSetUp(layout.plot) && layout.dock !== 'closed')
const comparing = computed(
  () => comparison.overlay && ofResults.value && layout.plot !== 'line' && layout.plot !== 'summary',
)
const changes = computed(() => {
  const listed = results.solved ? changesSince(results.solved, props.draft) : []
  const files = describeChanged(results.changedFiles)
  if (results.meshReplaced && !files.length) files.push('the mesh was changed')
  return [...files, ...listed]
})
</script>

<template>
  <div v-if="results.member && ofResults" class="row note" data-testid="result-note">
    <span class="grow clipped">One run of the sweep: {{ results.member }}.</span>
    <NButton size="tiny" @click="layout.page = 'sweep'">Back to the sweep</NButton>
  </div>
  <div v-else-if="results.outdated && ofResults" class="row note caution" data-testid="result-note">
    <span class="grow clipped" :title="changes.join('\n')"
      >These results are of another set-up. Changed since: {{ inBrief(changes) || 'the case' }}.</span
    >
  </div>
  <div v-show="comparing" class="row note" data-testid="comparison">
    <span class="grow clipped">Compared with {{ comparison.overlay?.name }}<span id="plot-upshot" /></span>
    <NCheckbox v-model:checked="comparison.asDifference" size="small" label="Plot the difference" />
    <IconButton :icon="X" label="End the comparison" @click="comparison.overlay = undefined" />
  </div>
</template>

<style scoped>
.note {
  flex: none;
  height: 28px;
  padding: 0 6px 0 20px;
  background: var(--raised);
  font-size: 12px;
  white-space: nowrap;
}
</style>
