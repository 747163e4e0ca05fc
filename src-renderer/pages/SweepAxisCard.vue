<script setup lang="ts">
import { Trash2 } from 'lucide-vue-next'
import { computed } from 'vue'
import type { Sweepable } from '../case/sweepable'
import ChoiceField from '../fields/ChoiceField.vue'
import ChoiceInput from '../fields/ChoiceInput.vue'
import FieldRow from '../fields/FieldRow.vue'
import TextInput from '../fields/TextInput.vue'
import IconButton from '../frame/IconButton.vue'
import { useModel } from '../stores/model'
import type { TypedAxis } from '../stores/sweep'

const PLANES = { xy: 'From x towards y', xz: 'From x towards z', yz: 'From y towards z' }

const props = defineProps<{ title: string; choices: Sweepable[]; removable: boolean }>()
defineEmits<{ remove: [] }>()
const axis = defineModel<TypedAxis>({ required: true })
const model = useModel()
const unit = computed(() => props.choices.find(({ key }) => key === axis.value.key)?.unit)

function choose(key: string | undefined): void {
  if (key) axis.value = { key, values: props.choices.find((choice) => choice.key === key)?.values ?? '' }
}
</script>

<template>
  <div class="card stack" role="group" :aria-label="title">
    <FieldRow :label="title">
      <ChoiceInput
        class="grow"
        :model-value="axis.key"
        label="Swept value"
        :options="choices.map(({ key, label }) => ({ value: key, label }))"
        filterable
        tag
        @update:model-value="choose"
      />
      <IconButton v-if="removable" :icon="Trash2" label="Do not vary this" @click="$emit('remove')" />
    </FieldRow>
    <FieldRow label="Values" hint="A list such as 1, 2, 5, or from:to:step.">
      <TextInput :text="axis.values" label="Values" :unit @commit="axis = { ...axis, values: $event }" />
    </FieldRow>
    <ChoiceField
      v-if="axis.key === 'angle' && model.dimension === 3"
      label="Turning"
      :choices="PLANES"
      :value="axis.plane ?? 'xy'"
      :choose="(plane) => (axis = { ...axis, plane })"
    />
  </div>
</template>
