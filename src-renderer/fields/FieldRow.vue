<script setup lang="ts">
import { computed } from 'vue'
import type { Key } from '../case/keys'
import { useProblems } from './field'

/** `complaint` is about text that could not be read, and so never reached the case. */
const props = defineProps<{ label: string; at?: Key; hint?: string; complaint?: string; wide?: boolean }>()
const found = useProblems(() => props.at)
const problems = computed(() => (props.complaint ? [props.complaint] : found.value))
</script>

<template>
  <div class="field" :class="{ wide }" role="group" :aria-label="label">
    <div class="row label">
      <span class="grow">{{ label }}</span>
      <slot name="tool" />
    </div>
    <div class="row control"><slot :status="problems.length ? ('error' as const) : undefined" /></div>
    <p v-for="problem in problems" :key="problem" class="problem" role="alert">{{ problem }}</p>
    <p v-if="hint && !problems.length" class="hint">{{ hint }}</p>
  </div>
</template>

<style scoped>
.field {
  display: grid;
  grid-template-columns: 96px minmax(0, 1fr);
  align-items: center;
  gap: 3px 8px;
}
.field.wide {
  grid-template-columns: minmax(0, 1fr);
}
.label {
  line-height: 1.2;
}
.label :deep(.icon-button) {
  height: 22px;
}
.control {
  gap: 4px;
}
p {
  grid-column: 1 / -1;
}
</style>
