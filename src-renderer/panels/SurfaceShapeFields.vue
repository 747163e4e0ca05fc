<script setup lang="ts">
import { computed } from 'vue'
import type { SurfaceSpec, SurfacesSpec } from '../../src-solver/case/schema'
import { formatExtents, LENGTH_UNITS, type LengthUnit } from '../case/length-units'
import { changeSurface } from '../case/surfaces'
import ChoiceField from '../fields/ChoiceField.vue'
import NumberField from '../fields/NumberField.vue'
import PathField from '../fields/PathField.vue'
import VectorField from '../fields/VectorField.vue'
import FactList from '../frame/FactList.vue'
import { modelHost } from '../links/host'
import { useLatest } from '../links/latest'
import { shell } from '../links/shell'
import { useDocument } from '../stores/document'

/** Parts are told from it by a leading space. */
const WHOLE = 'whole'
const AXES = { x: 'x', y: 'y', z: 'z' }

const props = defineProps<{ mesh: SurfacesSpec; surface: SurfaceSpec; index: number }>()
const document = useDocument()
const at = computed(() => ['mesh', 'surfaces', props.index])
const file = computed(() => ('file' in props.surface ? props.surface : undefined))
// The mesh's process has read the file already, and tells of any fault in it.
const facts = useLatest(
  () => file.value?.file,
  (path) => (path ? modelHost.call('surface', { file: path }) : undefined),
  { cleared: true },
)
const unit = computed(() => facts.value?.unit ?? file.value?.unit ?? props.mesh.unit)
const parts = computed(() => {
  const names = new Set([...(facts.value?.parts ?? []), ...(file.value?.part ? [file.value.part] : [])])
  return Object.fromEntries([[WHOLE, 'The whole file'], ...[...names].map((name) => [` ${name}`, name])])
})

const change = (changes: Parameters<typeof changeSurface>[2]): void =>
  document.change((draft) => changeSurface(draft, props.index, changes))

async function chooseFile(): Promise<void> {
  const chosen = await shell('chooseSource', { kind: 'surface' })
  if (chosen) change({ file: chosen, part: undefined })
}

function chooseUnit(chosen: LengthUnit): void {
  const isAlone = props.mesh.surfaces.filter((surface) => 'file' in surface).length === 1 && !file.value?.unit
  document.set(isAlone ? ['mesh', 'unit'] : [...at.value, 'unit'], chosen)
}
</script>

<template>
  <template v-if="file">
    <PathField :at="[...at, 'file']" label="File" :path="file.file" @choose="chooseFile" />
    <ChoiceField
      v-if="Object.keys(parts).length > 2 || file.part"
      :at="[...at, 'part']"
      label="Part"
      :choices="parts"
      :value="file.part ? ` ${file.part}` : WHOLE"
      :choose="(part) => change({ part: part === WHOLE ? undefined : part.slice(1) })"
    />
    <ChoiceField
      v-if="!facts?.unit"
      :at="['mesh', 'unit']"
      label="Length unit"
      :choices="LENGTH_UNITS"
      :value="unit"
      :choose="chooseUnit"
    />
    <FactList v-if="facts" :facts="{ 'File’s extent': formatExtents(facts.extents, unit) }" />
  </template>
  <NumberField v-if="'radius' in surface" :at="[...at, 'radius']" label="Radius" unit="m" />
  <VectorField v-if="'semiAxes' in surface" :at="[...at, 'semiAxes']" label="Semi-axes" unit="m" />
  <VectorField v-if="'size' in surface" :at="[...at, 'size']" label="Size" unit="m" />
  <template v-if="'length' in surface">
    <NumberField :at="[...at, 'length']" label="Length" unit="m" />
    <ChoiceField
      label="Along"
      :choices="AXES"
      :value="surface.axis ?? 'z'"
      :choose="(axis) => document.set([...at, 'axis'], axis)"
    />
  </template>
</template>
