<script setup lang="ts">
import { Trash2 } from 'lucide-vue-next'
import type { Key } from '../case/keys'
import KeyProblems from '../fields/KeyProblems.vue'
import IconButton from '../frame/IconButton.vue'
import { useDocument } from '../stores/document'

/** A part of the case that can be removed again. The `title` slot replaces the plain title. */
defineProps<{ at: Key; title: string }>()
const document = useDocument()
</script>

<template>
  <div class="card stack" role="group" :aria-label="title">
    <div class="row head">
      <div class="grow">
        <slot name="title"
          ><b>{{ title }}</b></slot
        >
      </div>
      <IconButton :icon="Trash2" :label="`Remove ${title}`" @click="document.set(at, undefined)" />
    </div>
    <slot />
    <KeyProblems :at />
  </div>
</template>

<style scoped>
.card {
  gap: 6px;
  padding-top: 6px;
}
b {
  font-weight: 600;
}
</style>
