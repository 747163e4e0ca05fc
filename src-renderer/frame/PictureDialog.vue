<script setup lang="ts">
import { NButton, NCheckbox, NModal } from 'naive-ui'
import { ref, shallowRef, watch } from 'vue'
import { pictureLook, PIXEL_LIMITS } from '../exports/look'
import LooseNumbers from '../fields/LooseNumbers.vue'
import { useLayout } from '../stores/layout'
import { wholeBetween } from '../typing/checks'

const layout = useLayout()
const width = shallowRef<number[]>()
const height = shallowRef<number[]>()
const white = ref(true)

const check = wholeBetween(PIXEL_LIMITS.least, PIXEL_LIMITS.most)

function fill(): void {
  width.value = [pictureLook.value.width]
  height.value = [pictureLook.value.height]
  white.value = pictureLook.value.white
}
watch(() => layout.lookOpen, fill)

function apply(): void {
  if (!width.value || !height.value) return
  pictureLook.value = { width: width.value[0], height: height.value[0], white: white.value }
  layout.lookOpen = false
}
</script>

<template>
  <NModal
    v-model:show="layout.lookOpen"
    preset="card"
    title="Size of pictures"
    transform-origin="center"
    style="width: 380px"
  >
    <div class="stack">
      <p class="hint">For every plot, view and video that you export. The lettering grows with the picture.</p>
      <LooseNumbers v-model="width" label="Width" unit="px" :check />
      <LooseNumbers v-model="height" label="Height" unit="px" :check />
      <NCheckbox v-model:checked="white" label="On white, also in the dark theme" />
      <NButton type="primary" :disabled="!width || !height" @click="apply">Use this size</NButton>
    </div>
  </NModal>
</template>
