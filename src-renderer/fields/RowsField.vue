<script setup lang="ts">
import type { Key } from '../case/keys'
import { formatRows, readRows } from '../typing/rows'
import { useEntry } from './entry'
import { useValue } from './field'
import FieldRow from './FieldRow.vue'
import TextInput from './TextInput.vue'

const props = defineProps<{ at: Key; label: string; hint: string }>()
const value = useValue<number[][]>(() => props.at)
const entry = useEntry<number[][]>(() => ({
  key: props.at,
  value: value.value ?? [],
  plain: formatRows(value.value ?? []),
  read: readRows,
  set: (rows) => (value.value = rows),
}))
</script>

<template>
  <FieldRow v-slot="{ status }" :at :label :hint wide>
    <TextInput v-bind="entry" :label :status type="textarea" :autosize="{ minRows: 3, maxRows: 8 }" />
  </FieldRow>
</template>
