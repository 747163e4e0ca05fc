<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed } from 'vue'
import { isSolid, speedsOf } from '../../src-solver/case/moduli'
import type { Fluid, MaterialSpec } from '../../src-solver/case/schema'
import { choiceOf, CUSTOM, lossAt, materialFor, SOLID, UNSET } from '../case/materials'
import ChoiceField from '../fields/ChoiceField.vue'
import { namedChoices } from '../fields/choices'
import { useValue } from '../fields/field'
import NumberField from '../fields/NumberField.vue'
import { formatNumber, formatQuantity } from '../format'
import FactList from '../frame/FactList.vue'
import { useDocument } from '../stores/document'
import { useModel } from '../stores/model'
import AttenuationFields from './AttenuationFields.vue'
import FluidStateFields from './FluidStateFields.vue'
import SolidFields from './SolidFields.vue'

const STATE_SOURCES = {
  seawater: 'Unesco’s equations of 1983, with the absorption of Francois and Garrison.',
  air: 'Moist air as an ideal gas, with the absorption of ISO 9613-1.',
}
const VOID: [string, string] = ['Void', 'Takes the region out, and leaves a boundary of its name.']

/** `material` is the region's own, or else the default. `brief` leaves out what is known of it. */
const props = defineProps<{ name: string; material?: MaterialSpec; brief?: boolean }>()
const document = useDocument()
const model = useModel()
const at = computed(() => ['materials', props.name])
const own = useValue<MaterialSpec>(() => at.value)
const table = computed(() => model.catalogue?.materials ?? [])
const entry = computed(() =>
  table.value.find(({ name }) => typeof props.material === 'string' && name === props.material.trim().toLowerCase()),
)
const state = computed(() =>
  typeof props.material === 'object' && 'fluid' in props.material ? props.material : undefined,
)
/** A case of version 1 takes the table's solids as fluids. */
const isSheared = computed(() => document.draft?.version !== 1)
const fluid = computed((): Fluid | undefined => {
  const { material } = props
  if (typeof material === 'object' && 'youngsModulus' in material) return speedsOf(material)
  if (typeof material === 'object' && 'soundSpeed' in material) return material
  if (entry.value && !isSheared.value) return { ...entry.value, shearSpeed: undefined, lossFactor: undefined }
  if (!state.value) return entry.value
  // The solver works out a state, for each region that has it.
  const found = Object.entries(model.info?.fluids ?? {})
  const usesDefault = (region: string): boolean => !Object.hasOwn(document.draft?.materials ?? {}, region)
  return found.find(([region]) => (props.name === '*' ? usesDefault(region) : region === props.name))?.[1]
})
const choice = computed(() => choiceOf(own.value))

const choices = computed(() => ({
  [UNSET]: props.name === '*' ? 'None' : 'Default',
  ...namedChoices(table.value.map(({ name }) => name)),
  ':seawater': 'Sea water at…',
  ':air': 'Air at…',
  [CUSTOM]: 'Custom…',
  [SOLID]: 'Custom solid…',
  ...(props.name !== '*' && { void: VOID }),
}))

const facts = computed(() => {
  const listed = [CUSTOM, SOLID].includes(choice.value) ? undefined : fluid.value
  const speeds = typeof own.value === 'object' && 'youngsModulus' in own.value ? fluid.value : listed
  const loss = fluid.value && lossAt(fluid.value, model.suggestedFrequency)
  const resolution = model.report?.regions.find(({ name }) => name === props.name)
  return {
    Density: listed && `${formatNumber(listed.density, 6)} kg/m³`,
    'Sound speed': speeds && `${formatNumber(speeds.soundSpeed, 6)} m/s`,
    'Shear speed': speeds && isSolid(speeds) ? `${formatNumber(speeds.shearSpeed, 6)} m/s` : undefined,
    'Loss factor': listed?.lossFactor ? String(listed.lossFactor) : undefined,
    Impedance: fluid.value && `${formatNumber(fluid.value.density * fluid.value.soundSpeed)} Pa·s/m`,
    Loss: loss !== undefined && `${formatNumber(loss, 3)} dB/m at ${formatQuantity(model.suggestedFrequency, 'Hz')}`,
    'Points per wavelength': resolution && formatNumber(resolution.pointsPerWavelength, 3),
  }
})

function choose(chosen: string): void {
  // A state's absorption is no power law.
  const now = fluid.value && state.value ? { ...fluid.value, attenuation: undefined } : fluid.value
  own.value = materialFor(chosen, now, entry.value?.shearSpeed)
}
</script>

<template>
  <ChoiceField :at label="Material" :choices :value="choice" :choose />
  <FluidStateFields v-if="typeof own === 'object' && 'fluid' in own" :at :fluid="own.fluid" />
  <SolidFields v-else-if="choice === SOLID" :at />
  <template v-else-if="choice === CUSTOM">
    <NumberField :at="[...at, 'density']" label="Density" unit="kg/m³" />
    <NumberField :at="[...at, 'soundSpeed']" label="Sound speed" unit="m/s" />
    <AttenuationFields :at="[...at, 'attenuation']" />
  </template>
  <FactList v-if="!brief" :facts />
  <template v-if="entry?.solid && !fluid?.shearSpeed">
    <p class="caution">This solid is modelled as a fluid: it carries no shear waves.</p>
    <NButton v-if="entry.shearSpeed" size="small" @click="document.set(['version'], 2)">
      Give the named solids their shear
    </NButton>
  </template>
  <p v-if="state && !brief" class="hint">{{ STATE_SOURCES[state.fluid] }}</p>
  <p v-if="entry && !brief" class="hint">{{ entry.description }}. Source: {{ entry.source }}.</p>
</template>
