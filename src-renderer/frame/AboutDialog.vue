<script setup lang="ts">
import { NModal } from 'naive-ui'
import { useLayout } from '../stores/layout'
import FactList from './FactList.vue'

defineProps<{ version: string }>()
const layout = useLayout()
const control = navigator.userAgent.includes('Macintosh') ? '⌘' : 'Ctrl+'
const SHORTCUTS = {
  'Run or continue': 'F5',
  Pause: 'F6',
  'One step': 'F7',
  Stop: 'Shift+F5',
  'Resume from a checkpoint': `${control}F5`,
  'Check accuracy': 'F8',
  'New, open, save': `${control}N, ${control}O, ${control}S`,
  Undo: `${control}Z`,
  'The pages, from Start to Verification': `${control}1 to ${control}5`,
  'Write a report': `${control}P`,
  'Show or hide the plots': `${control}J`,
  'Export the field as VTK': `${control}E`,
  'Take back what you typed': 'Esc',
}
</script>

<template>
  <NModal
    v-model:show="layout.aboutOpen"
    preset="card"
    :title="`Echoform ${version}`"
    transform-origin="center"
    style="width: 460px"
  >
    <div class="stack">
      <p>
        Time-domain acoustic scattering on curved meshes, by Kopriva and Gassner’s split-form hybrid CG/DG spectral
        element method. MIT licence.
      </p>
      <h3>Shortcuts</h3>
      <FactList :facts="SHORTCUTS" />
      <p class="hint">Number fields take 4e4, and units such as “40 kHz”, “10 in” or “100 us”.</p>
    </div>
  </NModal>
</template>
