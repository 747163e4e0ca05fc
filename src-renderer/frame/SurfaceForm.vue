<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, ref, shallowRef, watchEffect } from 'vue'
import { METRES_PER_UNIT } from '../../src-solver/case/schema'
import { suitedFrequency } from '../case/import'
import { formatExtents, LENGTH_UNITS, type LengthUnit } from '../case/length-units'
import { fillingsWithout, type Filling } from '../case/surfaces'
import ChoiceField from '../fields/ChoiceField.vue'
import { namedChoices } from '../fields/choices'
import LooseNumbers from '../fields/LooseNumbers.vue'
import { formatCount, formatNumber } from '../format'
import { useModel } from '../stores/model'
import type { Action, Answer, Question } from '../stores/surface-import'
import { positive } from '../typing/checks'
import FactList from './FactList.vue'

const LABELS: Record<Action, string> = { add: 'Add to this case', replace: 'Use this shape', new: 'Set up', run: 'Run' }
/** A file without a unit that is longer than this is more likely in millimetres than in metres. */
const MOST_METRES = 20

const props = defineProps<{ question: Question }>()
const emit = defineEmits<{ answer: [answer: Answer] }>()
const { file, facts, actions } = props.question
const longest = Math.max(...facts.extents)
const fillings = actions.join() === 'add' ? fillingsWithout('wall', 'inside') : fillingsWithout('wall')

const model = useModel()
const unit = ref<LengthUnit>(facts.unit ?? (longest > MOST_METRES ? 'mm' : 'm'))
const filling = ref<Filling>('rigid')
const material = ref('muscle')
const medium = ref('water')
const frequency = shallowRef<number[]>()

const table = computed(() => model.catalogue?.materials ?? [])
const materials = computed(() => namedChoices(table.value.map(({ name }) => name)))
const media = computed(() => namedChoices(table.value.filter(({ solid }) => !solid).map(({ name }) => name)))
const speedIn = (fluid: string): number => table.value.find(({ name }) => name === fluid)?.soundSpeed ?? 1500
const soundSpeed = computed(() =>
  Math.min(speedIn(medium.value), filling.value === 'material' ? speedIn(material.value) : Infinity),
)
const size = computed(() => longest * METRES_PER_UNIT[unit.value])
watchEffect(() => (frequency.value = [suitedFrequency(facts.dimension, size.value, soundSpeed.value)]))

const listed = computed(() => ({
  'Length unit': facts.unit && `${LENGTH_UNITS[facts.unit]}, as the file says`,
  Size: formatExtents(facts.extents, unit.value),
  [facts.dimension === 2 ? 'Segments' : 'Triangles']: formatCount(facts.facets),
}))
const pulse = computed(() => {
  if (!frequency.value) return undefined
  const waves = formatNumber((size.value * frequency.value[0]) / speedIn(medium.value), 2)
  const from = filling.value === 'inside' ? 'from a point within' : 'along x'
  return `A pulse ${from}, centred where the shape is ${waves} ${waves === '1' ? 'wavelength' : 'wavelengths'} long.`
})

function chooseFilling(chosen: Filling): void {
  if (chosen === 'inside') medium.value = 'air'
  else if (filling.value === 'inside') medium.value = 'water'
  filling.value = chosen
}

function finish(action: Action): void {
  if (!frequency.value) return
  emit('answer', {
    action,
    file,
    dimension: facts.dimension,
    unit: unit.value,
    size: size.value,
    filling: filling.value,
    material: material.value,
    medium: medium.value,
    soundSpeed: soundSpeed.value,
    frequency: frequency.value[0],
  })
}
</script>

<template>
  <div class="stack">
    <ChoiceField
      v-if="!facts.unit"
      label="Length unit"
      :choices="LENGTH_UNITS"
      :value="unit"
      :choose="(chosen) => (unit = chosen)"
    />
    <FactList :facts="listed" />
    <ChoiceField label="It is" :choices="fillings" :value="filling" :choose="chooseFilling" />
    <ChoiceField
      v-if="filling === 'material'"
      label="Material"
      :choices="materials"
      :value="material"
      :choose="(chosen) => (material = chosen)"
    />
    <template v-if="actions.includes('new')">
      <ChoiceField
        :label="filling === 'inside' ? 'Fluid' : 'Medium'"
        :choices="media"
        :value="medium"
        :choose="(chosen) => (medium = chosen)"
      />
      <LooseNumbers v-model="frequency" label="Frequency" unit="Hz" :check="positive" />
      <p v-if="pulse" class="hint">{{ pulse }}</p>
    </template>
    <div class="row actions">
      <NButton
        v-for="action in actions"
        :key="action"
        :type="action === actions.at(-1) ? 'primary' : 'default'"
        :disabled="!frequency || (action === 'add' && filling === 'inside')"
        @click="finish(action)"
      >
        {{ LABELS[action] }}
      </NButton>
    </div>
  </div>
</template>

<style scoped>
.actions {
  justify-content: flex-end;
  margin-top: 6px;
}
</style>
