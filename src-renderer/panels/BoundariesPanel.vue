<script setup lang="ts">
import { computed } from 'vue'
import type { BoundarySpec, Case } from '../../src-solver/case/schema'
import { valueAt } from '../case/keys'
import { useModel } from '../stores/model'
import { useNaming } from '../stores/naming'
import AddButton from './AddButton.vue'
import AssignmentList from './AssignmentList.vue'
import BoundaryFields from './BoundaryFields.vue'
import SelectionFields from './SelectionFields.vue'

const props = defineProps<{ draft: Case }>()
const model = useModel()
const naming = useNaming()
const selections = computed(() => Object.keys(props.draft.mesh.selections ?? {}))
const names = computed(() => [
  ...new Set([...(model.info?.boundaries.map(({ name }) => name) ?? []), ...selections.value]),
])
const isInterior = (name: string): boolean =>
  model.info?.boundaries.some((boundary) => boundary.name === name && boundary.interior) ?? false

function summary(name: string): string {
  const own = valueAt(props.draft.boundaries, [name]) as BoundarySpec | undefined
  if (own) return own.type
  const { ports, mesh } = props.draft
  if (name === ports?.inlet) return 'inlet'
  if (name === ports?.outlet) return 'outlet'
  if (name === 'plane' && 'plane' in mesh && mesh.plane) return 'rigid'
  if (isInterior(name)) return 'no wall'
  const rest = props.draft.boundaries['*']?.type ?? 'open'
  const isRigid = rest === 'open' && model.info?.boundaries.some((boundary) => boundary.name === name && boundary.rigid)
  return isRigid ? 'rigid' : rest
}
</script>

<template>
  <p class="hint">Choose a boundary here, or click it in the view.</p>
  <AssignmentList
    v-slot="{ entry: name }"
    table="boundaries"
    :names
    :rest-label="names.length ? 'Default' : 'All outer faces'"
    :summary
  >
    <SelectionFields v-if="selections.includes(name)" :name />
    <BoundaryFields :name :interior="isInterior(name)" />
  </AssignmentList>
  <AddButton :disabled="!model.info" @click="naming.waiting = {}">Name a face by clicking</AddButton>
  <p v-if="names.length" class="hint">The default covers every outer face that has no condition of its own.</p>
</template>
