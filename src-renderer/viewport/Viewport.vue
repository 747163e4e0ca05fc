<script setup lang="ts">
import type { Picked } from '../../src-solver/view/protocol'
import type { Highlight, Markers, PickMode, Requester } from './types'

defineOptions({ name: 'SceneViewport' })
defineProps<{
  request: Requester
  /** Raise after each `ViewService.setMesh`. */
  meshVersion: number
  /** Raise after each `ViewService.setField`, and whenever a live field has moved on. */
  fieldVersion: number
  /** A solver is stepping, so frames are paced to spare it. */
  live: boolean
  dark: boolean
  markers: Markers
  highlight?: Highlight
  pickMode: PickMode
}>()
defineEmits<{
  pick: [picked: Picked]
  /** The field of this version is on screen. */
  shown: [fieldVersion: number]
}>()
</script>

<template>
  <div class="viewport" data-testid="viewport" />
</template>
