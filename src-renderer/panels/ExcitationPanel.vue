<script setup lang="ts">
import { computed } from 'vue'
import type { Case, SignalSpec } from '../../src-solver/case/schema'
import { signalsOf, starterSignal, withDimension } from '../case/starters'
import KeyProblems from '../fields/KeyProblems.vue'
import NumberField from '../fields/NumberField.vue'
import PositionField from '../fields/PositionField.vue'
import SignalFields from '../fields/SignalFields.vue'
import VectorField from '../fields/VectorField.vue'
import { useDocument } from '../stores/document'
import { useLayout } from '../stores/layout'
import { useModel } from '../stores/model'
import AddButton from './AddButton.vue'
import ItemCard from './ItemCard.vue'
import PortFields from './PortFields.vue'

const props = defineProps<{ draft: Case }>()
const document = useDocument()
const layout = useLayout()
const model = useModel()
const firstSignal = (): SignalSpec => starterSignal('ricker', model.suggestedFrequency)

function addIncident(): void {
  document.set(['incident'], {
    direction: withDimension([1, 0], model.dimension ?? 3),
    amplitude: 1,
    signal: firstSignal(),
  })
  layout.plot = 'signal'
}

async function addSource(): Promise<void> {
  const position = await model.newPosition()
  const at = ['sources', props.draft.sources.length]
  document.set(at, { position, amplitude: 1, signal: firstSignal() })
  layout.placing = [...at, 'position']
  layout.plot = 'signal'
}

const boundaries = computed(
  () => model.info?.boundaries.filter(({ interior }) => !interior).map(({ name }) => name) ?? [],
)

function addPorts(): void {
  const like = (pattern: RegExp): string | undefined => boundaries.value.find((name) => pattern.test(name))
  const inlet = like(/^(in|xmin|left)/i) ?? boundaries.value[0]
  const outlet = like(/^(out(?!er)|xmax|right)/i)
  const signal = firstSignal()
  document.change((draft) => {
    draft.ports = { inlet, amplitude: 1, signal }
    // Ports go with neither of these, and the rest of a duct is a wall.
    delete draft.incident
    delete draft.farField
    if (outlet && outlet !== inlet && !Object.hasOwn(draft.boundaries, outlet)) draft.ports.outlet = outlet
    if ((draft.boundaries['*']?.type ?? 'open') === 'open') draft.boundaries['*'] = { type: 'rigid' }
  })
  layout.plot = 'signal'
}
</script>

<template>
  <p v-if="signalsOf(draft).length === 0" class="hint">
    Send a plane wave at a scatterer, place a point source, or give a duct ports. A boundary can also drive the field,
    as a piston.
  </p>
  <ItemCard v-if="draft.incident" :at="['incident']" title="Incident plane wave">
    <VectorField :at="['incident', 'direction']" label="Direction of travel" />
    <NumberField :at="['incident', 'amplitude']" label="Amplitude" unit="Pa" />
    <SignalFields :at="['incident', 'signal']" />
  </ItemCard>
  <template v-else>
    <KeyProblems :at="['incident']" />
    <AddButton :disabled="!model.dimension" @click="addIncident">Add an incident plane wave</AddButton>
  </template>

  <ItemCard v-for="(_, index) in draft.sources" :key="index" :at="['sources', index]" :title="`Source ${index + 1}`">
    <PositionField :at="['sources', index, 'position']" />
    <NumberField
      :at="['sources', index, 'amplitude']"
      label="Amplitude"
      :unit="model.dimension === 2 ? 'Pa' : 'Pa·m'"
    />
    <SignalFields :at="['sources', index, 'signal']" />
  </ItemCard>
  <KeyProblems :at="['sources']" />
  <AddButton :disabled="!model.dimension" @click="addSource">Add a point source</AddButton>

  <ItemCard v-if="draft.ports" :at="['ports']" title="Ports">
    <PortFields :ports="draft.ports" :boundaries />
  </ItemCard>
  <AddButton v-else :disabled="!boundaries.length" @click="addPorts">Add the ports of a duct</AddButton>
</template>
