<script setup lang="ts">
import { computed } from 'vue'
import type { SceneInfo } from '../../../src-solver/view/protocol'
import { palette } from '../../theme'
import { project, type Projection } from '../camera'
import { AXIS_NAMES, vectorOf } from '../vectors'

/** The infinite plane, as a `side` of the mesh's box that reaches a little beyond it. */
const props = defineProps<{ info: SceneInfo; view: Projection; side: string }>()

const OVERHANG = 1.06
const CORNERS = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
]

const corners = computed(() => {
  const { info, view, side } = props
  const { min, max } = info.bounds
  const normal = AXIS_NAMES.indexOf(side[0])
  const level = (side.endsWith('max') ? max : min)[normal]
  // The scene is centred on its origin.
  const cornerAt = (signs: number[]): number[] =>
    project(
      view,
      vectorOf((axis) => (axis === normal ? level : OVERHANG * max[axis] * signs[(axis + 2 - normal) % 3])),
    )
  return CORNERS.map(cornerAt)
})
const label = computed(() => corners.value.reduce((best, next) => (next[0] > best[0] ? next : best)))
</script>

<template>
  <g data-marker="plane">
    <path :d="`M${corners.join('L')}Z`" fill="none" :stroke="palette().warning" stroke-width="2.5" />
    <text :x="label[0] + 5" :y="label[1]" :fill="palette().warning">plane</text>
  </g>
</template>
