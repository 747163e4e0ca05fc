<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, ref, shallowRef } from 'vue'
import type { Case } from '../../src-solver/case/schema'
import { namesFor, pointsOnLine, pointsOnRing, RING_PLANES } from '../case/probe-arrays'
import { rounded } from '../case/starters'
import ChoiceField from '../fields/ChoiceField.vue'
import LooseNumbers from '../fields/LooseNumbers.vue'
import { useDocument } from '../stores/document'
import { positive, wholeBetween } from '../typing/checks'

const KINDS = { line: 'Line', ring: 'Ring' }
const MOST = 1000

/** `bounds` are the mesh's. */
const props = defineProps<{ draft: Case; bounds: { min: number[]; max: number[] } }>()
const emit = defineEmits<{ close: [] }>()
const document = useDocument()

const { min, max } = props.bounds
const middle = min.map((low, axis) => Number(((low + max[axis]) / 2).toFixed(9)))
// Towards the rim, where a body seldom is.
const reach = rounded(0.45 * Math.min(...max.map((high, axis) => high - min[axis])))
const offset = (x: number): number[] => middle.map((entry, axis) => rounded(entry + ([x, reach][axis] ?? 0), 6))

const kind = ref<keyof typeof KINDS>('line')
const plane = ref<keyof typeof RING_PLANES>('xy')
const from = shallowRef<number[] | undefined>(offset(-reach))
const to = shallowRef<number[] | undefined>(offset(reach))
const centre = shallowRef<number[] | undefined>(middle)
const radius = shallowRef<number[] | undefined>([reach])
const count = shallowRef<number[] | undefined>([12])
const countable = wholeBetween(2, MOST)

const points = computed(() => {
  if (!count.value) return undefined
  if (kind.value === 'line') return from.value && to.value && pointsOnLine(from.value, to.value, count.value[0])
  return centre.value && radius.value && pointsOnRing(centre.value, radius.value[0], plane.value, count.value[0])
})

function add(): void {
  const { probes } = props.draft
  const positions = points.value ?? []
  const taken = probes.map(({ name }) => name)
  const names = namesFor(kind.value, positions.length, taken)
  document.set(['probes'], [...probes, ...positions.map((position, index) => ({ name: names[index], position }))])
  emit('close')
}
</script>

<template>
  <div class="card stack" role="group" aria-label="A line or ring of probes">
    <ChoiceField label="Shape" :choices="KINDS" :value="kind" :choose="(chosen) => (kind = chosen)" />
    <div v-show="kind === 'line'" class="stack">
      <LooseNumbers v-model="from" label="From" unit="m" :count="min.length" />
      <LooseNumbers v-model="to" label="To" unit="m" :count="min.length" />
    </div>
    <div v-show="kind === 'ring'" class="stack">
      <LooseNumbers v-model="centre" label="Centre" unit="m" :count="min.length" />
      <LooseNumbers v-model="radius" label="Ring radius" unit="m" :check="positive" />
      <ChoiceField
        v-if="min.length === 3"
        label="In the plane of"
        :choices="RING_PLANES"
        :value="plane"
        :choose="(chosen) => (plane = chosen)"
      />
    </div>
    <LooseNumbers v-model="count" label="How many" :check="countable" />
    <div class="row">
      <NButton size="small" @click="emit('close')">Cancel</NButton>
      <NButton class="grow" size="small" type="primary" :disabled="!points" @click="add">Add these probes</NButton>
    </div>
  </div>
</template>
