<script setup lang="ts">
import { computed } from 'vue'
import { isSolid } from '../../src-solver/case/moduli'
import type { BoundarySpec, PorousWall } from '../../src-solver/case/schema'
import { setValueAt } from '../case/keys'
import { starterBoundary } from '../case/starters'
import ChoiceField from '../fields/ChoiceField.vue'
import type { Choices } from '../fields/choices'
import { useValue } from '../fields/field'
import NumberField from '../fields/NumberField.vue'
import SignalFields from '../fields/SignalFields.vue'
import SwitchField from '../fields/SwitchField.vue'
import { useDocument } from '../stores/document'
import { useModel } from '../stores/model'
import TableWallFields from './TableWallFields.vue'
import WallFitFacts from './WallFitFacts.vue'

const TYPES: Choices<BoundarySpec['type']> = {
  open: ['Open', 'Sound leaves without echo, through a perfectly matched layer (PML) added outside the mesh.'],
  absorbing: ['Absorbing', 'Cheaper than open, but echoes at oblique incidence.'],
  rigid: ['Rigid', 'No normal velocity: sound-hard. A solid is fixed to it.'],
  soft: ['Soft', 'No pressure: pressure-release. A solid’s surface is free.'],
  impedance: ['Impedance', 'A wall that absorbs part of the sound.'],
  porous: ['Porous layer', 'A fibrous layer on a rigid backing.'],
  table: ['Table', 'A wall whose impedance, reflection or absorption is given against frequency.'],
  velocity: ['Velocity', 'A piston, which moves into the fluid with the signal.'],
}
const MODELS: Choices<PorousWall['model']> = { miki: 'Miki', 'delany-bazley': 'Delany and Bazley' }
const MEASURES = { absorption: 'Absorption', reflection: 'Reflection', impedance: 'Impedance' }
const FIRST_VALUES = { absorption: 0.5, reflection: 0.5, impedance: 1e6 }
type Measure = keyof typeof MEASURES

const props = defineProps<{ name: string; interior: boolean }>()
const document = useDocument()
const model = useModel()
const at = computed(() => ['boundaries', props.name])
const wall = useValue<BoundarySpec>(() => at.value)
const measure = computed(() => (Object.keys(MEASURES) as Measure[]).find((key) => wall.value && key in wall.value))
const hasSolid = computed(() => Object.values(model.info?.fluids ?? {}).some(isSolid))
const choices = computed<Choices>(() => {
  if (props.name === '*') return TYPES
  return {
    unset: props.interior ? ['No wall', 'This surface lies inside the mesh. Sound passes through it.'] : 'Default',
    ...TYPES,
  }
})

function choose(type: string): void {
  const chosen = type === 'unset' ? undefined : starterBoundary(type as BoundarySpec['type'], model.suggestedFrequency)
  document.change((draft) => {
    setValueAt(draft, at.value, chosen)
    // A wall closes the duct's outlet.
    const isWall = chosen && chosen.type !== 'open' && chosen.type !== 'absorbing'
    if (isWall && draft.ports?.outlet === props.name) delete draft.ports.outlet
  })
}
</script>

<template>
  <ChoiceField :at label="Condition" :choices :value="wall?.type ?? (name === '*' ? 'open' : 'unset')" :choose />
  <SwitchField
    v-if="wall?.type === 'rigid' && (hasSolid || wall.sliding)"
    :at="[...at, 'sliding']"
    label="Solids slide along it"
    hint="As on a plane of symmetry."
    :on="() => true"
  />
  <template v-if="wall?.type === 'impedance'">
    <ChoiceField
      label="Given as"
      :choices="MEASURES"
      :value="measure"
      :choose="(key) => (wall = { type: 'impedance', [key]: FIRST_VALUES[key] })"
    />
    <NumberField v-if="measure === 'impedance'" :at="[...at, measure]" label="Impedance" unit="Pa·s/m" />
    <NumberField
      v-if="measure === 'reflection'"
      :at="[...at, measure]"
      label="Reflection"
      hint="Of pressure at normal incidence, from −1 to 1."
    />
    <NumberField
      v-if="measure === 'absorption'"
      :at="[...at, measure]"
      label="Absorption"
      hint="Of energy at normal incidence, from 0 to 1."
    />
  </template>
  <template v-if="wall?.type === 'porous'">
    <NumberField :at="[...at, 'thickness']" label="Thickness" unit="m" />
    <NumberField :at="[...at, 'flowResistivity']" label="Flow resistivity" unit="Pa·s/m²" />
    <ChoiceField :at="[...at, 'model']" label="Model" :choices="MODELS" />
  </template>
  <TableWallFields v-if="wall?.type === 'table'" :at :wall />
  <WallFitFacts v-if="wall?.type === 'porous' || wall?.type === 'table'" :name />
  <template v-if="wall?.type === 'velocity'">
    <NumberField :at="[...at, 'amplitude']" label="Amplitude" unit="m/s" />
    <SignalFields :at="[...at, 'signal']" />
  </template>
</template>
