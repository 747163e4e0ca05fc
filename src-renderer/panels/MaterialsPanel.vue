<script setup lang="ts">
import { computed } from 'vue'
import type { Case, MaterialSpec } from '../../src-solver/case/schema'
import { valueAt } from '../case/keys'
import { useModel } from '../stores/model'
import AssignmentList from './AssignmentList.vue'
import MaterialFields from './MaterialFields.vue'

const props = defineProps<{ draft: Case }>()
const model = useModel()
/** A void is no longer among the mesh's regions. */
const names = computed(() => {
  const voids = Object.keys(props.draft.materials).filter((name) => name !== '*' && materialOf(name) === 'void')
  return [...new Set([...(model.info?.regions ?? []), ...voids])]
})

function materialOf(name: string): MaterialSpec | undefined {
  return (valueAt(props.draft.materials, [name]) as MaterialSpec | undefined) ?? props.draft.materials['*']
}

function summary(name: string): string {
  const material = materialOf(name)
  if (typeof material !== 'object') return material ?? 'none'
  return 'fluid' in material ? `${material.fluid}, ${material.temperature} °C` : 'custom'
}
</script>

<template>
  <p class="hint">Choose a region here, or click it in the view.</p>
  <AssignmentList
    v-slot="{ entry: name }"
    table="materials"
    :names
    :rest-label="names.length ? 'Default' : 'Whole mesh'"
    :summary
  >
    <MaterialFields :name :material="materialOf(name)" />
  </AssignmentList>
  <p v-if="names.length" class="hint">The default fills every region that has no material of its own.</p>
</template>
