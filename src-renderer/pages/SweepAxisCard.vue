<script setup lang="ts">
import { Trash2 } from 'lucide-vue-next'
import { computed } from 'vue'
import { sweptAxis } from '../../src-solver/figures/sweep-table'
import type { Sweepable } from '../case/sweepable'
import ChoiceField from '../fields/ChoiceField.vue'
import ChoiceInput from '../fields/ChoiceInput.vue'
import { useEntry } from '../fields/entry'
import FieldRow from '../fields/FieldRow.vue'
import TextInput from '../fields/TextInput.vue'
import IconButton from '../frame/IconButton.vue'
import { useModel } from '../stores/model'
import { starterAxis, type SweepAxis } from '../stores/sweep'
import { useTyped } from '../stores/typed'
import { formatValues, readValues } from '../typing/sweep-values'

const PLANES = { xy: 'From x towards y', xz: 'From x towards z', yz: 'From y towards z' }

const props = defineProps<{ index: number; axis: SweepAxis; choices: Sweepable[]; removable: boolean }>()
const emit = defineEmits<{ change: [axis: SweepAxis]; remove: [] }>()
const model = useModel()
const typed = useTyped()
const title = computed(() => (props.index ? 'And for each' : 'Vary'))
const at = computed(() => ['sweep', props.index, 'values'])
const swept = computed(() => sweptAxis(props.axis.key))
const options = computed(() => {
  const labels = new Map(props.choices.map(({ key, label }) => [key, label])).set(props.axis.key, swept.value.name)
  return [...labels].map(([value, label]) => ({ value, label }))
})
const entry = useEntry<unknown[]>(() => ({
  key: at.value,
  value: props.axis.values,
  plain: formatValues(props.axis.values),
  read: (text) => readValues(text, swept.value.unit),
  set: (values) => emit('change', { ...props.axis, values }),
}))

/** A key that is not offered may be typed, and then keeps the values. */
function choose(key: string | undefined): void {
  const choice = props.choices.find((each) => each.key === key)
  if (key) emit('change', choice ? starterAxis(choice) : { key, values: props.axis.values })
}
</script>

<template>
  <div class="card stack" role="group" :aria-label="title">
    <FieldRow :label="title">
      <ChoiceInput
        class="grow"
        :model-value="axis.key"
        label="Swept value"
        :title="swept.name"
        :options
        filterable
        tag
        @update:model-value="choose"
      />
      <IconButton v-if="removable" :icon="Trash2" label="Do not vary this" @click="$emit('remove')" />
    </FieldRow>
    <FieldRow
      v-slot="{ status }"
      label="Values"
      hint="A list such as 1, 2, 5, or from:to:step."
      :complaint="typed.rejectionAt(at)?.complaint"
    >
      <TextInput v-bind="entry" label="Values" :unit="swept.unit" :status />
    </FieldRow>
    <ChoiceField
      v-if="axis.key === 'angle' && model.dimension === 3"
      label="Turning"
      :choices="PLANES"
      :value="axis.plane ?? 'xy'"
      :choose="(plane) => emit('change', { ...axis, plane })"
    />
  </div>
</template>
