<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import type { Key } from '../case/keys'
import { withDimension } from '../case/starters'
import { formatNumber, parseNumber } from '../format'
import { useModel } from '../stores/model'
import { useValue } from './field'
import FieldRow from './FieldRow.vue'
import TextInput from './TextInput.vue'
import { numberComplaint } from './typed'

const AXES = ['x', 'y', 'z']

const props = defineProps<{ at: Key; label: string; unit?: string; hint?: string }>()
const model = useModel()
const value = useValue<number[]>(() => props.at)
const entries = computed(() => withDimension(value.value ?? [], model.dimension ?? value.value?.length ?? 0))
const complaint = ref<string>()
watch(
  () => entries.value.join(),
  () => (complaint.value = undefined),
)

function commit(axis: number, text: string): void {
  const number = parseNumber(text, props.unit)
  complaint.value = number === undefined ? numberComplaint(text) : undefined
  if (number !== undefined) value.value = entries.value.map((entry, index) => (index === axis ? number : entry))
}
</script>

<template>
  <FieldRow :at :label="unit ? `${label} (${unit})` : label" :hint :complaint wide>
    <template #tool><slot /></template>
    <template #default="{ status }"
      ><TextInput
        v-for="(entry, axis) in entries"
        :key="axis"
        class="entry"
        :text="formatNumber(entry, 15)"
        :label="`${label} ${AXES[axis]}`"
        :prefix="AXES[axis]"
        :status
        @commit="commit(axis, $event)"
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
