<script setup lang="ts">
import { Trash2 } from 'lucide-vue-next'
import { NButton, NButtonGroup, NSlider } from 'naive-ui'
import { computed } from 'vue'
import { MAX_CUTS, type Plane, type SceneInfo, type Vector } from '../../../src-solver/view/protocol'
import ChoiceInput from '../../fields/ChoiceInput.vue'
import IconButton from '../../frame/IconButton.vue'
import { planeThrough, type Arrangement } from '../arrangement'
import { lengthUnit } from '../overlay/rulers'
import type { Settings } from '../use-settings'
import { AXIS_NAMES, centreOf, dot, reach, unitVector } from '../vectors'
import NumberEntry from './NumberEntry.vue'

/** `out` points at the viewer. */
const props = defineProps<{ info: SceneInfo; settings: Settings; arrangement: Arrangement; out: Vector }>()
const { arrange } = props.settings

const CUT_AWAY: { value: Arrangement['cutAway']; label: string }[] = [
  { value: 'nothing', label: 'Nothing' },
  { value: 'surfaces', label: 'The near side' },
  { value: 'elements', label: 'Near elements' },
]
/** A cut exactly on a wall would show nothing. */
const INSIDE = 0.9999

const length = computed(() => lengthUnit(props.info))
const centre = computed(() => centreOf(props.info.body ?? props.info.bounds))
const limitOf = ({ normal }: Plane): number => reach(props.info.bounds, normal)
const isAlong = ({ normal }: Plane, axis: number): boolean => normal[axis] > 1 - 1e-9

function positionOf({ normal, offset }: Plane): number {
  const metres = dot(normal, props.info.origin) + props.info.scale * offset
  return Math.abs(metres) < 1e-7 * props.info.scale ? 0 : metres / length.value.factor
}

function replace(index: number, ...cuts: Plane[]): void {
  arrange({ cuts: [...props.arrangement.cuts.slice(0, index), ...cuts, ...props.arrangement.cuts.slice(index + 1)] })
}

function slide(index: number, offset: number): void {
  const cut = props.arrangement.cuts[index]
  replace(index, { ...cut, offset: Math.sign(offset) * Math.min(Math.abs(offset), INSIDE * limitOf(cut)) })
}

function place(index: number, position: number): boolean {
  const { origin, scale } = props.info
  const cut = props.arrangement.cuts[index]
  const offset = (position * length.value.factor - dot(cut.normal, origin)) / scale
  slide(index, offset)
  return Math.abs(offset) <= limitOf(cut)
}

function add(): void {
  const { cuts, outer, cutAway } = props.arrangement
  const axis = [1, 2, 0].find((each) => !cuts.some((cut) => isAlong(cut, each))) ?? 0
  // A solid outer surface would hide the new cut.
  const opened = outer === 'solid' && cutAway === 'nothing' ? 'surfaces' : cutAway
  arrange({ cuts: [...cuts, planeThrough(centre.value, unitVector(axis))], cutAway: opened })
}
</script>

<template>
  <div v-for="(cut, index) in arrangement.cuts" :key="index" class="cut" role="group" :aria-label="`Cut ${index + 1}`">
    <div class="row">
      <span class="muted">Across</span>
      <NButtonGroup size="tiny" class="grow">
        <NButton
          v-for="(name, axis) in AXIS_NAMES"
          :key="name"
          :type="isAlong(cut, axis) ? 'primary' : 'default'"
          :aria-pressed="isAlong(cut, axis)"
          @click="replace(index, planeThrough(centre, unitVector(axis)))"
        >
          {{ name.toUpperCase() }}
        </NButton>
        <NButton title="Turn the cut to face the view" @click="replace(index, planeThrough(centre, out))">View</NButton>
      </NButtonGroup>
      <IconButton :icon="Trash2" label="Remove the cut" @click="replace(index)" />
    </div>
    <div class="row">
      <NSlider
        class="grow"
        :value="Math.round((100 * cut.offset) / limitOf(cut))"
        :min="-100"
        :max="100"
        :tooltip="false"
        aria-label="Slide the cut"
        @update:value="slide(index, ($event / 100) * limitOf(cut))"
      />
      <NumberEntry
        class="position"
        label="Position of the cut"
        :value="positionOf(cut)"
        :digits="7"
        :unit="length.unit"
        :accept="(value) => place(index, value)"
      />
    </div>
  </div>
  <div v-if="arrangement.cuts.length" class="row">
    <span class="muted">Cut away</span>
    <ChoiceInput
      class="grow"
      label="Cut away"
      :options="CUT_AWAY"
      :model-value="arrangement.cutAway"
      @update:model-value="arrange({ cutAway: $event })"
    />
  </div>
  <NButton v-if="arrangement.cuts.length < MAX_CUTS" size="small" @click="add">Add a cut</NButton>
</template>

<style scoped>
.cut {
  padding-bottom: 6px;
  border-bottom: 1px solid var(--line);
}
.position {
  width: 96px;
}
.cut .n-button-group .n-button {
  min-width: 28px;
}
</style>
