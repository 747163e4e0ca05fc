<script setup lang="ts">
import { NCheckbox, NSlider } from 'naive-ui'
import { computed } from 'vue'
import { formatNumber } from '../../format'
import { formatField, type FieldColouring } from '../colourings'
import { levelOf } from '../scales'
import type { Settings } from '../use-settings'

const props = defineProps<{ settings: Settings; colouring: FieldColouring; isovalues: number[]; noun: string }>()
const { choices } = props.settings

const text = computed(() => {
  const { isovalues, colouring } = props
  if (colouring.kind === 'level') return `${formatNumber(levelOf(isovalues[0], choices.levelReference))} dB`
  return isovalues.map((value) => formatField(value, colouring.unit).replace('-', '−')).join(' and ')
})
</script>

<template>
  <NCheckbox v-model:checked="choices.isosurfaces" size="small" :label="`Draw ${noun}`" />
  <NSlider
    v-model:value="choices.isoFraction"
    :min="0.02"
    :max="0.98"
    :step="0.02"
    :tooltip="false"
    :disabled="!choices.isosurfaces"
    aria-label="Isovalue"
  />
  <p v-if="isovalues.length" class="hint" data-testid="isovalues">At {{ text }}, which follows the colour range.</p>
</template>
