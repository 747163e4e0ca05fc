<script setup lang="ts">
import { computed } from 'vue'
import type { BoundarySpec, Case } from '../../src-solver/case/schema'
import { valueAt } from '../case/keys'
import { useModel } from '../stores/model'
import AssignmentList from './AssignmentList.vue'
import BoundaryFields from './BoundaryFields.vue'

const props = defineProps<{ draft: Case }>()
const model = useModel()
const names = computed(() => model.info?.boundaries.map(({ name }) => name) ?? [])
const isInterior = (name: string): boolean =>
  model.info?.boundaries.some((boundary) => boundary.name === name && boundary.interior) ?? false

function summary(name: string): string {
  const own = valueAt(props.draft.boundaries, [name]) as BoundarySpec | undefined
  return own?.type ?? (isInterior(name) ? 'no wall' : (props.draft.boundaries['*']?.type ?? 'open'))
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
    <BoundaryFields :name :interior="isInterior(name)" />
  </AssignmentList>
  <p v-if="names.length" class="hint">The default covers every outer face that has no condition of its own.</p>
</template>
