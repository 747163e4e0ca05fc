<script setup lang="ts">
import { computed } from 'vue'
import { MAX_DEGREE, type GivenCase } from '../../src-solver/case/schema'
import { setDegree } from '../case/degree'
import ChoiceField from '../fields/ChoiceField.vue'
import type { Choices } from '../fields/choices'
import NumberField from '../fields/NumberField.vue'
import { useDocument } from '../stores/document'
import { useModel } from '../stores/model'

const MODES: Choices<'auto' | 'given'> = {
  auto: ['Automatic', 'Degree, elements, precision and time stepping follow the tolerance.'],
  given: 'By hand',
}

const props = defineProps<{ draft: GivenCase }>()
const document = useDocument()
const model = useModel()
const chosen = computed(() => model.report?.chosen)
const isAutomatic = computed(() => props.draft.method.degree === 'auto')
const sizesCells = computed(() => {
  const { mesh } = props.draft
  return 'file' in mesh ? mesh.regrid : !('min' in mesh)
})

function changeDegree(degree: number | 'auto' | undefined): void {
  document.change((draft) => setDegree(draft, degree, chosen.value))
}
</script>

<template>
  <ChoiceField
    label="Method"
    :choices="MODES"
    :value="isAutomatic ? 'auto' : 'given'"
    :choose="(mode) => changeDegree(mode === 'auto' ? mode : undefined)"
  />
  <NumberField
    :at="['method', 'tolerance']"
    label="Tolerance"
    automatic="1%"
    hint="The relative error aimed at, such as 0.5% or 0.005."
  />
  <NumberField
    :at="['method', 'degree']"
    label="Degree"
    :automatic="isAutomatic && chosen ? `Auto: ${chosen.degree}` : 'Automatic'"
    :set="(degree) => changeDegree(degree ?? 'auto')"
    :hint="`Of the polynomials, from 1 to ${MAX_DEGREE}.`"
  />
  <NumberField
    v-if="sizesCells || draft.method.pointsPerWavelength"
    :at="['method', 'pointsPerWavelength']"
    label="Points per wavelength"
    :automatic="chosen?.pointsPerWavelength ? `Auto: ${chosen.pointsPerWavelength}` : 'Automatic'"
  />
</template>
