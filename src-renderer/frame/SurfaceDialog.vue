<script setup lang="ts">
import { NModal } from 'naive-ui'
import { ref, shallowRef, watch } from 'vue'
import { fileName } from '../format'
import { useSurfaceImport } from '../stores/surface-import'
import SurfaceForm from './SurfaceForm.vue'

const importing = useSurfaceImport()
/** Kept while the dialog fades. */
const asked = shallowRef(importing.question)
/** Each file is asked about afresh. */
const count = ref(0)

watch(
  () => importing.question,
  (question) => {
    if (!question) return
    asked.value = question
    count.value++
  },
)
</script>

<template>
  <NModal
    :show="importing.question !== undefined"
    preset="card"
    :title="fileName(asked?.file ?? '')"
    transform-origin="center"
    :auto-focus="false"
    :mask-closable="false"
    style="width: 420px; overflow-wrap: anywhere"
    @update:show="importing.answer()"
  >
    <SurfaceForm v-if="asked" :key="count" :question="asked" @answer="importing.answer" />
  </NModal>
</template>
