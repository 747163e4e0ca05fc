<script setup lang="ts">
import { computed } from 'vue'
import type { BodySpec, PlaneSpec, SurfacesSpec } from '../../src-solver/case/schema'
import { roundedFor } from '../case/starters'
import ChoiceField from '../fields/ChoiceField.vue'
import type { Choices } from '../fields/choices'
import NumberField from '../fields/NumberField.vue'
import { useDocument } from '../stores/document'
import { useModel } from '../stores/model'

type Side = PlaneSpec['side'] | 'none'

const props = defineProps<{ mesh: BodySpec | SurfacesSpec }>()
const document = useDocument()
const model = useModel()
const sides = computed(() => {
  const named = [...'xyz'.slice(0, model.dimension ?? 3)].flatMap((axis) => [
    [`${axis}min`, `At the lower end of ${axis}`],
    [`${axis}max`, `At the upper end of ${axis}`],
  ])
  return Object.fromEntries([['none', 'None'], ...named]) as Choices<Side>
})

/** How far the body reaches along an axis. */
function reachAlong(axis: number): [low: number, high: number] {
  const { mesh } = props
  if ('radius' in mesh) return [-mesh.radius, mesh.radius]
  if ('semiAxes' in mesh) return [-mesh.semiAxes[axis], mesh.semiAxes[axis]]
  const box = model.info?.body ?? model.info?.bounds
  return box ? [box.min[axis], box.max[axis]] : [0, 0]
}

/** A new plane lies a quarter of the body's height from it. */
function planeOn(side: PlaneSpec['side']): PlaneSpec {
  const [low, high] = reachAlong('xyz'.indexOf(side[0]))
  const gap = (high - low) / 4
  return { side, at: roundedFor(side.endsWith('max') ? high + gap : low - gap, gap, 2) }
}

function choose(side: Side): void {
  const { mesh } = props
  const changed = { ...mesh, plane: side === 'none' ? undefined : planeOn(side) }
  if (!changed.plane) delete changed.plane
  if (!('surfaces' in mesh)) return void model.changeMesh(changed)
  // The surfaces keep their walls and materials, even while the plane cuts one off.
  document.change((draft) => {
    draft.mesh = JSON.parse(JSON.stringify(changed))
    if (!changed.plane) delete draft.boundaries.plane
  })
}
</script>

<template>
  <ChoiceField
    :at="['mesh', 'plane']"
    label="Infinite plane"
    :choices="sides"
    :value="mesh.plane?.side ?? 'none'"
    :choose
  />
  <NumberField
    v-if="mesh.plane"
    :at="['mesh', 'plane', 'at']"
    label="Plane at"
    unit="m"
    hint="Ground, a baffle or the sea’s surface. It is rigid unless you make it soft under Boundaries."
  />
</template>
