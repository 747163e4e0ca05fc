<script setup lang="ts">
import { computed } from 'vue'
import type { Key } from '../case/keys'
import { formatNumber } from '../format'
import { readNumber } from '../typing/numbers'
import { useEntry } from './entry'
import { useValue } from './field'
import FieldRow from './FieldRow.vue'
import TextInput from './TextInput.vue'

/** With `automatic`, the field may be left empty, and shows that text meanwhile. `set` may change more keys. */
const props = defineProps<{
  at: Key
  label: string
  unit?: string
  hint?: string
  automatic?: string
  set?: (value?: number) => void
}>()
const value = useValue<number | 'auto'>(() => props.at)
const number = computed(() => (value.value === 'auto' ? undefined : value.value))
const entry = useEntry<number | undefined>(() => ({
  key: props.at,
  value: number.value,
  plain: number.value === undefined ? '' : formatNumber(number.value, 15),
  read: (text) => (props.automatic && !text.trim() ? { value: undefined, text: '' } : readNumber(text, props.unit)),
  set: (typed) => (props.set ? props.set(typed) : (value.value = typed)),
}))
</script>

<template>
  <FieldRow v-slot="{ status }" :at :label :hint>
    <TextInput v-bind="entry" :label :unit :status :placeholder="automatic" />
  </FieldRow>
</template>
