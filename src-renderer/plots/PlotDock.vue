<script setup lang="ts">
import { ChevronDown, ChevronUp, Layers2, Maximize2, Minimize2 } from 'lucide-vue-next'
import { NDropdown } from 'naive-ui'
import { computed, watch } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import { isFitted } from '../../src-solver/figures/wall-plots'
import IconButton from '../frame/IconButton.vue'
import TabStrip from '../frame/TabStrip.vue'
import { useComparison } from '../stores/comparison'
import { useLayout, type PlotName } from '../stores/layout'
import { useResults } from '../stores/results'
import FarFieldPlot from './FarFieldPlot.vue'
import LinePlot from './LinePlot.vue'
import PortPlots from './PortPlots.vue'
import ResultNotes from './ResultNotes.vue'
import RunSummary from './RunSummary.vue'
import SignalPlots from './SignalPlots.vue'
import TablePlot from './TablePlot.vue'
import WallPlots from './WallPlots.vue'

const props = defineProps<{ draft: Case }>()
const layout = useLayout()
const comparison = useComparison()
const results = useResults()

const tabs = computed((): Partial<Record<PlotName, string>> => {
  const { ports, boundaries, mesh } = props.draft
  const isEnclosed = ports || ('domain' in mesh && mesh.domain === 'inside')
  const warnings = results.stored?.summary.warnings.length
  return {
    signal: 'Signal',
    probes: 'Probes',
    spectra: 'Spectra',
    energy: 'Energy',
    line: 'Line',
    ...(Object.values(boundaries).some(isFitted) && { walls: 'Walls' }),
    ...((ports || results.tables.ports) && { ports: 'Ports' }),
    ...((!isEnclosed || props.draft.farField || results.tables.farField) && {
      polar: 'Far field',
      strength: 'Target strength',
      crossSection: 'Cross-section',
    }),
    summary: warnings ? `Summary (${warnings})` : 'Summary',
  }
})

watch(tabs, (now) => layout.plot in now || (layout.plot = 'signal'))

const open = computed(() => layout.dock !== 'closed')
const large = computed(() => layout.dock === 'full')

const comparisons = computed(() => [
  { key: 'previous', label: 'Overlay the previous run', disabled: !comparison.previous },
  { key: 'listed', label: 'Choose among the runs of this case…' },
  { key: 'folder', label: 'Overlay a results folder…' },
  { key: 'none', label: 'No overlay', disabled: !comparison.overlay },
])

function compare(key: string): void {
  if (key === 'listed') layout.page = 'runs'
  else if (key === 'folder') void comparison.chooseFolder()
  else comparison.overlay = key === 'previous' ? comparison.previous : undefined
}
</script>

<template>
  <section class="dock" aria-label="Plots">
    <div class="row bar">
      <TabStrip v-model="layout.plot" label="Plots" :tabs @click="layout.attend('plots')" />
      <div id="plot-controls" class="row grow" />
      <NDropdown
        trigger="click"
        placement="bottom-end"
        :options="comparisons"
        :node-props="() => ({ role: 'menuitem' })"
        @select="compare"
      >
        <IconButton
          :icon="Layers2"
          label="Compare with another run"
          :pressed="comparison.overlay ? true : undefined"
          :disabled="!results.solved"
        />
      </NDropdown>
      <IconButton
        :icon="large ? Minimize2 : Maximize2"
        :label="large ? 'Show the model too' : 'Enlarge the plots'"
        @click="layout.dock = large ? 'split' : 'full'"
      />
      <IconButton
        :icon="open ? ChevronDown : ChevronUp"
        :label="open ? 'Hide the plots' : 'Show the plots'"
        @click="layout.dock = open ? 'closed' : 'split'"
      />
    </div>
    <ResultNotes :draft />
    <div v-if="open" class="body" role="tabpanel">
      <SignalPlots v-if="layout.plot === 'signal'" :draft />
      <LinePlot v-else-if="layout.plot === 'line'" />
      <WallPlots v-else-if="layout.plot === 'walls'" />
      <PortPlots v-else-if="layout.plot === 'ports'" />
      <RunSummary v-else-if="layout.plot === 'summary'" />
      <FarFieldPlot
        v-else-if="layout.plot === 'polar' || layout.plot === 'strength'"
        :key="layout.plot"
        :polar="layout.plot === 'polar'"
      />
      <TablePlot v-else :name="layout.plot" />
    </div>
  </section>
</template>

<style scoped>
.dock {
  display: flex;
  flex-direction: column;
  height: 100%;
  background: var(--surface);
}
.bar {
  flex: none;
  flex-wrap: wrap;
  gap: 2px;
  padding: 3px 6px 3px 12px;
}
#plot-controls {
  flex-basis: 90px;
  justify-content: flex-end;
  margin-right: 4px;
  white-space: nowrap;
}
#plot-controls :deep(.n-select) {
  flex: 0 1 166px;
  min-width: 70px;
}
.body {
  position: relative;
  display: flex;
  flex: 1;
  min-height: 0;
}
</style>
