<script setup lang="ts">
import type { Key } from '../case/keys'
import { formatNumber, parseNumber } from '../format'
import { useValue } from './field'
import FieldRow from './FieldRow.vue'
import TextInput from './TextInput.vue'
import { numberComplaint, useTyped } from './typed'

/** With `automatic`, the field may be left empty, and shows that text meanwhile. */
const props = defineProps<{ at: Key; label: string; unit?: string; hint?: string; automatic?: string }>()
const value = useValue<number>(() => props.at)
const { complaint, commit } = useTyped(value, (text) => {
  const number = parseNumber(text, props.unit)
  return number !== undefined || (props.automatic && !text.trim())
    ? { value: number }
    : { complaint: numberComplaint(text) }
})
</script>

<template>
  <FieldRow v-slot="{ status }" :at :label :hint :complaint>
    <TextInput
      :text="value === undefined ? '' : formatNumber(value, 15)"
      :label
      :unit
      :status
      :placeholder="automatic"
      @commit="commit"
    />
  </FieldRow>
</template>
