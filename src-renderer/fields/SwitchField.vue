<script setup lang="ts">
import { NCheckbox } from 'naive-ui'
import type { Key } from '../case/keys'
import { useValue } from './field'
import KeyProblems from './KeyProblems.vue'

/** With `on`, the key holds what that makes or is absent; otherwise it is true or false. */
const props = defineProps<{ at: Key; label: string; hint?: string; on?: () => unknown }>()
const value = useValue<unknown>(() => props.at)

function toggle(checked: boolean): void {
  value.value = props.on ? (checked ? props.on() : undefined) : checked
}
</script>

<template>
  <div>
    <NCheckbox :checked="Boolean(value)" :label @update:checked="toggle" />
    <p v-if="hint" class="hint">{{ hint }}</p>
    <KeyProblems :at />
  </div>
</template>

<style scoped>
.hint {
  padding-left: 24px;
}
</style>
