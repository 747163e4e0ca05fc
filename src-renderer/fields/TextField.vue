<script setup lang="ts">
import type { Key } from '../case/keys'
import { useValue } from './field'
import FieldRow from './FieldRow.vue'
import TextInput from './TextInput.vue'

const props = defineProps<{ at: Key; label: string; optional?: boolean; long?: boolean }>()
const value = useValue<string>(() => props.at)
</script>

<template>
  <FieldRow v-slot="{ status }" :at :label :wide="long">
    <TextInput
      :text="value ?? ''"
      :label
      :status
      :type="long ? 'textarea' : 'text'"
      :autosize="long && { minRows: 2 }"
      @commit="value = $event || (optional ? undefined : '')"
    />
  </FieldRow>
</template>
