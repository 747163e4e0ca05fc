<script setup lang="ts">
import { NButton, NCheckbox } from 'naive-ui'
import { computed } from 'vue'
import type { Case, GivenCase } from '../../src-solver/case/schema'
import { formatExtents, LENGTH_UNITS } from '../case/length-units'
import { starterMesh, type Shape } from '../case/starters'
import { addSurface, clearToSurfaces, starterSurface } from '../case/surfaces'
import ChoiceField from '../fields/ChoiceField.vue'
import type { Choices } from '../fields/choices'
import KeyProblems from '../fields/KeyProblems.vue'
import NumberField from '../fields/NumberField.vue'
import PathField from '../fields/PathField.vue'
import SwitchField from '../fields/SwitchField.vue'
import VectorField from '../fields/VectorField.vue'
import { formatCount, sentence } from '../format'
import FactList from '../frame/FactList.vue'
import { shell } from '../links/shell'
import { useDocument } from '../stores/document'
import { useModel } from '../stores/model'
import { chooseSurface } from '../surface-files'
import BodyFields from './BodyFields.vue'
import RegridOffer from './RegridOffer.vue'
import SurfaceList from './SurfaceList.vue'

type Source = Shape | 'box3' | 'file' | 'surfaceFile' | 'surfaces'

const SOURCES: Choices<Source> = {
  surfaceFile: 'Your own shape',
  surfaces: 'Built-in surfaces',
  file: 'Mesh file',
  disc: 'Disc (2D)',
  ellipse: 'Ellipse (2D)',
  box: 'Rectangle (2D)',
  sphere: 'Sphere (3D)',
  ellipsoid: 'Ellipsoid (3D)',
  box3: 'Box (3D)',
}

const STARTER_SIZE = 0.1

const props = defineProps<{ draft: Case }>()
const document = useDocument()
const model = useModel()
const mesh = computed(() => props.draft.mesh)
const source = computed<Source>(() => {
  if ('surfaces' in mesh.value) return mesh.value.surfaces.some((one) => 'file' in one) ? 'surfaceFile' : 'surfaces'
  if (!('shape' in mesh.value)) return 'file'
  return mesh.value.shape === 'box' && mesh.value.min.length === 3 ? 'box3' : mesh.value.shape
})
const isAutomatic = computed(() => (props.draft as GivenCase).method.degree === 'auto')
const weldable = computed(() => model.problems.some(({ key }) => key?.join() === 'mesh,weld'))

const facts = computed(() => {
  if (!model.info || ('surfaces' in mesh.value && model.info.problem)) return undefined
  const { dimension, cellCount, cutCells, order, bounds, regions, boundaries } = model.info
  const extents = bounds.max.map((max, axis) => max - bounds.min[axis])
  const cells =
    dimension === 3 ? formatCount(cellCount, 'hexahedron', 'hexahedra') : formatCount(cellCount, 'quadrilateral')
  const geometry = order === 1 ? 'straight-sided' : `order ${order}`
  return {
    Elements: cutCells ? `${formatCount(cellCount - cutCells)} whole, ${formatCount(cutCells)} cut` : cells,
    Geometry: cutCells ? 'the true facets' : geometry,
    Size: formatExtents(extents),
    Regions: formatCount(regions.length),
    Boundaries: formatCount(boundaries.length),
  }
})

const firstCells = (): number[] => model.report?.chosen?.cells ?? new Array(model.dimension ?? 2).fill(8)

function startSurfaces(draft: Case): void {
  const dimension = model.dimension ?? 3
  clearToSurfaces(draft, dimension, 'm')
  addSurface(draft, starterSurface(dimension === 2 ? 'rectangle' : 'cylinder', STARTER_SIZE), 'rigid')
}

async function choose(chosen: Source): Promise<void> {
  if (chosen === 'surfaceFile') return chooseSurface('replace')
  if (chosen === 'surfaces') return document.change(startSurfaces)
  if (chosen !== 'file') return model.changeMesh(starterMesh(chosen, mesh.value, isAutomatic.value))
  const file = await shell('chooseSource', { kind: 'mesh' })
  if (file) await model.changeMesh({ file, unit: 'unit' in mesh.value ? mesh.value.unit : 'm' })
}

function regrid(on: boolean): void {
  const sizes = on ? {} : { cellSize: undefined, margin: undefined }
  document.set(['mesh'], { ...mesh.value, ...sizes, regrid: on || undefined })
}
</script>

<template>
  <ChoiceField label="Geometry" :choices="SOURCES" :value="source" :choose />
  <template v-if="'file' in mesh">
    <PathField :at="['mesh', 'file']" label="File" :path="mesh.file" @choose="choose('file')" />
    <KeyProblems :at="['mesh']" />
    <ChoiceField :at="['mesh', 'unit']" label="Length unit" :choices="LENGTH_UNITS" />
    <SwitchField :at="['mesh', 'weld']" label="Weld bodies that touch" :on="() => true" />
    <NButton v-if="weldable" size="small" type="primary" @click="document.set(['mesh', 'weld'], true)"
      >Weld the matching faces</NButton
    >
    <NCheckbox :checked="Boolean(mesh.regrid)" label="Regrid: solve on Echoform’s own cells" @update:checked="regrid" />
    <template v-if="mesh.regrid">
      <NumberField :at="['mesh', 'cellSize']" label="Element size" unit="m" automatic="From the signal" />
      <NumberField :at="['mesh', 'margin']" label="Medium depth" unit="m" automatic="Automatic" />
    </template>
    <RegridOffer v-else />
  </template>
  <SurfaceList v-else-if="'surfaces' in mesh" :draft :mesh />
  <template v-else-if="'shape' in mesh">
    <template v-if="mesh.shape === 'box'">
      <VectorField :at="['mesh', 'min']" label="Lower corner" unit="m" />
      <VectorField :at="['mesh', 'max']" label="Upper corner" unit="m" />
      <SwitchField :at="['mesh', 'cells']" label="Set the number of elements" :on="firstCells" />
      <VectorField v-if="mesh.cells" :at="['mesh', 'cells']" label="Elements along each axis" />
    </template>
    <BodyFields v-else :body="mesh" />
    <KeyProblems :at="['mesh']" />
  </template>
  <NumberField :at="['mesh', 'refine']" label="Refine" unit="times" automatic="0" />

  <template v-if="facts">
    <h3>This mesh</h3>
    <FactList :facts />
  </template>
  <p v-for="warning in model.info?.warnings" :key="warning" class="caution">{{ sentence(warning) }}</p>
</template>
