<script setup lang="ts">
import type { Case } from '../../src-solver/case/schema'
import ChoiceField from '../fields/ChoiceField.vue'
import type { Choices } from '../fields/choices'
import KeyProblems from '../fields/KeyProblems.vue'
import ListField from '../fields/ListField.vue'
import NumberField from '../fields/NumberField.vue'
import PathField from '../fields/PathField.vue'
import SwitchField from '../fields/SwitchField.vue'
import TextField from '../fields/TextField.vue'
import { shell } from '../links/shell'
import { useRun } from '../stores/run'

const CELLS: Choices<Case['output']['cells']> = { lagrange: 'Curved (ParaView)', linear: 'Linear (VisIt)' }

defineProps<{ draft: Case }>()
const run = useRun()

async function chooseFolder(): Promise<void> {
  run.folder = (await shell('chooseTarget', { kind: 'folder', name: 'Choose a folder for the results' })) ?? run.folder
}
</script>

<template>
  <PathField label="Results folder" :path="run.folder" :hint="run.folder" @choose="chooseFolder" />
  <NumberField :at="['output', 'checkpointSeconds']" label="Checkpoints" unit="s apart" />
  <SwitchField :at="['output', 'wav']" label="Write probes as WAV files too" />

  <h3>Field</h3>
  <NumberField :at="['output', 'snapshots']" label="Snapshots" />
  <ChoiceField :at="['output', 'cells']" label="VTK cells" :choices="CELLS" />
  <SwitchField :at="['output', 'includeLayer']" label="Include the open boundary’s layer" />

  <h3>Maps</h3>
  <SwitchField :at="['output', 'peakPressure']" label="Peak pressure" />
  <ListField
    :at="['output', 'mapFrequencies']"
    label="Frequencies"
    hint="Amplitude and phase are mapped at each."
    unit="Hz"
    placeholder="None"
    keep-empty
  />
  <KeyProblems :at="['output']" />

  <h3>Notes</h3>
  <TextField :at="['title']" label="Title" optional />
  <TextField :at="['description']" label="Description" optional long />
</template>
