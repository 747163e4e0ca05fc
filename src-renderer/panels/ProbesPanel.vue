<script setup lang="ts">
import { NButton } from 'naive-ui'
import { ref } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import KeyProblems from '../fields/KeyProblems.vue'
import PositionField from '../fields/PositionField.vue'
import TextInput from '../fields/TextInput.vue'
import { useDocument } from '../stores/document'
import { useLayout } from '../stores/layout'
import { useModel } from '../stores/model'
import AddButton from './AddButton.vue'
import ItemCard from './ItemCard.vue'
import { usePaged } from './paged'
import ProbeArrayForm from './ProbeArrayForm.vue'

const props = defineProps<{ draft: Case }>()
const document = useDocument()
const layout = useLayout()
const model = useModel()
const { indices, Pager } = usePaged(() => props.draft.probes.length)
const addingMany = ref(false)

async function add(): Promise<void> {
  const position = await model.newPosition()
  const { probes } = props.draft
  let number = probes.length + 1
  while (probes.some(({ name }) => name === `probe ${number}`)) number++
  document.set(['probes', probes.length], { name: `probe ${number}`, position })
  layout.placing = ['probes', probes.length, 'position']
}
</script>

<template>
  <p class="hint">A probe records the pressure at one point, at every time step.</p>
  <ItemCard v-for="index in indices" :key="index" :at="['probes', index]" :title="`Probe ${index + 1}`">
    <template #title>
      <TextInput
        :text="draft.probes[index].name"
        label="Name"
        placeholder="Name"
        @commit="document.set(['probes', index, 'name'], $event)"
      />
    </template>
    <KeyProblems :at="['probes', index, 'name']" />
    <PositionField :at="['probes', index, 'position']" />
  </ItemCard>
  <Pager />
  <KeyProblems :at="['probes']" />
  <AddButton :disabled="!model.dimension" @click="add">Add a probe</AddButton>
  <ProbeArrayForm v-if="addingMany && model.info" :draft :bounds="model.info.bounds" @close="addingMany = false" />
  <AddButton v-else :disabled="!model.info" @click="addingMany = true">Add a line or ring</AddButton>
  <NButton v-if="draft.probes.length > 2" size="small" @click="document.set(['probes'], [])">Remove all probes</NButton>
</template>
