<script setup lang="ts">
import { Pause, Play, SkipBack, SkipForward } from 'lucide-vue-next'
import { NCheckbox, NSlider } from 'naive-ui'
import { computed, ref, watch } from 'vue'
import { formatCount, formatQuantity } from '../format'
import { useLayout } from '../stores/layout'
import { useResults } from '../stores/results'
import { useRun } from '../stores/run'
import { useStage } from '../stores/stage'
import IconButton from './IconButton.vue'
import TabStrip from './TabStrip.vue'

const FRAME_MILLISECONDS = 110

const layout = useLayout()
const results = useResults()
const run = useRun()
const stage = useStage()
const playing = ref(false)
const last = computed(() => results.snapshots.length - 1)
const tabs = computed(() => ({
  mesh: 'Mesh',
  ...(last.value >= 0 && { snapshot: 'Field' }),
  ...(results.stored?.maps && { maps: 'Maps' }),
}))
/** The field at which a run was stopped lies beyond its last snapshot. */
const atStop = computed(() => stage.showing === 'live')
const position = computed(() => (atStop.value ? last.value + 1 : results.snapshot))
const time = computed(() => {
  if (atStop.value) return run.progress?.time
  return stage.showing === 'snapshot' ? results.snapshots[results.snapshot]?.time : undefined
})

function turnTo(tab: string): void {
  if (tab === 'maps') void results.showMaps()
  else if (tab === 'snapshot') void results.showSnapshot()
  else void stage.show('mesh')
}

function seek(index: number): void {
  playing.value = false
  void results.showSnapshot(Math.min(index, last.value))
}

function togglePlayback(): void {
  playing.value = !playing.value
  if (playing.value) layout.attend(layout.plot === 'line' ? 'both' : 'model')
}

async function advance(): Promise<void> {
  if (playing.value && !(await results.showSnapshot((results.snapshot + 1) % (last.value + 1)))) playing.value = false
}

// The next snapshot is asked for once this one is on screen, so a slow machine skips none.
watch([playing, () => stage.shownVersion], (_now, _before, onCleanup) => {
  const timer = setTimeout(advance, FRAME_MILLISECONDS)
  onCleanup(() => clearTimeout(timer))
})
watch(
  () => stage.showing,
  (showing) => (playing.value &&= showing === 'snapshot'),
)
</script>

<template>
  <div v-if="run.active && !run.estimating" class="row bar">
    <NCheckbox v-model:checked="run.liveView" size="small" label="Live view" />
    <span class="grow" />
    <template v-if="run.progress">
      <span class="muted" data-testid="step">Step {{ formatCount(run.progress.step) }}</span>
      <span class="time" data-testid="time">t = {{ formatQuantity(run.progress.time, 's', 4) }}</span>
    </template>
  </div>
  <div v-else-if="results.stored || stage.showing === 'live'" class="row bar">
    <TabStrip
      :model-value="stage.showing === 'live' ? 'snapshot' : stage.showing"
      label="Show"
      :tabs
      @update:model-value="turnTo"
    />
    <template v-if="last >= 0">
      <div class="row buttons">
        <IconButton :icon="SkipBack" label="Previous snapshot" :disabled="position === 0" @click="seek(position - 1)" />
        <IconButton
          :icon="playing ? Pause : Play"
          :label="playing ? 'Pause playback' : 'Play'"
          @click="togglePlayback"
        />
        <IconButton
          :icon="SkipForward"
          label="Next snapshot"
          :disabled="position >= last"
          @click="seek(position + 1)"
        />
      </div>
      <NSlider
        class="grow"
        :value="position"
        :max="Math.max(1, last, position)"
        :disabled="last === 0 && !atStop"
        :tooltip="false"
        aria-label="Time"
        @update:value="seek"
      />
      <span class="muted count" data-testid="snapshot">{{
        atStop ? 'At the stop' : `${position + 1} / ${last + 1}`
      }}</span>
    </template>
    <span v-else class="grow muted">This run has no snapshots.</span>
    <span v-if="time !== undefined" class="time" data-testid="time">t = {{ formatQuantity(time, 's', 4) }}</span>
  </div>
</template>

<style scoped>
.bar {
  flex: none;
  height: 36px;
  padding: 0 12px;
  border-top: 1px solid var(--line);
  background: var(--surface);
  white-space: nowrap;
}
.buttons {
  flex: none;
  gap: 0;
}
.count {
  min-width: 52px;
  text-align: right;
}
.time {
  min-width: 88px;
  text-align: right;
}
</style>
