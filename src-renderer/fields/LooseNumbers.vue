<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue'
import type { Check } from '../typing/checks'
import { formatNumbers, hasUnit, readNumber, readNumbers, type Reading } from '../typing/numbers'
import FieldRow from './FieldRow.vue'
import TextInput from './TextInput.vue'

/** One number, or `count` of them, that are no part of the case. While the text is rejected, there is no value. */
const props = defineProps<{
  label: string
  unit?: string
  count?: number
  check?: Check
}>()
const numbers = defineModel<number[]>()
const typed = shallowRef<{ text: string; complaint?: string; value?: number[] }>()
const text = computed(() => typed.value?.text ?? formatNumbers(numbers.value ?? []))
watch(numbers, (now) => now && now.join() !== typed.value?.value?.join() && (typed.value = undefined))

function read(entered: string): Reading<number[]> {
  const reading = props.count ? readNumbers(entered, props.unit) : readNumber(entered, props.unit)
  if ('complaint' in reading) return reading
  const value = [reading.value].flat()
  if (value.length !== (props.count ?? 1)) return { complaint: `Give ${props.count} numbers, parted by commas.` }
  const complaint = value.map((entry) => props.check?.(entry)).find(Boolean)
  return complaint ? { complaint } : { value, text: reading.text }
}

function commit(entered: string): void {
  typed.value = { text: entered, ...read(entered) }
  numbers.value = typed.value.value
}
</script>

<template>
  <FieldRow v-slot="{ status }" :label :complaint="typed?.complaint">
    <TextInput :text :label :unit :own-unit="hasUnit(text)" :status @commit="commit" />
  </FieldRow>
</template>
