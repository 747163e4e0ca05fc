<script setup lang="ts">
import { ArrowDown, ArrowUp, ChevronDown, ChevronRight, Trash2 } from 'lucide-vue-next'
import { computed } from 'vue'
import { surfaceName, type Case, type SurfaceSpec, type SurfacesSpec } from '../../src-solver/case/schema'
import { startsWith, valueAt } from '../case/keys'
import { changeSurface, fill, fillingOf, fillingsWithout, moveSurface, removeSurface } from '../case/surfaces'
import ChoiceField from '../fields/ChoiceField.vue'
import FieldRow from '../fields/FieldRow.vue'
import KeyProblems from '../fields/KeyProblems.vue'
import NumberField from '../fields/NumberField.vue'
import TextInput from '../fields/TextInput.vue'
import VectorField from '../fields/VectorField.vue'
import IconButton from '../frame/IconButton.vue'
import { useDocument } from '../stores/document'
import { useModel } from '../stores/model'
import MaterialFields from './MaterialFields.vue'
import SurfaceShapeFields from './SurfaceShapeFields.vue'

const props = defineProps<{ draft: Case; mesh: SurfacesSpec; surface: SurfaceSpec; index: number; isOpen: boolean }>()
const emit = defineEmits<{ open: [index: number] }>()
const document = useDocument()
const model = useModel()

const at = computed(() => ['mesh', 'surfaces', props.index])
const name = computed(() => surfaceName(props.surface))
const filling = computed(() => fillingOf(props.draft, props.index))
const fillings = computed(() => (props.index ? fillingsWithout('inside') : fillingsWithout()))
const material = computed(
  () => (valueAt(props.draft.materials, [name.value]) ?? props.draft.materials['*']) as Case['materials'][string],
)
const isShown = computed(() => props.isOpen || model.problems.some(({ key }) => key && startsWith(key, at.value)))
/** A room stays first. */
const canMove = (to: number): boolean =>
  to < props.mesh.surfaces.length && Math.min(to, props.index) >= Number(props.mesh.domain === 'inside')

function move(to: number): void {
  document.change((draft) => moveSurface(draft, props.index, to))
  if (props.isOpen) emit('open', to)
}
</script>

<template>
  <div class="card stack" role="group" :aria-label="`Surface ${name}`">
    <div class="row head">
      <button class="plain row grow title" :aria-expanded="isShown" @click="emit('open', isOpen ? -1 : index)">
        <component :is="isShown ? ChevronDown : ChevronRight" :size="14" class="muted" />
        <b class="clipped" :title="name">{{ name }}</b>
      </button>
      <template v-if="mesh.surfaces.length > 1">
        <IconButton
          :icon="ArrowUp"
          :label="`Move ${name} up`"
          :disabled="!canMove(index - 1)"
          @click="move(index - 1)"
        />
        <IconButton
          :icon="ArrowDown"
          :label="`Move ${name} down`"
          :disabled="!canMove(index + 1)"
          @click="move(index + 1)"
        />
        <IconButton
          :icon="Trash2"
          :label="`Remove ${name}`"
          @click="document.change((copy) => removeSurface(copy, index))"
        />
      </template>
    </div>
    <template v-if="isShown">
      <FieldRow v-slot="{ status }" :at="[...at, 'name']" label="Name">
        <TextInput
          :text="name"
          label="Name"
          :status
          @commit="(typed) => document.change((copy) => changeSurface(copy, index, { name: typed.trim() }))"
        />
      </FieldRow>
      <SurfaceShapeFields :mesh :surface :index />
      <ChoiceField
        label="It is"
        :choices="fillings"
        :value="filling"
        :choose="(chosen) => document.change((copy) => fill(copy, index, chosen))"
      />
      <MaterialFields v-if="surface.interior !== 'void'" :name :material brief />
      <VectorField v-if="Array.isArray(surface.scale)" :at="[...at, 'scale']" label="Scale" />
      <NumberField v-else :at="[...at, 'scale']" label="Scale" automatic="1" />
      <NumberField
        v-if="typeof surface.rotate === 'number' || model.dimension === 2"
        :at="[...at, 'rotate']"
        label="Rotate about z"
        unit="°"
        automatic="0"
      />
      <VectorField v-else :at="[...at, 'rotate']" label="Rotate" unit="°" />
      <VectorField :at="[...at, 'translate']" label="Move" unit="m" />
      <KeyProblems :at />
    </template>
  </div>
</template>

<style scoped>
.card {
  gap: 6px;
  padding-block: 4px;
}
.card:has([aria-expanded='true']) {
  padding-bottom: 10px;
}
.head {
  gap: 0;
}
button.plain.title {
  gap: 4px;
  min-width: 0;
  height: 28px;
}
svg {
  flex: none;
}
b {
  font-weight: 600;
}
</style>
