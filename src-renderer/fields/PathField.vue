<script setup lang="ts">
import { FolderOpen } from 'lucide-vue-next'
import { NButton } from 'naive-ui'
import type { Key } from '../case/keys'
import { fileName } from '../format'
import FieldRow from './FieldRow.vue'

/** A file or folder, which can only be chosen in a dialog: that choice is what lets the app touch it. */
defineProps<{ label: string; path?: string; at?: Key; hint?: string }>()
defineEmits<{ choose: [] }>()
</script>

<template>
  <FieldRow :at :label :hint>
    <NButton
      class="path"
      size="small"
      icon-placement="right"
      :title="path"
      :aria-label="`${label}: choose`"
      @click="$emit('choose')"
    >
      <span class="clipped">{{ path ? fileName(path) : 'Choose…' }}</span>
      <template #icon><FolderOpen :size="15" /></template>
    </NButton>
  </FieldRow>
</template>

<style scoped>
.path {
  flex: 1;
  justify-content: space-between;
  min-width: 0;
}
.path :deep(.n-button__content) {
  min-width: 0;
  line-height: 1.4;
}
</style>
