<script setup lang="ts">
import { Crosshair } from 'lucide-vue-next'
import { computed, onUnmounted, watch } from 'vue'
import type { Key } from '../case/keys'
import IconButton from '../frame/IconButton.vue'
import { useLayout } from '../stores/layout'
import { useValue } from './field'
import VectorField from './VectorField.vue'

const props = defineProps<{ at: Key }>()
const layout = useLayout()
const placing = computed(() => layout.placing?.join() === props.at.join())
const position = useValue<number[]>(() => props.at)

function endPlacing(): void {
  if (placing.value) layout.placing = undefined
}
watch(() => position.value?.join(), endPlacing)
onUnmounted(endPlacing)
</script>

<template>
  <VectorField :at label="Position" unit="m">
    <IconButton
      :icon="Crosshair"
      label="Place by clicking in the view"
      :pressed="placing"
      @click="layout.placing = placing ? undefined : at"
    />
  </VectorField>
</template>
