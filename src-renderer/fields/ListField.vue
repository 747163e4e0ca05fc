<script setup lang="ts">
import type { Key } from '../case/keys'
import { formatNumbers, readNumbers } from '../typing/numbers'
import { useEntry } from './entry'
import { useValue } from './field'
import FieldRow from './FieldRow.vue'
import TextInput from './TextInput.vue'

/** An empty list removes the key, unless `keepEmpty`. */
const props = defineProps<{
  at: Key
  label: string
  unit: string
  placeholder: string
  hint?: string
  keepEmpty?: boolean
  set?: (values?: number[]) => unknown
}>()
const value = useValue<number[]>(() => props.at, props.set)
const entry = useEntry<number[]>(() => ({
  key: props.at,
  value: value.value ?? [],
  plain: formatNumbers(value.value ?? []),
  read: (text) => readNumbers(text, props.unit),
  set: (numbers) => (value.value = numbers.length || props.keepEmpty ? numbers : undefined),
}))
</script>

<template>
  <FieldRow v-slot="{ status }" :at :label :hint>
    <TextInput v-bind="entry" :label :unit :status :placeholder />
  </FieldRow>
</template>
