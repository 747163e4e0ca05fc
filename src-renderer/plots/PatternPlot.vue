<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue'
import { patternFrequencies, patternPlot, usualFrequency } from '../../src-solver/figures/far-field-plots'
import ChoiceInput from '../fields/ChoiceInput.vue'
import { formatQuantity } from '../format'
import { useResults } from '../stores/results'
import { ARROWS } from '../viewport/gestures'
import PlotFrame from './PlotFrame.vue'

const DEGREES_PER_PIXEL = 0.5
const KEY_PIXELS = 20

const results = useResults()
const solved = computed(() => results.solved && { case: results.solved, tables: results.tables })
const frequencies = computed(() => (solved.value ? patternFrequencies(solved.value) : []))
const chosen = ref<number>()
const frequency = computed({
  get: () =>
    frequencies.value.find((each) => each === chosen.value) ??
    frequencies.value[solved.value ? usualFrequency(frequencies.value, solved.value.case) : 0],
  set: (value) => (chosen.value = value),
})
const bearing = shallowRef({ azimuth: -65, elevation: 24 })
const plot = computed(() => solved.value && patternPlot(solved.value, frequency.value, bearing.value))

function turn(right: number, down: number): void {
  const { azimuth, elevation } = bearing.value
  bearing.value = {
    azimuth: azimuth - DEGREES_PER_PIXEL * right,
    elevation: Math.max(-90, Math.min(90, elevation + DEGREES_PER_PIXEL * down)),
  }
}

function onKey({ key }: KeyboardEvent): void {
  const [right, down] = ARROWS[key] ?? []
  if (right !== undefined) turn(KEY_PIXELS * right, KEY_PIXELS * down)
}
</script>

<template>
  <div
    class="grow pattern"
    tabindex="0"
    title="Drag to turn"
    @pointermove="$event.buttons && turn($event.movementX, $event.movementY)"
    @keydown="onKey"
  >
    <PlotFrame :plot missing="Under Far field, turn on “Compute the 3D pattern”, and run again.">
      <ChoiceInput
        v-model="frequency"
        label="At frequency"
        :options="frequencies.map((value) => ({ value, label: formatQuantity(value, 'Hz', 6) }))"
      />
    </PlotFrame>
  </div>
</template>

<style scoped>
.pattern {
  display: flex;
}
.pattern :deep(canvas) {
  cursor: grab;
}
</style>
