<script setup lang="ts">
import type { Key } from '../case/keys'
import { formatNumbers, parseNumbers } from '../format'
import { useValue } from './field'
import FieldRow from './FieldRow.vue'
import TextInput from './TextInput.vue'
import { LIST_COMPLAINT, useTyped } from './typed'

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
const { complaint, commit } = useTyped(value, (text) => {
  const numbers = parseNumbers(text, props.unit)
  return numbers ? { value: numbers.length || props.keepEmpty ? numbers : undefined } : { complaint: LIST_COMPLAINT }
})
</script>

<template>
  <FieldRow v-slot="{ status }" :at :label :hint :complaint>
    <TextInput :text="formatNumbers(value ?? [])" :label :unit :status :placeholder @commit="commit" />
  </FieldRow>
</template>
