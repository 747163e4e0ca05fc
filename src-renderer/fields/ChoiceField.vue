<script setup lang="ts" generic="Value extends string">
import { computed } from 'vue'
import type { Key } from '../case/keys'
import ChoiceInput from './ChoiceInput.vue'
import { labelOf, type Choices } from './choices'
import { useValue } from './field'
import FieldRow from './FieldRow.vue'

/** Edits the key `at`, unless `value` and `choose` are given, for a choice that replaces more than one key. */
const props = defineProps<{
  at?: Key
  label: string
  choices: Choices<Value>
  value?: Value
  choose?: (value: Value) => unknown
}>()
const stored = useValue<Value>(() => props.at ?? [])
const current = computed(() => (props.choose ? props.value : stored.value))
const options = computed(() =>
  (Object.keys(props.choices) as Value[]).map((value) => ({ value, label: labelOf(props.choices[value]) })),
)
const hint = computed(() => {
  const choice = current.value && props.choices[current.value]
  return Array.isArray(choice) ? choice[1] : undefined
})

function update(value: Value | undefined): void {
  if (value === undefined || value === current.value) return
  if (props.choose) props.choose(value)
  else stored.value = value
}
</script>

<template>
  <FieldRow v-slot="{ status }" :at :label :hint>
    <ChoiceInput :model-value="current" :label :options :status @update:model-value="update" />
  </FieldRow>
</template>
