<script setup lang="ts">
import { X } from 'lucide-vue-next'
import IconButton from '../../frame/IconButton.vue'

defineProps<{ title: string }>()
const emit = defineEmits<{ close: [] }>()
</script>

<template>
  <section class="floating stack" :aria-label="title" @keydown.esc="emit('close')">
    <header class="row">
      <h3 class="grow">{{ title }}</h3>
      <IconButton :icon="X" :label="`Close ${title}`" @click="emit('close')" />
    </header>
    <slot />
  </section>
</template>

<style scoped>
.floating {
  flex: none;
  gap: 6px;
  padding: 2px 10px 10px;
  border: 1px solid var(--line);
  border-radius: 7px;
  background: var(--raised);
  font-size: 12px;
  pointer-events: auto;
}
header {
  margin: 0 -8px -4px 0;
}
</style>
