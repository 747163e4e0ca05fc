<script setup lang="ts">
import { computed } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import ChoiceField from '../fields/ChoiceField.vue'
import { namedChoices, type Choices } from '../fields/choices'
import ListField from '../fields/ListField.vue'
import NumberField from '../fields/NumberField.vue'
import SignalFields from '../fields/SignalFields.vue'
import { useDocument } from '../stores/document'

/** No boundary's name is empty. */
const NO_OUTLET = ''

const props = defineProps<{ ports: NonNullable<Case['ports']>; boundaries: string[] }>()
const document = useDocument()
const inlets = computed(() => namedChoices(props.boundaries))
const outlets = computed((): Choices => ({
  [NO_OUTLET]: ['None', 'Only the reflection at the inlet is found.'],
  ...inlets.value,
}))
</script>

<template>
  <ChoiceField :at="['ports', 'inlet']" label="Inlet" :choices="inlets" />
  <ChoiceField
    :at="['ports', 'outlet']"
    label="Outlet"
    :choices="outlets"
    :value="ports.outlet ?? NO_OUTLET"
    :choose="(name) => document.set(['ports', 'outlet'], name || undefined)"
  />
  <NumberField :at="['ports', 'amplitude']" label="Amplitude" unit="Pa" />
  <SignalFields :at="['ports', 'signal']" />
  <ListField :at="['ports', 'frequencies']" label="Results at" unit="Hz" placeholder="The whole band" />
</template>
