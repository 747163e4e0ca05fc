<script setup lang="ts">
import { computed } from 'vue'
import type { Key } from '../case/keys'
import { withDimension } from '../case/starters'
import { formatNumber } from '../format'
import { useModel } from '../stores/model'
import { readNumber } from '../typing/numbers'
import { entryOf } from './entry'
import { useValue } from './field'
import FieldRow from './FieldRow.vue'
import TextInput from './TextInput.vue'

const AXES = ['x', 'y', 'z']

const props = defineProps<{ at: Key; label: string; unit?: string; hint?: string }>()
const model = useModel()
const value = useValue<number[]>(() => props.at)
const numbers = computed(() => withDimension(value.value ?? [], model.dimension ?? value.value?.length ?? 0))
const entries = computed(() =>
  numbers.value.map((number, axis) =>
    entryOf({
      key: [...props.at, axis],
      value: number,
      plain: formatNumber(number, 15),
      read: (text) => readNumber(text, props.unit),
      set: (typed) => (value.value = numbers.value.map((entry, index) => (index === axis ? typed : entry))),
    }),
  ),
)
</script>

<template>
  <FieldRow :at :label="unit ? `${label} (${unit})` : label" :hint wide>
    <template #tool><slot /></template>
    <template #default="{ status }"
      ><TextInput
        v-for="(entry, axis) in entries"
        :key="axis"
        v-bind="entry"
        class="entry"
        :label="`${label} ${AXES[axis]}`"
        :prefix="AXES[axis]"
        :status
      />
    </template>
  </FieldRow>
</template>

<style scoped>
.entry :deep(.n-input-wrapper) {
  padding: 0 0 0 6px;
}
.entry :deep(.n-input__prefix) {
  margin-right: 6px;
}
.entry :deep(input) {
  text-overflow: ellipsis;
}
</style>
